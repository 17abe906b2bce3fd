package org.svarkit.bootstrap.replicates;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Volatility;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** A way to make replicates of a fitted model. */
@FunctionalInterface
public interface ResamplingScheme {

    /** Makes replicates, on one thread: one for each generator of random numbers. */
    @FunctionalInterface
    interface Replicator {
        List<Supplier<LinearModel>> replicate(List<RandomGenerator> randoms);
    }

    /**
     * @param fitted whose residuals are drawn
     * @param generator whose coefficients generate the data: the same model, or that with its bias removed
     */
    Replicator around(LinearModel fitted, LinearModel generator);

    /** Whether the lags in a replicate are its own, or the actual ones. */
    enum Design {
        RECURSIVE,
        FIXED
    }

    static ResamplingScheme of(Design design, InitialValues initial, Function<LinearModel, ErrorDraws> errorsOf) {
        return (fitted, generator) -> {
            ErrorDraws errors = errorsOf.apply(fitted);
            if (design == Design.FIXED) {
                // A scheme may have moved the coefficients away from the estimator's own.
                RowRegression rows = new RowRegression(
                        fitted.facet(Volatility.class).isPresent()
                                ? SamplingTheory.refit(fitted).fit(fitted.sample())
                                : fitted);
                Matrix first = fitted.sample().initialValues();
                return oneByOne(random -> rows.withErrors(fitted, errors.draw(first, random)));
            }
            // The estimator simulates and refits in batches, so this is the tuned path where it has one.
            Refit.Batch batch = SamplingTheory.refit(fitted).batch(generator);
            Function<RandomGenerator, Matrix> start = initial.of(generator, errors);
            return randoms -> batch.replicate(randoms.stream()
                    .map(random -> errors.draw(start.apply(random), random))
                    .toList());
        };
    }

    static Replicator oneByOne(Function<RandomGenerator, LinearModel> replicate) {
        return randoms -> randoms.stream()
                .<Supplier<LinearModel>>map(random -> () -> replicate.apply(random))
                .toList();
    }
}
