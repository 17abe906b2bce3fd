package org.svarkit.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The start of a command that runs no plugin. The launcher has put the product's bundles on the class path, where the JVM can take their
 * classes and lambdas from its archive. None is installed or resolved, and the framework is only the registry of their services.
 */
public final class QuickStart {
    /** The system property by which the launcher names the file of the {@link BundleIndex}. */
    private static final String INDEX = "svarkit.index";

    private QuickStart() {}

    /** A platform of which only {@link SvarKit#runner()} serves; empty if the launcher did not prepare it, or the bundles need the framework. */
    public static Optional<SvarKit> attempt() {
        String index = System.getProperty(INDEX, "");
        if (index.isEmpty() || System.getProperty("svarkit.installation") != null) {
            return Optional.empty();
        }
        Installation installation = Installation.locate();
        try {
            return Optional.of(new SvarKit(installation, BundleIndex.of(installation.jars("bundles"), Path.of(index))));
        } catch (IOException foreignOrDamaged) {
            return Optional.empty();
        }
    }
}
