package org.svarkit.common.excerpt;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.text.SeriesUnits;
import org.svarkit.common.text.Wording;

/** The user's words on a figure or table. */
public record Captions(
        @Option(value = "The title; \"\" for none. Default: the array's.", common = true)
        Optional<String> title,

        @Option(value = "What to call each variable, shock or other label.", byDefault = "{}")
        Map<String, String> titles,

        @Option(value = "The unit of each variable.", byDefault = "{}")
        Map<String, String> units,

        @Option("A note below.") Optional<String> note,
        @Option(value = "The source line.", common = true) Optional<String> source) {
    public static final Captions NONE =
            new Captions(Optional.empty(), Map.of(), Map.of(), Optional.empty(), Optional.empty());

    /** Without points, such a name cannot be that of an array's file. */
    public static void requireFileName(String name) {
        if (name.isEmpty()
                || name.length() > 100
                || name.startsWith("-")
                || !name.chars().allMatch(letter -> Character.isLetterOrDigit(letter) || " _-".indexOf(letter) >= 0)) {
            throw new InputException(
                    "name",
                    "'" + name
                            + "' cannot name a file. Use up to 100 letters, digits, spaces, hyphens and underscores.");
        }
    }

    /** The note and the source line, as far as they are given. */
    public List<String> footnotes() {
        return Stream.concat(
                        note.stream(),
                        source.map(text -> text.startsWith("Source") ? text : "Source: " + text).stream())
                .toList();
    }

    /** The unit of a variable's values in the excerpt; empty if it is not known. */
    public String unit(Excerpt excerpt, Wording wording, String variable) {
        SeriesUnits known = new SeriesUnits(wording);
        return units.getOrDefault(
                variable,
                isChange(excerpt)
                        ? known.ofChange(variable)
                        : excerpt.history().isPresent() || excerpt.path().matches("model/(data|derived)")
                                ? known.ofLevel(variable)
                                : "");
    }

    /** The words that name a label. A change has another unit than the one in its series' label. */
    public static Wording wording(Excerpt excerpt, Wording wording) {
        if (!isChange(excerpt)) {
            return wording;
        }
        Map<String, String> titles = new HashMap<>(wording.titles());
        Alignment.labels(excerpt.source().axes().get(0)).stream()
                .filter(name -> !wording.cumulated().contains(name)
                        && !new SeriesUnits(wording).name(name).equals(wording.series(name)))
                .forEach(name -> titles.putIfAbsent(name, new SeriesUnits(wording).name(name)));
        return wording.titled(titles);
    }

    /** Responses, the parts of a decomposition, and the gap between two paths. */
    private static boolean isChange(Excerpt excerpt) {
        LabelledArray array = excerpt.source();
        return (excerpt.path().endsWith("/estimate") && Wording.isResponse(array))
                || (Wording.isOfSeries(array.axes().get(0))
                        && (array.display().chart() == Chart.STACKED_BARS
                                || excerpt.path().matches("(?s)outputs/[^/]+/(difference|versus(/.*)?)")));
    }

    /** Refuses a name that is no label of the array, since a misspelt one would change nothing. */
    public static void requireLabels(String key, Set<String> names, LabelledArray array) {
        if (!names.isEmpty()) {
            List<String> known = array.axes().stream()
                    .flatMap(axis -> Alignment.labels(axis).stream())
                    .toList();
            names.forEach(name -> Names.indexOf(key, "label", name, known));
        }
    }
}
