package org.svarkit.panels;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Reweighting;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.uncertainty.RobustPerturbation;

/**
 * The limiting distribution of an unbalanced panel. As in {@link RowPerturbation}, a direction moves the cross products by a
 * standard error and the model is fitted again; here each unit's are moved on its own span.
 */
final class UnbalancedErrors implements Perturbation, CoefficientCovariance {
    private final UnbalancedFit fit;
    private final LinearModel model;
    private final int size;
    private final int regressors;
    private volatile @Nullable Matrix slopes;

    UnbalancedErrors(UnbalancedFit fit, LinearModel model) {
        this.fit = fit;
        this.model = model;
        size = fit.rows().get(0).targets().columns();
        regressors = fit.rows().get(0).regressors().columns();
    }

    @Override
    public int directions() {
        return fit.rows().size() * directionsOfUnit();
    }

    private int directionsOfUnit() {
        return size * regressors + size * (size + 1) / 2;
    }

    @Override
    public LinearModel at(double[] z) {
        return replaced(fit.on(
                unit -> moved(unit, Arrays.copyOfRange(z, unit * directionsOfUnit(), (unit + 1) * directionsOfUnit())),
                unit -> UnaryOperator.identity()));
    }

    /** Over all dates that any unit has. */
    Reweighting reweighting() {
        int before = fit.rows().stream().mapToInt(UnitRows::before).max().orElseThrow();
        int after = fit.rows().stream()
                        .mapToInt(own -> own.count() - own.before())
                        .max()
                        .orElseThrow()
                - model.sample().fittedRows();
        return new Reweighting() {
            @Override
            public LinearModel at(double[] weights) {
                return reweighted(weights, before);
            }

            @Override
            public int datesBefore() {
                return before;
            }

            @Override
            public int datesAfter() {
                return after;
            }
        };
    }

    private LinearModel reweighted(double[] weights, int before) {
        IntFunction<double[]> ofUnit = unit -> {
            int first = before - fit.rows().get(unit).before();
            return Arrays.copyOfRange(
                    weights, first, first + fit.rows().get(unit).count());
        };
        return replaced(fit.on(
                unit -> {
                    Matrix centred = Algebra.centred(Stacks.column(ofUnit.apply(unit)));
                    return fit.rows().get(unit).weighted(row -> 1 + centred.get(row, 0));
                },
                unit -> side -> RobustPerturbation.weigh(side, ofUnit.apply(unit))));
    }

    private LinearModel replaced(UnbalancedFit moved) {
        LinearModel other = moved.model();
        return Coefficients.replace(model, Coefficients.of(other), other.covariance())
                .with(UnitEquations.class, other.facet(UnitEquations.class).orElseThrow());
    }

    private UnitRows moved(int unit, double[] z) {
        UnitRows own = fit.rows().get(unit);
        if (Subspaces.length(z) == 0) {
            return own;
        }
        Matrix residuals = fit.residuals(unit);
        Cholesky factor = Cholesky.ofResiduals(
                Algebra.scaled(1 / fit.degreesOfFreedom(unit), Algebra.crossProduct(residuals, residuals)));
        double root = Math.sqrt(own.count());
        // Bartlett's factor of a Wishart matrix, less the identity.
        Matrix stretch = Matrix.of(size, size, (i, j) -> {
            double step = j > i ? 0 : z[size * regressors + i * (i + 1) / 2 + j] / root;
            return i == j ? Math.expm1(step / Math.sqrt(2)) : step;
        });
        Matrix basis = Algebra.scaled(
                1 / root, Algebra.times(own.regressors(), LeastSquares.orthonormalising(own.regressors())));
        Matrix change = Algebra.plus(
                Algebra.times(stretch, factor.whiten(residuals.transpose())).transpose(),
                Algebra.times(basis, Matrix.rowMajor(regressors, size, Arrays.copyOf(z, size * regressors))));
        return own.withTargets(
                Algebra.plus(own.targets(), Algebra.times(change, factor.lower().transpose())));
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
                slopes().columns() / model.size(),
                Algebra.times(Matrix.ofRows(z), slopes()).toArray());
    }

    @Override
    public int restrictionsOnLags() {
        return (int) Math.round(model.size() * (Coefficients.count(model.sample(), model.lags()) - model.regressors()));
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
}
