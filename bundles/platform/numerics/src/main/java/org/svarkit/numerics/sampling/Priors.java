package org.svarkit.numerics.sampling;

import java.util.Optional;
import java.util.function.Supplier;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;

/** Calls the prior that stands under a model's key {@code prior}. */
public final class Priors {
    private Priors() {}

    /** The model under this prior. A refusal gets the key {@code prior}. */
    public static LinearModel update(Configured<Prior<?>> step, Sample sample, int lags, RunContext context) {
        return underKey(() -> update(step.service(), step, sample, lags, context));
    }

    /**
     * The prior by itself.
     *
     * @throws InputException unless the prior is conjugate
     */
    public static NormalWishart conjugate(Configured<Prior<?>> step, Sample sample, int lags, RunContext context) {
        return underKey(() -> NormalWishart.of(
                conjugate(step.service(), step, sample, lags, context)
                        .orElseThrow(
                                () -> new InputException(
                                        "this needs a conjugate prior whose hyperparameters are not drawn, such as minnesota without 'pandemic'.")),
                sample.variables().size()));
    }

    private static <O extends Record> LinearModel update(
            Prior<O> prior, Configured<?> step, Sample sample, int lags, RunContext context) {
        return prior.update(sample, lags, step.optionsFor(prior), context);
    }

    private static <O extends Record> Optional<Prior.Conjugate> conjugate(
            Prior<O> prior, Configured<?> step, Sample sample, int lags, RunContext context) {
        return prior.conjugate(sample, lags, step.optionsFor(prior), context);
    }

    private static <T> T underKey(Supplier<T> call) {
        try {
            return call.get();
        } catch (InputException refusal) {
            throw refusal.under("prior");
        }
    }
}
