package org.svarkit.api.model;

import java.util.List;
import java.util.function.Function;
import org.svarkit.api.Matrix;

/**
 * The least and the greatest value of each statistic over the identified set of one reduced form. Ends may be infinite.
 *
 * @param lower the least value of each statistic
 * @param upper the greatest value of each statistic
 * @param accuracy how each statistic's ends were found; empty if the set is
 * @param growth the share of the width of the {@link Accuracy#SAMPLED} ones that the second half of the search added
 */
public record Extremes(double[] lower, double[] upper, List<Accuracy> accuracy, double growth) {
    /** For a reduced form with no admissible model. */
    public static final Extremes OF_EMPTY_SET = new Extremes(new double[0], new double[0], List.of(), 0);

    /** From best to worst. Ends that are not exact are those of admissible models, so they can only be too narrow. */
    public enum Accuracy {
        /** From a closed form. */
        EXACT,
        /** From a numerical search over the set. */
        OPTIMISED,
        /** From random admissible models. */
        SAMPLED
    }

    /**
     * What to find the ends of, and how hard to try.
     *
     * @param statistics of an impact matrix [variable, shock] that fits the covariance, admissible or not
     * @param models the number of random admissible models to start from, where the ends are not exact
     * @param patience the number of failed candidates after which such a set counts as empty
     */
    public record Request(Function<Matrix, double[]> statistics, int models, int patience) {}

    /** Copies the list. */
    public Extremes {
        accuracy = List.copyOf(accuracy);
    }

    /** Whether the reduced form has no admissible model. */
    public boolean isEmpty() {
        return accuracy.isEmpty();
    }
}
