package org.svarkit.projections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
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
        this.regressors = LagRegression.rawRegressors(sample, lags);
        this.targets = LagRegression.rawTargets(sample);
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

    /**
     * The variances of the last GLS projection times the impact, [variable, shock]. Its error is u_(t+i) alone, but the
     * residuals taken off its target carry the first projection's error. Both are sums of terms in u_s, which are
     * uncorrelated over s: u_s·z_(s−i)'d + Σ_j Φ_j·u_s·z_s'(Z'Z)⁻¹C_(i−j)·d, where C_k = Σ_t z_(t+k)·z_t' and d picks the response.
     */
    Matrix glsVariances(Matrix impact) {
        int lead = multipliers.size() - 2;
        int dates = targets.rows();
        int rows = dates - lead;
        int size = targets.columns();
        int count = regressors.columns();
        Matrix known = regressors.block(0, 0, rows, count);
        Matrix direct = Algebra.times(
                known,
                Algebra.times(
                        LeastSquares.of(known, targets.block(0, 0, rows, size))
                                .inverseGram()
                                .block(0, sample.terms().size(), count, size),
                        impact));
        Matrix hat =
                Algebra.times(regressors, LeastSquares.of(regressors, targets).inverseGram());
        double[][] influence = new double[size * impact.columns()][dates];
        for (int j = 0; j <= lead; j++) {
            Matrix weights = j == 0
                    ? Stacks.above(Matrix.zeros(lead, impact.columns()), direct)
                    : Algebra.times(hat, Algebra.crossProduct(regressors.block(lead - j, 0, rows, count), direct));
            Matrix moved = Algebra.times(errors, multipliers.get(j).transpose());
            for (int cell = 0; cell < influence.length; cell++) {
                for (int s = 0; s < dates; s++) {
                    influence[cell][s] +=
                            moved.get(s, cell / impact.columns()) * weights.get(s, cell % impact.columns());
                }
            }
        }
        return Matrix.rowMajor(
                size,
                impact.columns(),
                Arrays.stream(influence)
                        .mapToDouble(terms -> Subspaces.dot(terms, terms))
                        .toArray());
    }
}
