package org.svarkit.common.volatility;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.Summaries;

/** Reports the volatilities of a model with A u_t = σ_t ∘ ε_t, where A is unit lower triangular. */
public final class VolatilityPaths {
    private VolatilityPaths() {}

    /** A⁻¹·diag(σ) at a date of a state. */
    @FunctionalInterface
    public interface Factor {
        double[][] at(double[] state, int date);
    }

    /** A⁻¹·diag(σ), which is the Cholesky factor of Σ. */
    public static double[][] factor(Matrix.Element below, IntToDoubleFunction logVariance, int size) {
        double[][] factor = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                Dense.add(factor[i], -below.at(i, j), factor[j], 0, j + 1);
            }
            factor[i][i] = Math.exp(logVariance.applyAsDouble(i) / 2);
        }
        return factor;
    }

    /** The VAR of one date, from its coefficients [equation][regressor] and its {@link #factor}. */
    public static LinearModel model(Sample sample, double[][] coefficients, double[][] factor) {
        Matrix root = Matrix.ofRows(factor);
        return Coefficients.model(
                sample,
                coefficients,
                new LinearModel.Covariance(
                        Algebra.times(root, root.transpose()), sample.fittedRows(), coefficients[0].length));
    }

    public static Findings of(Sample sample, List<double[]> states, Factor factors, List<Double> levels) {
        int size = sample.variables().size();
        int dates = sample.fittedRows();
        List<double[]> rows = states.stream()
                .map(state -> {
                    double[] row = new double[2 * size * dates];
                    for (int t = 0; t < dates; t++) {
                        double[][] factor = factors.at(state, t);
                        for (int i = 0; i < size; i++) {
                            row[i * dates + t] = factor[i][i];
                            row[(size + i) * dates + t] = Subspaces.length(factor[i]);
                        }
                    }
                    return row;
                })
                .toList();
        double[] means = Summaries.means(rows);
        Findings findings = Findings.EMPTY;
        for (int part = 0; part < 2; part++) {
            int first = part * size * dates;
            String key = part == 0 ? "structural_sd" : "residual_sd";
            LabelledArray medians = Summaries.medians(
                    rows,
                    (row, cell) -> row[first + cell],
                    levels,
                    new Axis("variable", sample.variables()),
                    Axis.dates(sample.fittedDates()));
            findings = findings.with(
                            key,
                            medians.shownAs(
                                    Chart.LINES,
                                    part == 0
                                            ? "Standard deviation of each equation's own shock, in model order"
                                            : "Standard deviation of the residuals"))
                    .with(
                            key + "_mean",
                            medians.withValues(Arrays.copyOfRange(means, first, first + medians.size()))
                                    .shownAs(Chart.NONE, "Posterior means"));
        }
        return findings;
    }
}
