package org.svarkit.numerics.regression;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Resampler;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Resample;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.resampling.Refitted;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** @deprecated use {@link Refitted} and {@link ErrorDraws}, to which this passes its work. */
@Deprecated
public final class NullSamples {
    private NullSamples() {}

    /** Errors drawn with replacement from the centred residuals, after the actual initial values, and before any scales. */
    public static Resample resampled(LinearModel model, RandomGenerator random) {
        return unscaled(model, ErrorDraws.independent(model, false), random);
    }

    /** Normal errors of the model's covariance. */
    public static Resample gaussian(LinearModel model, RandomGenerator random) {
        Resample drawn = unscaled(model, ErrorDraws.gaussian(model), random);
        return new Resample(drawn.initial(), drawn.errors(), UnaryOperator.identity());
    }

    /**
     * The statistics of models that are fitted to artificial samples, as [draw][statistic].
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
        Regression regression = model.regression();
        Resampler.Scheme scaled = random -> {
            Resample drawn = scheme.apply(model, random);
            Matrix errors = drawn.errors();
            return new Resample(
                    drawn.initial(),
                    Matrix.of(errors.rows(), errors.columns(), (t, i) -> errors.get(t, i) * regression.scale(t)),
                    drawn.side());
        };
        return context.resampler()
                .samples(model, scaled, draws, sample -> statistics.apply(refit.fit(sample)))
                .toArray(double[][]::new);
    }

    /** The tests with p-values from their statistics in artificial samples, [draw][test]. */
    public static List<TestStatistic> withPValues(List<TestStatistic> tests, double[][] draws) {
        return Refitted.withPValues(tests, Matrix.ofRows(draws));
    }

    private static Resample unscaled(LinearModel model, ErrorDraws errors, RandomGenerator random) {
        Resample drawn = errors.draw(model.sample().initialValues(), random);
        return new Resample(drawn.initial(), ErrorScales.standardise(model, drawn.errors()), drawn.side());
    }
}
