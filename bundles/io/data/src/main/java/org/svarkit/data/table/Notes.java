package org.svarkit.data.table;

import java.nio.file.Path;
import java.util.function.BiConsumer;
import org.svarkit.api.method.RunContext;

/** Takes the warnings about one file, and puts its name before each. */
public record Notes(String file, BiConsumer<String, String> sink) {
    public static Notes of(Path file, RunContext context) {
        return new Notes(file.getFileName().toString(), context::warn);
    }

    public void warn(String code, String message) {
        sink.accept(code, file + ": " + message);
    }

    /** A cell's text, quoted and cut short for a message. */
    public static String quoted(String text) {
        return "'" + (text.length() > 40 ? text.substring(0, 40) + "…" : text).replaceAll("\\p{Cntrl}", " ") + "'";
    }

    /** How to write a reader's option in an analysis. */
    public static String option(String key, String value) {
        return "\"reader\": {\"" + key + "\": " + value + "}";
    }
}
