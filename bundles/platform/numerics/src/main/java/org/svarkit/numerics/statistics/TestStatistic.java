package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/**
 * The outcome of a test. What does not apply or cannot be computed is NaN.
 *
 * @param statistic its value
 * @param degreesOfFreedom of its distribution under the null hypothesis
 * @param pValue the probability of a more extreme value under that hypothesis
 */
public record TestStatistic(double statistic, double degreesOfFreedom, double pValue) {
    private static final Axis COLUMNS = new Axis("quantity", List.of("statistic", "df", "p_value"));

    /** A statistic with the p-value of a χ² distribution. */
    public static TestStatistic chiSquare(double statistic, double degreesOfFreedom) {
        return new TestStatistic(statistic, degreesOfFreedom, PValues.chiSquare(statistic, degreesOfFreedom));
    }

    /** Keeps the degrees of freedom of the numerator. */
    public static TestStatistic fisher(double statistic, double numerator, double denominator) {
        return new TestStatistic(statistic, numerator, PValues.fisher(statistic, numerator, denominator));
    }

    /**
     * d'V⁻¹d, for estimates d that are zero under the hypothesis.
     *
     * @throws NoSolutionException if their covariance V is singular
     */
    public static TestStatistic wald(double[] estimates, Matrix covariance) {
        Matrix whitened = Cholesky.of(covariance)
                .orElseThrow(
                        () -> new NoSolutionException(
                                "The tested quantities have a singular covariance: some follow from the others, or the model fixes them. Test fewer."))
                .whiten(Matrix.rowMajor(estimates.length, 1, estimates));
        return chiSquare(Algebra.crossProduct(whitened, whitened).get(0, 0), estimates.length);
    }

    /** [test, quantity], with the quantities {@code statistic}, {@code df} and {@code p_value}. */
    public static LabelledArray table(String title, Map<String, TestStatistic> tests) {
        return table(title, List.copyOf(tests.values()), new Axis("test", List.copyOf(tests.keySet())));
    }

    /** As the other table, for tests that are laid out along these axes. */
    public static LabelledArray table(String title, List<TestStatistic> tests, Axis... leading) {
        Axis[] axes = Arrays.copyOf(leading, leading.length + 1);
        axes[leading.length] = COLUMNS;
        return LabelledArray.of(
                        tests.stream()
                                .flatMapToDouble(test -> Arrays.stream(
                                        new double[] {test.statistic, test.degreesOfFreedom, test.pValue}))
                                .toArray(),
                        axes)
                .shownAs(Chart.TABLE, title);
    }
}
