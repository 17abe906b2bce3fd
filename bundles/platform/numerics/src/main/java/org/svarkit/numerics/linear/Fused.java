package org.svarkit.numerics.linear;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * Fused multiply-adds, where the processor has them. Elsewhere {@link Math#fma} is a thousand times slower than a product and a sum, so results
 * of such a machine differ by rounding.
 */
public final class Fused {
    /** Whether {@link #multiplyAdd} rounds once, as the vector kernels do. */
    public static final boolean IS_NATIVE = isNative();

    private Fused() {}

    /** a·b + c. */
    public static double multiplyAdd(double a, double b, double c) {
        return IS_NATIVE ? Math.fma(a, b, c) : a * b + c;
    }

    private static boolean isNative() {
        try {
            return Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("UseFMA")
                    .getValue());
        } catch (IllegalArgumentException | LinkageError otherJvm) {
            return false;
        }
    }
}
