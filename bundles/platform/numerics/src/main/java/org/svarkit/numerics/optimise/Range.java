package org.svarkit.numerics.optimise;

import java.util.Arrays;
import java.util.Optional;

/**
 * An interval as a function of an unconstrained parameter. A given value is an interval of no width.
 *
 * @param least its lower end
 * @param most its upper end
 */
public record Range(double least, double most) {

    /** The given value if there is one, or else the interval. */
    public static Range of(Optional<Double> given, double least, double most) {
        return given.map(value -> new Range(value, value)).orElse(new Range(least, most));
    }

    /** The same, for the interval that leaves out a share of these values at each end. */
    public static Range trimmed(Optional<Double> given, double[] values, double trim) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        int cut = (int) (trim * (sorted.length - 1));
        return of(given, sorted[cut], sorted[sorted.length - 1 - cut]);
    }

    /** The value for an unconstrained parameter, by the logistic function; the midpoint for 0. */
    public double at(double free) {
        return least + (most - least) / (1 + Math.exp(-free));
    }

    /** The derivative of {@link #at}. */
    public double slope(double free) {
        return (most - least) / (2 + 2 * Math.cosh(free));
    }

    /** Whether it has any width. */
    public boolean isFree() {
        return most > least;
    }

    /** Whether this parameter puts a free value within 0.7% of the width from an end. */
    public boolean isAtEnd(double free) {
        return isFree() && Math.abs(free) > 5;
    }

    /** The unconstrained parameter at the middle of one of several equal parts. */
    public static double middle(int part, int parts) {
        return Math.log((part + 0.5) / (parts - part - 0.5));
    }
}
