package org.svarkit.api.draws;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.model.Extremes;
import org.svarkit.api.model.Model;

/** Makes draws, on one thread. Draw i must depend on nothing but stream i. */
@FunctionalInterface
public interface Sampler {

    /** Hands the sink one draw for each stream from {@code first} to {@code first + count - 1}, in order. */
    void sample(int first, int count, Sink sink);

    /** Takes draws. A supplier that throws {@link org.svarkit.api.NoSolutionException} counts as a failed draw. */
    @ProviderType
    interface Sink {
        /** A fresh generator at the start of this stream. */
        RandomGenerator random(int stream);

        /** Identifies the model and keeps its statistics. */
        void evaluate(int stream, Supplier<? extends Model> model);

        /** Keeps numbers of the sampler's own instead; equally many for each draw of the stage. */
        void keep(int stream, Supplier<double[]> values);

        /** The statistics of a model, as {@link #evaluate} would keep them, for a sampler that processes them first. */
        double[] statistics(int stream, Model model);

        /** The statistics of each admissible model in one of any number of batches of candidates. A scheme that finds one model gives that. */
        Batch admissible(int stream, int batch, Model model);

        /** The ends of the statistics over the model's identified set, if the scheme can find them. See {@link Extremes.Request}. */
        default Optional<Extremes> extremes(int stream, Model model, int models, int patience) {
            return Optional.empty();
        }
    }

    /**
     * What one batch of candidates gave.
     *
     * @param rows the statistics of those of the candidates tried that are admissible
     * @param width the numbers in each row
     * @param tried the candidates examined
     */
    record Batch(List<double[]> rows, int width, long tried) {}
}
