package org.svarkit.report;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/**
 * What a report calls things.
 *
 * @param labels the user's names for series, with their units
 */
public record Wording(Map<?, ?> labels) {
    private static final Set<String> SERIES_AXES = Set.of("variable", "series", "equation");

    public static Wording of(Results results) {
        return new Wording(
                results.analysis().get("data.labels").orElse(Map.of()) instanceof Map<?, ?> labels ? labels : Map.of());
    }

    public String label(Axis axis, int position) {
        String name = axis.label(position);
        return SERIES_AXES.contains(axis.name()) && labels.get(name) instanceof String label ? label : name;
    }

    /** A label that makes sense without its axis: "monetary shock", "regime 2". */
    public String phrase(Axis axis, int position) {
        String label = label(axis, position);
        return axis.name().equals("shock") && !label.toLowerCase(Locale.ROOT).contains("shock")
                ? label + " shock"
                : axis.labels().get(position) instanceof Number ? words(axis.name()) + " " + label : label;
    }

    /** The array's own title, or else its key. */
    public static String title(String path, LabelledArray array) {
        return array.display().title().isEmpty()
                ? heading(path.substring(path.lastIndexOf('/') + 1))
                : array.display().title();
    }

    public static String words(String key) {
        return key.replace('_', ' ');
    }

    public static String heading(String key) {
        return key.isEmpty()
                ? key
                : key.substring(0, 1).toUpperCase(Locale.ROOT)
                        + words(key.substring(1)).replace('-', ' ');
    }
}
