package org.svarkit.numerics.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;

/** The prior mean of each variable's own first lag. */
public final class OwnLags {
    /** A first autocorrelation below this is far from a random walk. */
    private static final double PERSISTENT = 0.5;

    private OwnLags() {}

    /** All prior means, [equation, regressor]: the option {@code means}, or else zero but for the own first lags. */
    public static Matrix coefficients(
            Optional<Matrix> means,
            Either<Double, List<Double>> ownLagMean,
            Sample sample,
            int lags,
            RunContext context) {
        int size = sample.variables().size();
        int count = Coefficients.count(sample, lags);
        if (means.isPresent()) {
            Matrices.requireFilled("means", means.get(), size, count);
            return means.get();
        }
        double[] own = means(ownLagMean, sample, context);
        return Matrix.of(size, count, (i, j) -> j == sample.terms().size() + i ? own[i] : 0);
    }

    /** The option {@code own_lag_mean}, with a warning where it centres a series of little persistence on a random walk. */
    public static double[] means(Either<Double, List<Double>> given, Sample sample, RunContext context) {
        double[] means = Scales.perVariable("own_lag_mean", given, sample.variables());
        Matrix centred = Algebra.centred(sample.values());
        List<String> doubtful = IntStream.range(0, means.length)
                .filter(i -> {
                    double[] series = centred.column(i);
                    return means[i] >= 1
                            && Subspaces.dot(
                                            Arrays.copyOf(series, series.length - 1),
                                            Arrays.copyOfRange(series, 1, series.length))
                                    < PERSISTENT * Subspaces.dot(series, series);
                })
                .mapToObj(sample.variables()::get)
                .toList();
        if (!doubtful.isEmpty()) {
            context.warn(
                    "random-walk-prior",
                    "The prior is centred on a random walk for " + Names.list(doubtful)
                            + ", which the data show to have little persistence. That distorts long-run effects. For growth rates set own_lag_mean to 0.");
        }
        return means;
    }
}
