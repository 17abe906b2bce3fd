package org.svarkit.projections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.SingleEquation;

/** The regressions of y_(t+i) on the lags at t, one horizon after another; projection i gives Φ_(i+1) (equation 12.8.1). */
final class ProjectionRegressions {
    private final Regression regression;
    private final int terms;

    /** The fitted rows of the model that supply only lags here. */
    private final int skipped;

    private final Matrix regressors;
    private final Matrix targets;
    private final boolean gls;
    private final List<Matrix> multipliers = new ArrayList<>();
    private Matrix errors;

    ProjectionRegressions(LinearModel model, int lags, boolean gls) {
        Sample fitted = model.sample();
        Sample sample = new Sample(
                fitted.variables(),
                fitted.dates(),
                fitted.values(),
                Math.max(lags, fitted.initialRows()),
                fitted.terms().stream().filter(term -> !term.excludesDate()).toList());
        this.regression = model.regression();
        this.terms = sample.terms().size();
        this.skipped = sample.initialRows() - fitted.initialRows();
        this.gls = gls;
        this.regressors = LagRegression.rawRegressors(sample, lags);
        this.targets = LagRegression.rawTargets(sample);
        this.errors = Matrix.zeros(targets.rows(), targets.columns());
        multipliers.add(Matrix.identity(targets.columns()));
    }

    /** The regressors before the first lag. */
    int terms() {
        return terms;
    }

    /** The observations less the coefficients of the projection for a horizon. */
    long degreesOfFreedom(int horizon) {
        int lead = Math.max(0, horizon - 1);
        return (lead >= targets.rows()
                        ? 0
                        : Arrays.stream(regression.leadWeights(lead))
                                .skip(skipped)
                                .filter(weight -> weight > 0)
                                .count())
                - regressors.columns();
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
        Matrix target = weighted(ahead, lead);
        Matrix known = weighted(regressors, lead);
        List<SingleEquation> equations = IntStream.range(0, size)
                .mapToObj(i -> SingleEquation.leastSquares(target.column(i), known))
                .toList();
        Matrix coefficients = Matrix.ofRows(
                equations.stream().map(SingleEquation::coefficients).toArray(double[][]::new));
        if (lead == 0) {
            errors = Algebra.minus(targets, Algebra.times(regressors, coefficients.transpose()));
        }
        multipliers.add(coefficients.block(0, terms, size, size));
        return equations;
    }

    /** The rows of a projection's origins, times their weights. Those without weight stay, so that lags keep their length. */
    private Matrix weighted(Matrix dated, int lead) {
        double[] weights = regression.leadWeights(lead);
        return Matrix.of(targets.rows() - lead, dated.columns(), (t, j) -> weights[skipped + t] * dated.get(t, j));
    }

    /** [origin, regressor]: each target's part in the coefficients of a projection, W²Z(Z'W²Z)⁻¹. */
    private Matrix hat(int lead) {
        Matrix known = weighted(regressors, lead);
        return Algebra.times(
                weighted(known, lead),
                LeastSquares.of(known, weighted(targets, lead)).inverseGram());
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
        Matrix direct = Algebra.times(hat(lead).block(0, terms, rows, size), impact);
        Matrix hat = hat(0);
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
