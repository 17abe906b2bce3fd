package org.svarkit.common.publication;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Option;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.common.chart.Charts;
import org.svarkit.common.chart.Figure;
import org.svarkit.common.chart.FigureOptions;
import org.svarkit.common.chart.Theme;
import org.svarkit.common.excerpt.ArraySelection;
import org.svarkit.common.table.ChosenTable;
import org.svarkit.common.table.TableSettings;
import org.svarkit.common.text.FileNames;

/**
 * The figures and tables of results, from which the report and every exporter paint. An entry that does not fit the
 * results is left out here, and the engine reports it.
 */
public final class Publication {
    /** The key under which exporters find each step's options that had no effect. It is never stored. */
    public static final String IDLE = "$idle";

    private final Results results;
    private final List<InputException> faults = new ArrayList<>();

    /** The options of an exporter of figures or tables. */
    public record Extent(
            @Option(
                    value =
                            "Whether to write every array. If false, only the figures or tables that ask for this format.",
                    byDefault = "true")
            boolean all) {}

    public Publication(Results results) {
        this.results = results;
    }

    public Theme theme() {
        return results.analysis().get("theme").map(Publication::theme).orElse(Theme.SCREEN);
    }

    private static Theme theme(Object json) {
        return json instanceof String name ? Theme.shipped(name) : CheckedOptions.read(Theme.class, json);
    }

    /** The user's figures. */
    public List<Figure> figures() {
        return built(
                "figures",
                FigureOptions.class,
                FigureOptions::name,
                options -> Charts.chosen(
                        results,
                        options,
                        options.theme().map(Publication::theme).orElseGet(this::theme)));
    }

    /** Refuses the figures of an analysis as run whose size is too small for the variables that they name. */
    public static void requireRoom(Analysis analysis) {
        for (FigureOptions figure : options(analysis, "figures", FigureOptions.class)) {
            try {
                Charts.requireRoom(
                        figure,
                        figure.theme()
                                .or(() -> analysis.get("theme"))
                                .map(Publication::theme)
                                .orElse(Theme.SCREEN),
                        figure.selection().variables().map(List::size).orElse(1));
            } catch (InputException fault) {
                throw fault.under("figures." + figure.name());
            }
        }
    }

    /** The user's tables. */
    public List<ChosenTable> tables() {
        return built("tables", TableSettings.class, TableSettings::name, options -> new ChosenTable(results, options));
    }

    /** The tables that an exporter of this format writes. */
    public List<ChosenTable> tables(TableSettings.Format format, Extent extent) {
        return tables().stream()
                .filter(table -> extent.all() || table.options().formats().contains(format))
                .toList();
    }

    /** The figures that an exporter of this format writes, by file name without its ending. */
    public Map<String, Figure> figures(FigureOptions.Format format, Extent extent) {
        Map<String, Figure> figures = extent.all() ? byFile(charts()) : new LinkedHashMap<>();
        figures().stream()
                .filter(figure -> extent.all() || figure.options().formats().contains(format))
                .forEach(figure -> figures.put(figure.options().name(), figure));
        return figures;
    }

    /** Each array as it is drawn unasked, by path. */
    public Map<String, Charts.Drawn> charts() {
        Map<String, Charts.Drawn> charts = new LinkedHashMap<>();
        Theme theme = theme();
        results.findings()
                .arrays()
                .keySet()
                .forEach(path -> charts.put(path, Charts.draw(results, path, ArraySelection.ALL, List.of(), theme)));
        return charts;
    }

    /** Charts by file name without its ending. */
    public Map<String, Figure> byFile(Map<String, Charts.Drawn> charts) {
        Map<String, String> names = FileNames.of(results);
        Map<String, Figure> figures = new LinkedHashMap<>();
        charts.forEach((path, drawn) -> {
            for (int i = 0; i < drawn.figures().size(); i++) {
                figures.put(
                        names.get(path) + (i == 0 ? "" : "+" + i),
                        drawn.figures().get(i));
            }
        });
        return figures;
    }

    /** Why entries are left out. */
    public List<InputException> faults() {
        faults.clear();
        figures();
        tables();
        return List.copyOf(faults);
    }

    /** The entries of {@code figures} or {@code tables}. */
    public <O> List<O> options(String key, Class<O> type) {
        return options(results.analysis(), key, type);
    }

    private static <O> List<O> options(Analysis analysis, String key, Class<O> type) {
        return analysis.get(key).orElse(null) instanceof List<?> entries
                ? entries.stream()
                        .map(entry -> CheckedOptions.read(type, entry))
                        .toList()
                : List.of();
    }

    private <O, T> List<T> built(String key, Class<O> type, Function<O, String> name, Function<O, T> builder) {
        List<T> built = new ArrayList<>();
        for (O options : options(key, type)) {
            try {
                built.add(builder.apply(options));
            } catch (InputException fault) {
                faults.add(fault.under(key + "." + name.apply(options)));
            }
        }
        return built;
    }
}
