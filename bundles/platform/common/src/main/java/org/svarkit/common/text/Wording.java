package org.svarkit.common.text;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Names;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/**
 * What a report calls things.
 *
 * @param results whose analysis gives the user's labels and units for series
 * @param cumulated the series that the output at hand sums over its horizons
 * @param titles what one figure or table calls the labels of its axes
 */
public record Wording(Results results, List<?> cumulated, Map<String, String> titles) {
    private static final Set<String> SERIES_AXES = Set.of("variable", "series", "equation");

    private static final Pattern CAPITALS = Pattern.compile("\\b(f|garch|cusum)\\b");

    public static Wording of(Results results) {
        return new Wording(results, List.of(), Map.of());
    }

    /** For what lies at this path of the results, so that a level is not shown under the name of its growth rate. */
    public Wording at(String path) {
        if (results.findings().find(cumulationOf(path)).orElse(null) instanceof String names) {
            return new Wording(results, names.lines().toList(), titles);
        }
        String[] keys = path.replaceFirst("^sweep/", "").split("/");
        return new Wording(
                results,
                keys.length > 1 && keys[0].equals("outputs") && option(keys[1], "cumulate") instanceof List<?> names
                        ? names
                        : List.of(),
                titles);
    }

    /** Where the copy of another run's array names its cumulated series, one on a line. */
    public static String cumulationOf(String copy) {
        return copy + "_cumulated";
    }

    public Wording titled(Map<String, String> newTitles) {
        return new Wording(results, cumulated, newTitles);
    }

    public static boolean isOfSeries(Axis axis) {
        return SERIES_AXES.contains(axis.name());
    }

    /** Whether the axes are those of impulse responses, perhaps compared over sizes, histories or samples. */
    public static boolean isResponse(LabelledArray array) {
        List<String> axes = array.axes().stream().map(Axis::name).toList();
        Chart chart = array.display().chart();
        return (chart == Chart.LINES || chart == Chart.COMPARED_LINES)
                && axes.size() >= 3
                && axes.subList(0, 2).equals(List.of("variable", "shock"))
                && axes.get(axes.size() - 1).equals("horizon");
    }

    /** Only a search among the models of an identified set counts the admissible ones. */
    public boolean isSetIdentified() {
        return results.findings().find("inference/admissible").isPresent()
                || results.findings().find("identification/rotations").isPresent();
    }

    /** The model's unit of time, in the singular. */
    public String period() {
        Object first =
                results.findings().find("model/data").orElse(null) instanceof LabelledArray data && data.size() > 0
                        ? data.axes().get(data.axes().size() - 1).labels().get(0)
                        : results.analysis()
                                .get("data.sample.0")
                                .filter(date -> date.toString().length() > 3)
                                .orElse(0);
        return switch (first instanceof String date
                ? Period.parse(date).map(Period::frequency).orElse(Frequency.UNDATED)
                : Frequency.UNDATED) {
            case ANNUAL -> "year";
            case HALF_YEARLY -> "half-year";
            case QUARTERLY -> "quarter";
            case MONTHLY -> "month";
            case DAILY, UNDATED -> "period";
        };
    }

    /** "1 quarter", "8 quarters". */
    public String periods(String count) {
        return count + " " + period() + (count.equals("1") ? "" : "s");
    }

    /** The title of a horizontal axis; dates need none. */
    public String along(LabelledArray array) {
        String name = array.axes().get(array.axes().size() - 1).name();
        return switch (name) {
            case "date" -> "";
            case "horizon" -> isResponse(array) ? period() + "s after the shock" : "horizon, in " + period() + "s";
            case "step" -> period() + "s ahead";
            default -> words(name);
        };
    }

    /** An option of the output of this name, or null. */
    public @Nullable Object option(String output, String key) {
        return results.analysis().get("outputs." + output).orElse(null) instanceof Map<?, ?> options
                ? options.get(key)
                : null;
    }

    public String label(Axis axis, int position) {
        String name = axis.label(position);
        return titles.getOrDefault(
                name, isOfSeries(axis) ? series(name) + (cumulated.contains(name) ? ", cumulated" : "") : name);
    }

    public String series(String name) {
        return results.analysis().get("data.labels").orElse(null) instanceof Map<?, ?> labels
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
        return !titles.containsKey(axis.label(position))
                        && axis.name().matches("shock|surprise")
                        && !label.toLowerCase(Locale.ROOT).contains(axis.name())
                ? label + " " + axis.name()
                : axis.labels().get(position) instanceof Number ? words(axis.name()) + " " + label : label;
    }

    /** The array's own title with the user's labels for what is cumulated, or else its key. */
    public String title(String path, LabelledArray array) {
        List<String> names = at(path).cumulated.stream().map(Object::toString).toList();
        return array.display().title().isEmpty()
                ? heading(path.substring(path.lastIndexOf('/') + 1))
                : array.display()
                        .title()
                        .replace(
                                "cumulated for " + Names.list(names),
                                "cumulated for "
                                        + Names.list(names.stream()
                                                .map(new SeriesUnits(this)::name)
                                                .toList()));
    }

    public static String words(String key) {
        return key.replace('_', ' ');
    }

    public static String heading(String key) {
        if (key.isEmpty()) {
            return key;
        }
        String text = CAPITALS.matcher(words(key).replace('-', ' '))
                .replaceAll(word -> word.group().toUpperCase(Locale.ROOT));
        return text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1).replace("ragg donald", "ragg-Donald");
    }
}
