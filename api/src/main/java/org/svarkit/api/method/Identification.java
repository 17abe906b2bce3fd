package org.svarkit.api.method;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.svarkit.api.model.Extremes;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.LinearModel;

/**
 * Finds the structural shocks of a linear model. It is called for the estimate and again for every draw.
 *
 * @param <O> the record of the method's options
 */
public interface Identification<O extends Record> extends Method<O> {

    /** What a scheme promises about its impact matrix B. */
    enum Guarantee {
        /** B'Σ⁻¹B = I, so BB' = Σ if all shocks are identified. Over-identified schemes do not promise it. */
        FITS_COVARIANCE,
        /** Rescaling a series rescales its row of B and changes nothing else. */
        UNIT_INVARIANT
    }

    /**
     * A scheme that is faster on many models at once, as when another process computes it.
     *
     * @param <O> the record of its options
     */
    interface Batched<O extends Record> extends Identification<O> {
        /**
         * Announces the models of a block of draws, for each of which {@link #identify} is called next, on the same thread. Some
         * inference methods announce none.
         */
        void prepare(List<LinearModel> models, O options, RunContext context);
    }

    /**
     * The shocks of this model: a {@code StructuralModel}, or for a scheme that needs {@link Feature#IDENTIFIED_SET} an
     * {@code IdentifiedSet}.
     *
     * @throws org.svarkit.api.NoSolutionException if this model has no such shocks
     */
    Identified identify(LinearModel model, O options, RunContext context);

    /** The names of the shocks, if the completed options tell them; later steps are checked against them. */
    default Optional<List<String>> shocks(O options) {
        return Optional.empty();
    }

    /** The identifying assumptions as sentences, for the report. */
    default String assumptions(O options) {
        return description().summary();
    }

    /** What the contract test holds the scheme to; by default, all. */
    default Set<Guarantee> guarantees(O options) {
        return EnumSet.allOf(Guarantee.class);
    }

    /** For a scheme that finds sets: the most candidates to try in a run. */
    default long budget(O options) {
        return 10_000_000;
    }

    /** For a scheme that finds sets: the ends of statistics over the whole set. If it is empty, they are taken from random members. */
    default Optional<Extremes> extremes(LinearModel model, O options, Extremes.Request request, RunContext context) {
        return Optional.empty();
    }

    /** The features of the data that the shocks are identified from. */
    default Set<Feature> needs(O options) {
        return Set.of(Feature.COVARIANCE);
    }
}
