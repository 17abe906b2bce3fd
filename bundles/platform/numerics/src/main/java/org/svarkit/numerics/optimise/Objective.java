package org.svarkit.numerics.optimise;

/** A smooth function to maximise. It may hold working storage, so each thread takes its own. */
@FunctionalInterface
public interface Objective {

    /**
     * The value at a point, with its gradient.
     *
     * @param gradient comes filled with zeros, and takes the derivatives
     * @return NaN or minus infinity where the point is not admissible
     */
    double at(double[] point, double[] gradient);
}
