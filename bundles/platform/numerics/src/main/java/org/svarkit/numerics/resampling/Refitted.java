package org.svarkit.numerics.resampling;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** Estimates a model again on samples that it generates itself, for p-values, estimates of bias and sets. */
public final class Refitted {
    private Refitted() {}

    /** A statistic of each refit, where the errors are residuals drawn with replacement. */
    public static <T> List<T> statistics(
            LinearModel model, int draws, Function<LinearModel, T> statistic, RunContext context) {
        return statistics(
                model, ErrorDraws.independent(model, true), SamplingTheory.refit(model), draws, statistic, context);
    }

    /** The tests of a model, with p-values from this many artificial samples if that is more than none. */
    public static List<TestStatistic> tests(
            LinearModel model,
            Function<LinearModel, List<TestStatistic>> tests,
            int draws,
            ErrorDraws errors,
            RunContext context) {
        List<TestStatistic> actual = tests.apply(model);
        if (draws == 0) {
            return actual;
        }
        Refit refit = SamplingTheory.refit(model, "draws", "Set 'draws' to 0 for asymptotic p-values.");
        List<double[]> drawn = statistics(
                model,
                errors,
                refit,
                draws,
                fitted -> tests.apply(fitted).stream()
                        .mapToDouble(TestStatistic::statistic)
                        .toArray(),
                context);
        return withPValues(actual, Stacks.rows(drawn, actual.size()));
    }

    /** The tests with p-values from their statistics in artificial samples, [draw, test]. */
    public static List<TestStatistic> withPValues(List<TestStatistic> tests, Matrix drawn) {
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

    private static <T> List<T> statistics(
            LinearModel model,
            ErrorDraws errors,
            Refit refit,
            int draws,
            Function<LinearModel, T> statistic,
            RunContext context) {
        return context.resampler()
                .samples(model, errors.startingAs(model.sample()), draws, sample -> statistic.apply(refit.fit(sample)));
    }
}
