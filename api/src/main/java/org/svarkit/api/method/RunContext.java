package org.svarkit.api.method;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.draws.Resampler;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;

/** What the engine lends a method for one call. */
@ProviderType
public interface RunContext {

    /** This call's own random stream, which depends only on the seed, the step and the draw. Not for sharing among threads. */
    RandomGenerator random();

    /** One more independent stream for each index, such as one for each start of an optimiser. */
    RandomGenerator random(int index);

    /** The data of the analysis, with its derived series. A reader cannot ask for them. */
    Dataset data();

    /** The analysis being run. */
    Analysis analysis();

    /** Whether this call serves a draw. Work that only the report needs can then be skipped. */
    boolean isDraw();

    /** In a draw, the point estimate: a place to start from, and the shocks to match. */
    Optional<StructuralModel> warmStart();

    /** Makes something once for this step of the run, such as parsed restrictions, and shares it with all draws. */
    <T> T once(Class<T> type, Supplier<T> maker);

    /** Finds the service for a step, and binds its options. */
    <S extends Method<?>> Configured<S> resolve(Class<S> kind, Step step);

    /** The analysis's estimator with its options, to fit other data in the same way. Empty if there is no model. */
    default Optional<Configured<ModelSource<?>>> estimator() {
        return Optional.empty();
    }

    /** The series that the user chose for this output by the key {@code variables}. It need compute no others, and may. */
    default Optional<List<String>> shownSeries() {
        return Optional.empty();
    }

    /** Reads other data, such as an earlier vintage, from keys like those under the analysis's {@code data}. */
    default Dataset read(Map<String, Object> dataKeys) {
        throw new InputException("no other data can be read here.");
    }

    /** Runs another analysis on the given data with the same versions of all methods. Its {@code data} key is ignored. */
    Results rerun(Analysis analysis, Dataset data);

    /** Runs tasks 0 to {@code tasks - 1} on the run's threads; inside a draw, one after the other. */
    void inParallel(int tasks, IntConsumer task);

    /**
     * The findings of tasks 0 to {@code tasks - 1}, which may come from a cluster or a checkpoint. Another process repeats
     * the run up to this call and then runs its share. So a task must depend only on its number, and return all that matters
     * of it, warnings too. This is for long tasks, such as chains.
     */
    default List<Findings> distribute(int tasks, BiFunction<Integer, Savepoint, Findings> task) {
        Findings[] found = new Findings[tasks];
        inParallel(tasks, index -> found[index] = task.apply(index, Savepoint.NONE));
        return List.of(found);
    }

    /** The bytes that this run may use. A method that knows it would need more should refuse at once. */
    default long memory() {
        return Runtime.getRuntime().maxMemory();
    }

    /** Tells the user how much of a long task is done. In a draw it does nothing. */
    void progress(String task, long done, long total);

    /**
     * Call this in every long loop, at least once a second.
     *
     * @throws java.util.concurrent.CancellationException if the user has stopped the run
     */
    void checkCancelled();

    /**
     * Attaches a warning to the results, under the name of this step. Warnings from single draws are dropped: count such
     * events and warn once.
     *
     * @param message what was seen, and then in a sentence of its own what to do
     */
    void warn(String code, String message);

    /**
     * Says that an option of this step, or of one nested in it, cannot affect the result. If the user set it to other than
     * its default, that is a warning. Where only other options decide this, use {@link Option#onlyWith}.
     *
     * @param reason completes "it has no effect, because …", without a full stop
     */
    default void ignores(String option, String reason) {}

    /**
     * Says that this output does not follow a step, such as {@code inference}. If the analysis has that step, that is a warning.
     *
     * @param instead sentences on what it does in its place, and what the user can do
     */
    default void passesOver(String step, String instead) {
        if (analysis().get(step).isPresent()) {
            warn(Warning.NO_EFFECT, "The " + step + " has no effect on this output. " + instead);
        }
    }

    /** Draws artificial samples for a test or an estimate of bias, on this call's random streams. */
    default Resampler resampler() {
        return new Resampler(this);
    }
}
