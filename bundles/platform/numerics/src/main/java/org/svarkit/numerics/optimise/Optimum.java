package org.svarkit.numerics.optimise;

/**
 * Where a search ended.
 *
 * @param point the parameters there
 * @param value the objective there
 * @param converged whether the search met its tolerance
 */
public record Optimum(double[] point, double value, boolean converged) {

    /** A search that found no admissible value. */
    public static Optimum failed(double[] point) {
        return new Optimum(point, Double.NEGATIVE_INFINITY, false);
    }
}
