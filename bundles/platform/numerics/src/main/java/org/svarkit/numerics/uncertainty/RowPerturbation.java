package org.svarkit.numerics.uncertainty;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Reweighting;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.DeltaMethod;

/**
 * The limiting distribution of any estimator that is a smooth function of the cross products of the VAR's regressors Z
 * and its errors U. Under Gaussian errors Z'U has the covariance Σ ⊗ Z'Z, and U'U is Wishart and independent of it. A
 * direction moves the data so that one of these moves by a standard error, and the model is fitted again. The estimator
 * need not be efficient, and its covariance may be restricted.
 */
public final class RowPerturbation implements Perturbation, CoefficientCovariance {
    /** Each direction costs two fits. */
    private static final int MOST_COEFFICIENTS = 2000;

    private final LinearModel model;
    private final Refit.OnRows refit;
    private volatile @Nullable Rows rows;
    private volatile @Nullable Matrix slopes;

    /** @param basis orthonormal columns that span the regressors */
    private record Rows(Matrix regressors, Matrix basis, Matrix fitted, Matrix whitened, Matrix factor) {}

    private RowPerturbation(LinearModel model, Refit.OnRows refit) {
        this.model = model;
        this.refit = refit;
    }

    /** Gives a model that can be fitted to rows its distribution, unless the unrestricted VAR is too large for the sample. */
    public static LinearModel added(LinearModel model) {
        int count = Coefficients.count(model.sample(), model.lags());
        if (count + model.size() > model.sample().fittedRows() || (long) count * model.size() > MOST_COEFFICIENTS) {
            return model;
        }
        RowPerturbation distribution =
                new RowPerturbation(model, SamplingTheory.refit(model).onRows().orElseThrow());
        return model.with(Perturbation.class, distribution)
                .with(CoefficientCovariance.class, distribution)
                .deriving(Reweighting.class, Reweightings::ofCrossProducts);
    }

    @Override
    public int directions() {
        return cells() + model.size() * (model.size() + 1) / 2;
    }

    @Override
    public LinearModel at(double[] z) {
        Rows data = rows();
        Matrix errors = Algebra.plus(
                Algebra.times(
                        data.whitened(),
                        NormalPerturbation.bartlett(model, z, cells()).transpose()),
                Algebra.times(
                        data.basis(),
                        Matrix.rowMajor(data.basis().columns(), model.size(), Arrays.copyOf(z, cells()))));
        return fit(
                data.regressors(),
                Algebra.plus(data.fitted(), Algebra.times(errors, data.factor().transpose())));
    }

    @Override
    public Matrix among(int[] cells) {
        Matrix root = Stacks.columns(slopes(), cells);
        return Algebra.crossProduct(root, root);
    }

    @Override
    public Matrix deviation(double[] z) {
        return Matrix.adopt(
                model.size(),
                cells() / model.size(),
                Algebra.times(Matrix.ofRows(z), slopes()).toArray());
    }

    @Override
    public int restrictionsOnLags() {
        return (int) Math.max(0, Math.round(cells() - model.size() * model.regressors()));
    }

    private int cells() {
        return model.size() * Coefficients.count(model.sample(), model.lags());
    }

    private LinearModel fit(Matrix regressors, Matrix targets) {
        LinearModel moved = refit.fit(model.sample(), regressors, targets);
        LinearModel replaced = Coefficients.replace(model, Coefficients.of(moved), moved.covariance());
        return moved.facet(UnitEquations.class)
                .map(equations -> replaced.with(UnitEquations.class, equations))
                .orElse(replaced);
    }

    /** [direction, coefficient]. */
    private Matrix slopes() {
        Matrix known = slopes;
        if (known == null) {
            known = Matrix.ofRows(IntStream.range(0, directions())
                    .mapToObj(direction -> DeltaMethod.slope(
                            this, direction, moved -> Coefficients.of(moved).toArray()))
                    .toArray(double[][]::new));
            slopes = known;
        }
        return known;
    }

    private Rows rows() {
        Rows known = rows;
        if (known == null) {
            Matrix regressors = LagRegression.rawRegressors(model.sample(), model.lags());
            Matrix targets = LagRegression.rawTargets(model.sample());
            LeastSquares fit = LeastSquares.of(regressors, targets);
            if (!fit.hasFullRank()) {
                throw new NoSolutionException(
                        "The series are collinear, so the estimate has no standard errors. Use a bootstrap.");
            }
            int count = regressors.columns();
            // The errors of the data, which may be correlated where the model's covariance is zero.
            Cholesky covarianceFactor = Cholesky.ofResiduals(Algebra.scaled(
                    1 / model.divisor(), Algebra.crossProduct(model.rawResiduals(), model.rawResiduals())));
            known = new Rows(
                    regressors,
                    Algebra.times(
                            regressors,
                            LeastSquares.solveUpper(fit.factor().block(0, 0, count, count), Matrix.identity(count))),
                    Algebra.minus(targets, model.rawResiduals()),
                    covarianceFactor.whiten(model.rawResiduals().transpose()).transpose(),
                    covarianceFactor.lower());
            rows = known;
        }
        return known;
    }
}
