package org.svarkit.numerics.lanes;

/** Chooses the kernels. */
final class Kernels {
    static final LaneKernels PLAIN = new PlainKernels();
    private static final LaneKernels BEST = load();

    private Kernels() {}

    static LaneKernels current() {
        return BEST;
    }

    private static LaneKernels load() {
        try {
            return Boolean.parseBoolean(System.getProperty("svarkit.vector", "true")) ? new VectorKernels() : PLAIN;
        } catch (LinkageError noVectorModule) {
            return PLAIN;
        }
    }
}
