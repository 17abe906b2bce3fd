package org.svarkit.zeros.solver;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.statistics.TestStatistic;

/** What the schemes that solve restrictions report about their solution. */
public final class FitReport {
    private static final double REJECTED = 0.05;

    private FitReport() {}

    /** The solver, the log likelihood, and the test of any overidentifying restrictions. */
    public static Findings of(
            LinearModel model,
            String solver,
            CovarianceMisfit criterion,
            Position<?> position,
            int overidentifying,
            RunContext context) {
        Regression regression = model.regression();
        int observations = regression.observations();
        double logScales = Arrays.stream(regression.rows())
                .mapToDouble(row -> Math.log(regression.scale(row)))
                .sum();
        Findings findings = Findings.EMPTY
                .with("solver", solver)
                .with("overidentifying_restrictions", overidentifying)
                .with(
                        "log_likelihood",
                        Gaussian.logLikelihood(Algebra.scaled(observations, model.covariance()), observations)
                                - observations * new LikelihoodMisfit().value(position)
                                - model.size() * logScales);
        if (overidentifying == 0) {
            return findings;
        }
        String name = criterion instanceof LikelihoodMisfit ? "likelihood ratio" : "J";
        TestStatistic test = TestStatistic.chiSquare(2 * observations * criterion.value(position), overidentifying);
        if (test.pValue() < REJECTED) {
            context.warn(
                    "restrictions-rejected",
                    String.format(
                            Locale.ROOT,
                            "The %s test rejects the overidentifying restrictions (p = %.3g), so the shocks are correlated in the sample. Consider relaxing one.",
                            name,
                            test.pValue()));
        }
        return findings.with(
                "overidentification",
                TestStatistic.table("Test of the overidentifying restrictions", Map.of(name, test)));
    }

    /** Words for a search. */
    public static String solver(CovarianceMisfit criterion, int starts) {
        return (criterion instanceof LikelihoodMisfit ? "maximum likelihood by scoring" : "GMM by Gauss-Newton")
                + ", best of " + starts + " starts";
    }

    /** Reports, and warns of, another impact matrix that fits as well. */
    public static Findings secondSolution(StructuralModel other, RunContext context) {
        context.warn(
                "second-solution",
                "Another impact matrix meets the restrictions and fits equally well, so the shocks are identified only locally."
                        + " It is under identification/second_solution. The data cannot choose; add a restriction that does.");
        return Findings.of("second_solution", byShock(other, other.impact(), "Another solution: responses on impact"));
    }

    /** [variable, shock]. */
    public static LabelledArray byShock(StructuralModel structure, Matrix values, String title) {
        return LabelledArray.of(
                        values,
                        new Axis("variable", structure.model().variables()),
                        new Axis("shock", structure.shocks()))
                .shownAs(Chart.TABLE, title);
    }

    /** [shock, variable]. */
    public static LabelledArray byEquation(StructuralModel structure, Matrix values, String title) {
        return LabelledArray.of(
                        values,
                        new Axis("shock", structure.shocks()),
                        new Axis("variable", structure.model().variables()))
                .shownAs(Chart.TABLE, title);
    }

    /**
     * Asymptotic standard errors, from the information matrix.
     *
     * @param derivatives [quantity, tangent]
     * @return NaN where that matrix is singular
     */
    public static double[] standardErrors(
            CovarianceMisfit criterion, Position<?> position, Matrix derivatives, int observations) {
        Matrix effects = criterion.effects(position);
        Matrix root = Cholesky.of(Algebra.scaled(observations, Algebra.crossProduct(effects, effects)))
                .map(information -> information.whiten(derivatives.transpose()))
                .orElse(Matrix.of(1, derivatives.rows(), (i, j) -> Double.NaN));
        return IntStream.range(0, derivatives.rows())
                .mapToDouble(k -> Subspaces.length(root.column(k)))
                .toArray();
    }
}
