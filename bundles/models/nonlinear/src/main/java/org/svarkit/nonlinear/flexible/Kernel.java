package org.svarkit.nonlinear.flexible;

/** Densities with mean 0 and variance 1. */
public enum Kernel {
    GAUSSIAN,
    EPANECHNIKOV;

    double at(double z) {
        return this == GAUSSIAN
                ? Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI)
                : 0.75 * Math.max(0, 1 - z * z / 5) / Math.sqrt(5);
    }
}
