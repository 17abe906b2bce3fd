package org.svarkit.api.method;

import java.util.Optional;
import java.util.Set;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.model.Model;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Step;

/**
 * Measures the uncertainty of an analysis. {@link #infer} asks for draws and turns them into bands; {@link #sampler}
 * makes the draws, wherever the executor runs it. All that passes between the two is a {@link Stage}.
 *
 * @param <O> the record of the method's options
 */
public interface Inference<O extends Record> extends Method<O> {

    /**
     * What inference adds to the results.
     *
     * @param summary reported under {@code inference}
     * @param arrays merged into the results by path: each statistic with its bands, and any arrays beside it
     */
    record Outcome(Findings summary, Findings arrays) {}

    /**
     * Another inference method, to run in this one's place.
     *
     * @param step that method with its options
     * @param reason a sentence for the report
     */
    record Substitute(Step step, String reason) {}

    /** For a method that chooses among others: the one to run in its place, now that the model is known. */
    default Optional<Substitute> substitute(Model estimate, Set<Feature> needs, O options) {
        return Optional.empty();
    }

    /** As the other form, once the shocks are known too. The engine calls this one. */
    default Optional<Substitute> substitute(Subject estimate, Set<Feature> needs, O options) {
        return substitute(estimate.estimate().orElseThrow(), needs, options);
    }

    /**
     * For a method that serves only some schemes. It is called before anything is estimated.
     *
     * @throws org.svarkit.api.InputException if the method cannot work with this identification, or without one
     */
    default void require(Optional<Configured<Identification<?>>> identification, O options) {}

    /** The models that it serves; by default all with a law of motion. */
    default Domain domain(O options) {
        return Domain.ANY;
    }

    /** What its draws stand for, which outputs such as forecasts need to know. */
    Subject.Uncertainty uncertainty(O options);

    /** The features of the data that survive in the draws. */
    Set<Feature> preserves(O options);

    /** Gives each of the analysis's statistics its bands. It is called once for a run. */
    Outcome infer(FittedAnalysis analysis, O options, RunContext context);

    /** Called once for each thread and stage. A method that asks for no draws need not override it. */
    default Sampler sampler(Subject estimate, Stage stage, O options, RunContext context) {
        throw new UnsupportedOperationException("this method asked for draws but has no sampler");
    }
}
