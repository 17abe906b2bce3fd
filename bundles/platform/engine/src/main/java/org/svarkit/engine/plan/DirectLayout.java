package org.svarkit.engine.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.Output;

/**
 * What a model of directly estimated responses tells the later steps, and what it asks of them.
 *
 * @param shocks empty if it leaves them to the identification
 * @param smallestDomain the first set of such models that holds it
 */
record DirectLayout(String method, Optional<List<String>> shocks, int horizon, Domain.Direct smallestDomain) {
    private static final String HORIZON = "horizon";

    /** Empty for any other kind of model. */
    static Optional<DirectLayout> of(BoundStep<ModelSource<Record>> model) {
        return model.call((source, options) -> {
            if (!(source instanceof DirectEstimator<Record> direct)) {
                return Optional.empty();
            }
            Optional<List<String>> shocks = direct.shocks(options);
            return Optional.of(new DirectLayout(
                    model.offer().method(),
                    shocks,
                    direct.horizon(options),
                    shocks.isEmpty()
                            ? Domain.Direct.IDENTIFIED
                            : direct.hasAllShocks(options) ? Domain.Direct.COMPLETE : Domain.Direct.ALL));
        });
    }

    void requireNoShocks() {
        if (shocks.isPresent()) {
            throw new InputException(
                    "identification",
                    "'" + method + "' names its own shocks here, so a scheme has no errors to combine. Remove this key."
                            + " A scheme applies to direct-projections without an 'impulse'.");
        }
    }

    void requireOneModel(BoundStep<Identification<Record>> scheme) {
        if (scheme.call(Identification::needs).contains(Feature.IDENTIFIED_SET)) {
            throw new InputException(
                    "identification.method",
                    "'" + scheme.offer().method()
                            + "' finds a set of models by restricting a VAR, and responses that are estimated directly need not meet its restrictions. Use the model var, with the output local-projections.");
        }
    }

    boolean isIn(Domain domain) {
        return domain.direct().compareTo(smallestDomain) >= 0;
    }

    /** @param instead what to use in the step's place */
    void require(BoundStep<?> step, Domain domain, String instead) {
        if (!isIn(domain)) {
            throw new InputException(
                    step.path(),
                    switch (domain.direct()) {
                                case IDENTIFIED ->
                                    "this needs shocks that are identified from one-step errors, and '" + method
                                            + "' names its own.";
                                case COMPLETE ->
                                    "this needs shocks that account for all variance, and '" + method
                                            + "' gives the responses to a unit of one series.";
                                default ->
                                    "this needs a model's law of motion, and '" + method
                                            + "' estimates its responses directly.";
                            }
                            + " " + instead);
        }
    }

    /** The keys to bind an output with, unless the model rules it out. */
    Map<?, ?> admitted(BoundStep<Output<Record>> output, Map<?, ?> keys) {
        if (output.call(Output::needs) == Output.Needs.DATA) {
            return keys;
        }
        require(output, output.call(Output::domain), "Ask for responses, or use a model such as var.");
        return withHorizon(output, keys);
    }

    /** The keys of an output of the model, with the model's horizon unless they have their own. */
    Map<?, ?> withHorizon(BoundStep<?> output, Map<?, ?> keys) {
        Map<Object, Object> all = new LinkedHashMap<>(keys);
        if (output.toJson().get(HORIZON) instanceof Number asked
                && all.putIfAbsent(HORIZON, (long) horizon) != null
                && asked.intValue() > horizon) {
            throw new InputException(
                    output.path() + "." + HORIZON,
                    "the model estimates responses up to horizon " + horizon
                            + ". Use at most that, or raise model.horizon.");
        }
        return all;
    }
}
