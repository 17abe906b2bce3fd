package org.svarkit.api.method;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.result.Findings;

/**
 * Computes something to report. It is called for the estimate and, if it marked an array as
 * {@link org.svarkit.api.result.LabelledArray#uncertain}, again for every draw, where that array must have the same shape.
 *
 * @param <O> the record of the method's options
 */
public interface Output<O extends Record> extends Method<O> {

    /** How much of an analysis an output needs. */
    enum Needs {
        /** Only the data; the analysis needs no model. */
        DATA,
        /** A fitted model. */
        MODEL,
        /** A model with identified shocks. */
        SHOCKS
    }

    /** How much of an analysis it needs with these options. */
    Needs needs(O options);

    /** The models that it is defined for; by default all with a law of motion. */
    default Domain domain(O options) {
        return Domain.ANY;
    }

    /** Whether its results are effects that add up, as responses and decompositions are. It is then refused a nonlinear derived series before any run. */
    default boolean addsUp(O options) {
        return false;
    }

    /**
     * Refuses, before any run, options that name other outputs wrongly.
     *
     * @param outputs the options of all the analysis's outputs by name, these among them
     */
    default void checkAmong(O options, Map<String, Record> outputs) {}

    /** For an output that ends with a path after the sample, its length. Dates beyond it are then refused before any run. */
    default Optional<Integer> stepsAhead(O options) {
        return Optional.empty();
    }

    /** The keys of those of its arrays whose draws {@link #afterDraws} needs. */
    default List<String> keptDraws(O options) {
        return List.of();
    }

    /**
     * Called once the inference has given the findings their bands, if there are {@link #keptDraws}.
     *
     * @param findings in which those arrays have their {@link org.svarkit.api.result.LabelledArray#draws}, if the inference draws
     */
    default Findings afterDraws(Findings findings, O options, RunContext context) {
        return findings;
    }

    /**
     * About how many numbers its arrays will hold, without bands, or 0 if it cannot tell. The engine refuses an analysis that would not fit
     * in memory before anything is estimated.
     */
    default long size(O options, Outline outline) {
        return 0;
    }

    /** Its findings for the estimate or for one draw. They are reported under {@code outputs} and the output's name. */
    Findings compute(Subject subject, O options, RunContext context);
}
