package org.svarkit.statistical.criteria;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.statistical.likelihood.StartingRotations;

/**
 * A criterion as a function of unconstrained parameters around some shocks, so that it can be maximised under equalities.
 *
 * @param start the parameters of those shocks
 * @param found the shocks at the end of a search
 */
public record LocalCriterion(
        Kind kind,
        double[] start,
        Function<double[], Matrix> impact,
        Objective objective,
        Function<Optimum, ShockCriterion.Found> found) {
    /** What the objective is. */
    public enum Kind {
        /** −J/2 with efficient weights, so that twice its fall under true equalities is χ². */
        GMM,
        SMOOTH,
        /** It has kinks or steps, and gives no gradient. */
        ROUGH
    }

    /** The rotations (I − A/2)⁻¹(I + A/2)·W, in the lower triangle of a skew-symmetric A, as rows [shock, variable]. */
    static Function<double[], Matrix> rotations(LinearModel model, Matrix impact) {
        Matrix rows = StartingRotations.nearest(
                        Cholesky.ofResiduals(model.covariance()).whiten(impact))
                .transpose();
        int size = rows.rows();
        return angles -> {
            Matrix half = Matrix.of(
                    size,
                    size,
                    (i, j) -> i == j ? 1 : i > j ? angles[i * (i - 1) / 2 + j] / 2 : -angles[j * (j - 1) / 2 + i] / 2);
            return Algebra.solve(half.transpose(), Algebra.times(half, rows))
                    .orElseThrow(() -> new NoSolutionException("The search for a rotation ran away."));
        };
    }

    /** For a criterion over those rotations, whose shocks are independent and keep the model's covariance. */
    static LocalCriterion ofRotations(
            Kind kind,
            LinearModel model,
            Function<double[], Matrix> rotations,
            Objective objective,
            DoubleUnaryOperator reported) {
        Matrix lower = Cholesky.ofResiduals(model.covariance()).lower();
        Function<double[], Matrix> impact =
                angles -> Algebra.times(lower, rotations.apply(angles).transpose());
        return new LocalCriterion(
                kind,
                new double[model.size() * (model.size() - 1) / 2],
                impact,
                objective,
                end -> ShockCriterion.Found.independent(
                        model, impact.apply(end.point()), reported.applyAsDouble(end.value())));
    }
}
