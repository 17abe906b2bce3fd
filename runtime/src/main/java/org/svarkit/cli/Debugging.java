package org.svarkit.cli;

import java.util.logging.ConsoleHandler;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The flag that every command takes. It turns on the log, and whole stack traces. */
final class Debugging {
    static final String FLAG = "--debug";

    private static final String PROPERTY = "svarkit.debug";

    /** The JDK forgets the settings of a logger that nothing holds. */
    private static @Nullable Logger held;

    private Debugging() {}

    static void set(boolean isOn) {
        if (isOn) {
            System.setProperty(PROPERTY, "true");
            System.getProperties().putIfAbsent("java.util.logging.SimpleFormatter.format", "%1$tT.%1$tL %5$s%n");
            ConsoleHandler handler = new ConsoleHandler();
            handler.setLevel(Level.FINE);
            held = Logger.getLogger("org.svarkit");
            held.setLevel(Level.FINE);
            held.addHandler(handler);
        } else if (System.getProperty("java.util.logging.config.file") == null) {
            System.getProperties().putIfAbsent("svarkit.log", "off");
        }
    }

    static boolean isOn() {
        return Boolean.getBoolean(PROPERTY);
    }
}
