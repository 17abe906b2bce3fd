package org.svarkit.panels;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.Debiasing;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Reweighting;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;

/**
 * The de-sparsified lasso of a VAR (Zhang and Zhang 2014; Krampe, Kreiss and Paparoditis 2021): a sparse pilot plus W'U, for its residuals U.
 * Its error is W' times the true errors, and a remainder of the order s·log(n)/T for s of n slopes that are not zero. The lasso itself would
 * be a poor pilot, since the responses' derivatives shrink with its slopes.
 */
record DebiasedLasso(Sample sample, int lags, double penalty) implements Debiasing {
    /** Of the universal penalty √(2·log(n)/T). In simulations a quarter brings back the 1/T bias of least squares, and the whole widens the bands. */
    private static final double NODEWISE_SHARE = 0.5;

    private static final double TOLERANCE = 1e-6;

    @Override
    public Correction compute() {
        Matrix regressors = LagRegression.rawRegressors(sample, lags);
        Matrix targets = LagRegression.rawTargets(sample);
        int terms = sample.terms().size();
        // The largest of n squared t-ratios of irrelevant lags is about this. With log T it makes the extended BIC of
        // Chen and Chen (2008).
        double chance = 2 * Math.log(Math.max(2, regressors.columns() - terms));
        Lasso lasso = new Lasso(regressors, targets, terms);
        lasso.solve(penalty, TOLERANCE);
        LinearModel pilot =
                LassoVar.model(sample, regressors, targets, lasso.refitted(chance + Math.log(targets.rows())));
        Matrix weights = lasso.debiasingWeights(NODEWISE_SHARE * Math.sqrt(chance / targets.rows()), TOLERANCE);
        Matrix root = weights.rows() <= weights.columns()
                ? weights
                : LeastSquares.of(weights, Matrix.zeros(weights.rows(), 0)).factor();
        return new Correction(
                pilot.with(
                                CoefficientCovariance.class,
                                new Covariance(
                                        Cholesky.ofResiduals(pilot.covariance()).lower(), root))
                        .with(Reweighting.class, more -> reweighted(pilot, weights, more)),
                Algebra.crossProduct(pilot.rawResiduals(), weights));
    }

    private static LinearModel reweighted(LinearModel pilot, Matrix weights, double[] more) {
        Matrix residuals = pilot.rawResiduals();
        Matrix weighted = Matrix.of(residuals.rows(), residuals.columns(), (t, i) -> more[t] * residuals.get(t, i));
        return Coefficients.replace(
                pilot,
                Algebra.plus(Coefficients.of(pilot), Algebra.crossProduct(weighted, weights)),
                Algebra.plus(
                        Algebra.scaled(1 - Arrays.stream(more).sum() / more.length, pilot.covariance()),
                        Algebra.scaled(1 / pilot.divisor(), Algebra.crossProduct(weighted, residuals))));
    }

    /** LL' ⊗ R'R, where LL' = Σ and R'R = W'W. */
    private record Covariance(Matrix lower, Matrix root) implements CoefficientCovariance {
        @Override
        public Matrix among(int[] cells) {
            Matrix ofErrors = lower.selectRows(Arrays.stream(cells)
                            .map(cell -> cell / root.columns())
                            .toArray())
                    .transpose();
            Matrix ofWeights = Stacks.columns(
                    root,
                    Arrays.stream(cells).map(cell -> cell % root.columns()).toArray());
            Matrix errors = Algebra.crossProduct(ofErrors, ofErrors);
            Matrix products = Algebra.crossProduct(ofWeights, ofWeights);
            return Matrix.of(cells.length, cells.length, (i, j) -> errors.get(i, j) * products.get(i, j));
        }

        @Override
        public int directions() {
            return lower.rows() * root.rows();
        }

        @Override
        public Matrix deviation(double[] z) {
            return Algebra.times(Algebra.times(lower, Matrix.rowMajor(lower.rows(), root.rows(), z)), root);
        }
    }
}
