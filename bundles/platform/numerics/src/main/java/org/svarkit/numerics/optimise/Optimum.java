package org.svarkit.numerics.optimise;

/** Where a search ended. */
public record Optimum(double[] point, double value, boolean converged) {

    public static Optimum failed(double[] point) {
        return new Optimum(point, Double.NEGATIVE_INFINITY, false);
    }
}
