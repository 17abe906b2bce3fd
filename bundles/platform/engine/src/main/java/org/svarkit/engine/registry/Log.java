package org.svarkit.engine.registry;

import java.lang.System.Logger.Level;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The logger {@code org.svarkit}. It speaks at DEBUG, so that it is silent until a host turns that on. */
public final class Log {
    /** Finding a logger starts the JDK's logging, which the command line spares a short run. */
    private static final System.@Nullable Logger LOGGER =
            "off".equals(System.getProperty("svarkit.log")) ? null : System.getLogger("org.svarkit");

    private Log() {}

    public static void debug(Supplier<String> message) {
        if (LOGGER != null) {
            LOGGER.log(Level.DEBUG, message);
        }
    }

    public static void debug(Supplier<String> message, Throwable failure) {
        if (LOGGER != null) {
            LOGGER.log(Level.DEBUG, message, failure);
        }
    }
}
