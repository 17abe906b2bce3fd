package org.svarkit.common.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** The Wald test that some of a model's coefficients are zero (Kilian and Lütkepohl 2017, equation 2.3.6). */
public final class ZeroCoefficients {
    /** An eigenvalue of the estimates' correlations below this is rounding error. */
    private static final double TIED = 1e-11;

    private ZeroCoefficients() {}

    /** Tests that these cells are zero. Those that the model already sets to zero are skipped; if all are, NaN. */
    public static TestStatistic test(LinearModel model, int[] cells) {
        double[] all = Coefficients.of(model).toArray();
        int[] free = Arrays.stream(cells).filter(cell -> all[cell] != 0).toArray();
        if (free.length == 0) {
            return new TestStatistic(Double.NaN, 0, Double.NaN);
        }
        double[] estimates = Arrays.stream(free).mapToDouble(cell -> all[cell]).toArray();
        CoefficientCovariance covariance = SamplingTheory.covariance(model);
        return model.regressors() < Coefficients.count(model.sample(), model.lags())
                ? ofTied(estimates, covariance.among(free))
                : TestStatistic.wald(estimates, covariance.among(free));
    }

    /** Where restrictions tie the coefficients to each other, only the independent directions count. */
    private static TestStatistic ofTied(double[] estimates, Matrix covariance) {
        int size = estimates.length;
        double[] errors = IntStream.range(0, size)
                .mapToDouble(i -> Math.sqrt(covariance.get(i, i)))
                .toArray();
        if (Arrays.stream(errors).anyMatch(error -> error == 0)) {
            return TestStatistic.wald(estimates, covariance);
        }
        Subspaces.Directions directions =
                Subspaces.of(Matrix.of(size, size, (i, j) -> covariance.get(i, j) / errors[i] / errors[j]));
        double[] ratios = IntStream.range(0, size)
                .mapToDouble(i -> estimates[i] / errors[i])
                .toArray();
        int rank = directions.rank(TIED);
        return TestStatistic.chiSquare(
                IntStream.range(0, rank)
                        .mapToDouble(k -> Math.pow(
                                        Subspaces.dot(
                                                ratios, directions.vectors().column(k)),
                                        2)
                                / directions.values()[k])
                        .sum(),
                rank);
    }
}
