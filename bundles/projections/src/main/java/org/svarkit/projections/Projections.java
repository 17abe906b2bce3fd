package org.svarkit.projections;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.SingleEquation;

/** The regressions of y_(t+i) on the lags at t, one horizon after another; projection i gives Φ_(i+1) (equation 12.8.1). */
final class Projections {
    private final Sample sample;
    private final Matrix regressors;
    private final Matrix targets;
    private final boolean gls;
    private final List<Matrix> multipliers = new ArrayList<>();
    private Matrix errors;

    Projections(Sample sample, int lags, boolean gls) {
        this.sample = sample;
        this.gls = gls;
        this.regressors = LagRegression.regressors(sample, lags);
        this.targets = LagRegression.targets(sample);
        this.errors = Matrix.zeros(targets.rows(), targets.columns());
        multipliers.add(Matrix.identity(targets.columns()));
    }

    /** Φ_h, once its projection is made. */
    Matrix multiplier(int horizon) {
        return multipliers.get(horizon);
    }

    /** Makes the next projection, and gives its equation for each variable. */
    List<SingleEquation> next() {
        int lead = multipliers.size() - 1;
        int rows = targets.rows() - lead;
        int size = targets.columns();
        Matrix ahead = targets.block(lead, 0, rows, size);
        // The error is Σ_j Φ_j u_(t+i−j). GLS takes off all its terms but the first, by the earlier projections.
        for (int j = 1; gls && j <= lead; j++) {
            ahead = Algebra.minus(
                    ahead,
                    Algebra.times(
                            errors.block(lead - j, 0, rows, size),
                            multipliers.get(j).transpose()));
        }
        Matrix target = ahead;
        Matrix known = regressors.block(0, 0, rows, regressors.columns());
        List<SingleEquation> equations = IntStream.range(0, size)
                .mapToObj(i -> SingleEquation.leastSquares(target.column(i), known))
                .toList();
        if (lead == 0) {
            errors = Matrix.ofRows(
                            equations.stream().map(SingleEquation::residuals).toArray(double[][]::new))
                    .transpose();
        }
        multipliers.add(Matrix.ofRows(
                        equations.stream().map(SingleEquation::coefficients).toArray(double[][]::new))
                .block(0, sample.terms().size(), size, size));
        return equations;
    }
}
