package org.svarkit.api.draws;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Model;
import org.svarkit.api.result.LabelledArray;

/** An analysis whose point estimates are known, as an inference method sees it. */
@ProviderType
public interface FittedAnalysis {

    /**
     * An array that wants bands. A draw is a row that holds the cells of all statistics, one after the other.
     *
     * @param path where it stands in the results
     * @param estimate the array at the point estimate
     * @param offset its first cell's place in a row
     * @param ownErrors the standard errors that its output reports beside it, as {@code PATH_standard_error}, for
     *     regressions of its own. They are taken as independent of the model's.
     */
    record Statistic(String path, LabelledArray estimate, int offset, Optional<LabelledArray> ownErrors) {
        private static final double SAME = 1e-5;

        /** For an array whose output reports no standard errors of its own. */
        public Statistic(String path, LabelledArray estimate, int offset) {
            this(path, estimate, offset, Optional.empty());
        }

        /**
         * Whether each draw adds random errors of its own to it, as to a forecast.
         *
         * @param again what {@link FittedAnalysis#evaluate} gives for the estimated model
         */
        public boolean isRandom(double[] again) {
            double scale = Arrays.stream(estimate.toArray())
                    .filter(Double::isFinite)
                    .map(Math::abs)
                    .max()
                    .orElse(0);
            return IntStream.range(0, estimate.size())
                    .anyMatch(cell -> Math.abs(estimate.value(cell) - again[offset + cell]) > SAME * scale);
        }
    }

    /** The estimate, as the outputs saw it. */
    Subject subject();

    /** The arrays that want bands, in their order in a row. */
    List<Statistic> statistics();

    /** The features of the data that the identification rests on; none if there is no identification. */
    Set<Feature> needs();

    /** The identification: one entry, one for each unit that it applies to, or none. */
    List<AppliedScheme> schemes();

    /** The row of statistics for another model, such as a perturbed estimate. */
    double[] evaluate(Model model);

    /**
     * The first {@code count} successful draws of the method's sampler; fewer if a search for admissible models reaches its budget.
     *
     * @throws org.svarkit.api.NoSolutionException if too many fail
     */
    Draws draw(Stage stage, int count);

    /** Sees each kept draw once. It is called from many threads at once, and in any order of the draws. */
    @FunctionalInterface
    interface DrawReader {
        /** Takes in some draws, laid out cell by cell: the first number of each, then the second. The array is handed over, and must not be changed. */
        void read(double[] values, int draws);
    }

    /**
     * As {@link #draw}, for draws that need not be stored since a reader takes from them what the method needs. Reading the values of the result
     * makes them again. Draws that have to be stored anyway, being weighted or exported, are not shown to the reader.
     */
    default Draws drawPast(Stage stage, int count, DrawReader reader) {
        return draw(stage, count);
    }

    /** Names the draws behind the bands, whose rows start with the statistics. Without this call they are the first that hold just those. */
    default void bandsFrom(Draws draws) {}

    /** Names the draw that stands for all, such as the median target. For an identified set, arrays without bands are reported from its model. */
    void represent(Draws draws, int draw);
}
