package org.svarkit.engine.plan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.model.Sample;
import org.svarkit.api.run.Analysis;
import org.svarkit.common.chart.FigureOptions;
import org.svarkit.common.excerpt.ArraySelection;
import org.svarkit.common.excerpt.PeriodWindow;
import org.svarkit.common.table.TableSettings;
import org.svarkit.engine.json.ResultsFile;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.options.Scope;

/** The top-level keys that say how results are shown. None of them changes a number. */
public record PresentationKeys(
        @Option(value = "Figures, each of a part of one array. The report opens with them.", byDefault = "[]")
        List<FigureOptions> figures,

        @Option(value = "Tables, each of a part of one array.", byDefault = "[]")
        List<TableSettings> tables,

        @Option("The colours and font of figures: screen, journal, slides, or a theme file.")
        Optional<Object> theme,

        @Option(value = "The unit of each series, such as {\"rate\": \"per cent\"}.", byDefault = "{}")
        Map<String, String> units,

        @Option(
                value =
                        "Whether to write results.json, the CSV files and the report. If false, only what is asked for.",
                byDefault = "true")
        boolean defaultExports) {
    public static final List<String> KEYS = List.of("figures", "tables", "theme", "units", "default_exports");

    /** A smaller number in a window is a horizon. */
    private static final int FIRST_YEAR = 1000;

    public PresentationKeys {
        Names.requireDistinct(
                "figures",
                figures.stream()
                        .map(figure -> figure.name().toLowerCase(Locale.ROOT))
                        .toList());
        Names.requireDistinct(
                "tables",
                tables.stream()
                        .map(table -> table.name().toLowerCase(Locale.ROOT))
                        .toList());
    }

    /** The exporters that the formats of figures and tables call for. */
    public List<String> exporters() {
        return Stream.concat(
                        figures.stream()
                                .flatMap(figure -> figure.formats().stream())
                                .map(format -> format.name().toLowerCase(Locale.ROOT)),
                        tables.stream()
                                .flatMap(table -> table.formats().stream())
                                .map(TableSettings.Format::exporter))
                .distinct()
                .toList();
    }

    /**
     * The keys that were given, with their defaults, and with theme files read in.
     *
     * @param otherRun finds the results file of an overlay
     */
    public Map<String, Object> asRun(Scope scope, UnaryOperator<String> otherRun) {
        Analysis keys = new Analysis(new RecordType(PresentationKeys.class).write(this));
        if (theme.isPresent()) {
            keys = keys.with("theme", ThemeFiles.resolve("theme", theme.get(), scope));
        }
        List<Object> entries = new ArrayList<>();
        for (FigureOptions figure : figures) {
            Map<String, Object> entry = new RecordType(FigureOptions.class).write(figure);
            String path = "figures." + figure.name();
            figure.theme().ifPresent(own -> entry.put("theme", ThemeFiles.resolve(path + ".theme", own, scope)));
            Analysis found = new Analysis(entry);
            for (int k = 0; k < figure.overlays().size(); k++) {
                String key = "overlays." + k + ".results";
                Optional<String> folder = figure.overlays().get(k).results();
                try {
                    found = folder.isPresent()
                            ? found.with(
                                    key,
                                    otherRun.apply(
                                            folder.get().endsWith(ResultsFile.NAME)
                                                    ? folder.get()
                                                    : folder.get() + "/" + ResultsFile.NAME))
                            : found;
                } catch (InputException refusal) {
                    throw refusal.under(path + "." + key);
                }
            }
            entries.add(found.keys());
        }
        Map<String, Object> given =
                new LinkedHashMap<>(keys.with("figures", entries).keys());
        given.values().removeIf(Set.of(List.of(), Map.of(), true)::contains);
        return given;
    }

    /** Finds the names that no result of this analysis can have. The rest shows only in the results. */
    void check(Map<String, BoundStep<Output<Record>>> steps, Set<String> derived, Outline outline) {
        Set<String> outputs = steps.keySet();
        List<String> series = Stream.of(
                        outline.data().names(),
                        outline.sample().map(Sample::observed).orElse(List.of()),
                        outline.variables().orElse(List.of()),
                        List.copyOf(derived))
                .flatMap(List::stream)
                .distinct()
                .toList();
        units.keySet().forEach(name -> Names.indexOf("units", "series", name, series));
        for (FigureOptions figure : figures) {
            String path = "figures." + figure.name();
            check(path, figure.array(), figure.selection(), steps, series, outline);
            figure.overlays().stream()
                    .filter(overlay -> overlay.results().isEmpty())
                    .forEach(overlay ->
                            requireArray(path + ".overlays", overlay.array().orElseThrow(), outputs));
        }
        tables.forEach(
                table -> check("tables." + table.name(), table.array(), table.selection(), steps, series, outline));
    }

    private static void check(
            String path,
            String array,
            ArraySelection selection,
            Map<String, BoundStep<Output<Record>>> steps,
            List<String> series,
            Outline outline) {
        requireArray(path, array, steps.keySet());
        // Deeper arrays may have labels of their own making.
        BoundStep<Output<Record>> step =
                steps.get(array.replaceFirst("^outputs/", "").replaceFirst("/estimate$", ""));
        if (step == null) {
            return;
        }
        requireWindow(
                path, selection, step.toJson().get("horizon"), outline.data().dates());
        selection.variables().ifPresent(names -> Names.indicesOf(path + ".variables", "variable", names, series));
        if (step.call(Output::needs) == Output.Needs.SHOCKS && outline.shocks().isPresent()) {
            // A decomposition also has parts for exogenous series, for the groups that its options name, and for the
            // rest.
            selection.shocks().orElse(List.of()).stream()
                    .filter(name -> !series.contains(name)
                            && !name.matches("baseline|unidentified")
                            && !step.toJson().toString().contains(name + "="))
                    .forEach(name -> Names.indexOf(
                            path + ".shocks", "shock", name, outline.shocks().orElseThrow()));
        }
    }

    /** An output's dates lie between the data's first and a horizon after their last, and its horizons end at its own. */
    private static void requireWindow(String path, ArraySelection selection, @Nullable Object horizon, Timeline dates) {
        PeriodWindow window = new PeriodWindow(selection.from(), selection.to());
        int steps = horizon instanceof Number number ? number.intValue() : 0;
        boolean isCounted = Stream.concat(selection.from().stream(), selection.to().stream())
                .allMatch(end -> end.frequency() == Frequency.ANNUAL && end.ordinal() < FIRST_YEAR);
        // Without the option, a path may still run on for as long as its conditions do.
        boolean mayRunOn =
                steps == 0 && (isCounted || new PeriodWindow(Optional.empty(), selection.to()).holds(dates.first()));
        if (dates.frequency() == Frequency.UNDATED || dates.frequency() == Frequency.DAILY || mayRunOn) {
            return;
        }
        Period last = dates.last().plus(steps);
        boolean fits = isCounted
                ? IntStream.rangeClosed(0, steps).anyMatch(window::holds)
                : IntStream.range(0, dates.size() + steps)
                        .mapToObj(dates.first()::plus)
                        .anyMatch(window::holds);
        if (!fits) {
            throw new InputException(
                    path + (selection.from().isPresent() ? ".from" : ".to"),
                    "the window does not fit: "
                            + (isCounted
                                    ? "the output's horizon is " + steps
                                    : "the dates run at most from " + dates.first() + " to " + last)
                            + ".");
        }
    }

    private static void requireArray(String path, String array, Set<String> outputs) {
        String first = array.replaceFirst("^outputs/", "").split("/", -1)[0];
        if (!array.matches("(?s)(model|identification|inference|sweep)/.+")) {
            Names.indexOf(path + ".array", "output", first, List.copyOf(outputs));
        }
    }
}
