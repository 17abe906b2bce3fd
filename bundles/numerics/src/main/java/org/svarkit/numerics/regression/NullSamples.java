package org.svarkit.numerics.regression;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Resample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.TestStatistic;

/** Artificial samples from a fitted model, for the bootstrap p-values of tests and for estimates of bias. */
public final class NullSamples {
    private NullSamples() {}

    /** Errors drawn with replacement from the centred residuals, after the actual initial values. */
    public static Resample resampled(LinearModel model, RandomGenerator random) {
        int[] included = model.sample().includedRows();
        return Resample.ofRows(
                initial(model),
                Algebra.centred(ErrorScales.standardResiduals(model)),
                random.ints(model.sample().fittedRows(), 0, included.length)
                        .map(row -> included[row])
                        .toArray());
    }

    /** Normal errors of the model's covariance. */
    public static Resample gaussian(LinearModel model, RandomGenerator random) {
        Matrix shocks = Matrix.of(model.sample().fittedRows(), model.size(), (t, i) -> random.nextGaussian());
        return new Resample(
                initial(model),
                Algebra.times(
                        shocks, Cholesky.ofResiduals(model.covariance()).lower().transpose()),
                UnaryOperator.identity());
    }

    /**
     * The statistics of models that are fitted to artificial samples, as [draw][statistic], without those that fail.
     *
     * @param scheme such as {@link #resampled}
     */
    public static double[][] statistics(
            LinearModel model,
            int draws,
            BiFunction<LinearModel, RandomGenerator, Resample> scheme,
            Function<LinearModel, double[]> statistics,
            RunContext context) {
        Refit refit = SamplingTheory.refit(model, "draws", "Set 'draws' to 0 for asymptotic p-values.");
        double[][] rows = new double[draws][0];
        context.inParallel(draws, draw -> {
            try {
                rows[draw] = statistics.apply(
                        refit.fit(model.simulate(scaled(model, scheme.apply(model, context.random(draw))))));
            } catch (NoSolutionException failed) {
                rows[draw] = new double[0];
            }
        });
        double[][] kept = Arrays.stream(rows).filter(row -> row.length > 0).toArray(double[][]::new);
        if (2 * kept.length < draws) {
            throw new NoSolutionException("Most artificial samples have no estimate. Check that the model is stable.");
        }
        if (kept.length < draws) {
            context.warn(
                    "failed-test-draws",
                    (draws - kept.length) + " of " + draws
                            + " artificial samples had no estimate and were left out, which may distort the result.");
        }
        return kept;
    }

    /** The tests with p-values from their statistics in artificial samples, [draw][test]. */
    public static List<TestStatistic> withPValues(List<TestStatistic> tests, double[][] draws) {
        Matrix drawn = Matrix.ofRows(draws);
        return IntStream.range(0, tests.size())
                .mapToObj(k -> {
                    double statistic = tests.get(k).statistic();
                    return new TestStatistic(
                            statistic,
                            tests.get(k).degreesOfFreedom(),
                            Double.isNaN(statistic) ? Double.NaN : PValues.simulated(statistic, drawn.column(k)));
                })
                .toList();
    }

    private static Resample scaled(LinearModel model, Resample drawn) {
        Matrix errors = drawn.errors();
        return model.facet(ErrorScales.class)
                .map(scales -> new Resample(
                        drawn.initial(),
                        Matrix.of(
                                errors.rows(),
                                errors.columns(),
                                (t, i) -> errors.get(t, i) * scales.factors().get(t)),
                        drawn.side()))
                .orElse(drawn);
    }

    private static Matrix initial(LinearModel model) {
        return model.sample().values().block(0, 0, model.sample().initialRows(), model.size());
    }
}
