package org.svarkit.cli;

/** Makes the JDK's vector module available without {@code --add-modules}, which prints a warning at every start. */
final class VectorModule {
    private VectorModule() {}

    /** Whether it could be loaded. Without it the kernels run as plain loops, with the same results. */
    static boolean load() {
        try {
            // The jar's manifest exports this package to us.
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
            return true;
        } catch (ReflectiveOperationException unavailable) {
            return false;
        }
    }
}
