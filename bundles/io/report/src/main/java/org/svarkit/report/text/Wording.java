package org.svarkit.report.text;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;

/**
 * What a report calls things.
 *
 * @param analysis gives the user's names for series, with their units
 * @param cumulated the series that the output at hand sums over its horizons
 */
public record Wording(Analysis analysis, List<?> cumulated) {
    private static final Set<String> SERIES_AXES = Set.of("variable", "series", "equation");

    public static Wording of(Results results) {
        return new Wording(results.analysis(), List.of());
    }

    /** For what lies at this path of the results, so that a level is not shown under the name of its growth rate. */
    public Wording at(String path) {
        String[] keys = path.split("/");
        return new Wording(
                analysis,
                keys.length > 1 && keys[0].equals("outputs") && option(keys[1], "cumulate") instanceof List<?> names
                        ? names
                        : List.of());
    }

    /** An option of the output of this name, or null. */
    public @Nullable Object option(String output, String key) {
        return analysis.get("outputs." + output).orElse(null) instanceof Map<?, ?> options ? options.get(key) : null;
    }

    public String label(Axis axis, int position) {
        String name = axis.label(position);
        return SERIES_AXES.contains(axis.name())
                ? series(name) + (cumulated.contains(name) ? ", cumulated" : "")
                : name;
    }

    public String series(String name) {
        return analysis.get("data.labels").orElse(null) instanceof Map<?, ?> labels
                        && labels.get(name) instanceof String label
                ? label
                : name;
    }

    /** The band of level 1 is the range of an identified set, and has no coverage. */
    public static String band(Band band) {
        return band.level() == 1 ? "full range" : Numbers.percent(band.level()) + "% band";
    }

    /** A label that makes sense without its axis: "monetary shock", "regime 2". */
    public String phrase(Axis axis, int position) {
        String label = label(axis, position);
        return axis.name().matches("shock|surprise")
                        && !label.toLowerCase(Locale.ROOT).contains(axis.name())
                ? label + " " + axis.name()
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
