package org.svarkit.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.excerpt.Alignment;
import org.svarkit.common.publication.Publication;
import org.svarkit.common.table.ChosenTable;
import org.svarkit.common.table.Table;
import org.svarkit.common.table.TableSettings;
import org.svarkit.common.text.FileNames;
import org.svarkit.common.text.Wording;

/** Writes tables for a paper. */
@Component(service = Exporter.class, property = Method.NAME + "=latex")
public final class LatexExporter implements Exporter<LatexExporter.Options> {
    private static final int MOST_ROWS = 2000;
    private static final int USUAL_HORIZONS = 6;
    private static final int MOST_COLUMNS = 60;

    /** The options of {@code latex}. */
    public record Options(
            @Option(
                    value = "The horizons or steps at which to tabulate charted arrays. Default: six, evenly spaced.",
                    min = 0)
            Optional<List<Integer>> horizons,

            @Option(value = "What to write.", inline = true) Publication.Extent extent) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Writes each table, and each chart over horizons, as a LaTeX table for booktabs and longtable.",
                "LaTeX2e",
                "{\"method\": \"latex\", \"horizons\": [0, 4, 8, 20]}");
    }

    @Override
    public void export(Results results, Path folder, Options options) throws IOException {
        for (ChosenTable table : new Publication(results).tables(TableSettings.Format.LATEX, options.extent())) {
            Files.writeString(folder.resolve(table.options().name() + ".tex"), LatexTable.of(table));
        }
        if (options.extent().all()) {
            writeArrays(results, folder, options);
        }
    }

    private static void writeArrays(Results results, Path folder, Options options) throws IOException {
        Wording wording = Wording.of(results);
        for (Map.Entry<String, String> named : FileNames.of(results).entrySet()) {
            LabelledArray array = results.array(named.getKey());
            Chart chart = array.display().chart();
            Axis last = array.axes().get(array.axes().size() - 1);
            boolean overHorizons = !last.name().equals("date")
                    && last.labels().stream().allMatch(Integer.class::isInstance)
                    && !Set.of(Chart.NONE, Chart.TABLE, Chart.SHOTGUN).contains(chart);
            LabelledArray shown = overHorizons && array.size() > 0 ? atHorizons(array, last, options) : array;
            if (shown.size() > 0 && (overHorizons || chart == Chart.TABLE || chart == Chart.FAN)) {
                Files.writeString(
                        folder.resolve(named.getValue() + ".tex"),
                        LatexTable.of(
                                wording.title(named.getKey(), array),
                                Table.of(shown, wording.at(named.getKey()), MOST_ROWS, MOST_COLUMNS)));
            }
        }
    }

    private static LabelledArray atHorizons(LabelledArray array, Axis last, Options options) {
        List<?> horizons = options.horizons()
                .<Stream<?>>map(given -> given.stream().filter(last.labels()::contains))
                .orElseGet(() -> IntStream.range(0, USUAL_HORIZONS)
                        .mapToObj(i -> last.labels().get(i * (last.size() - 1) / (USUAL_HORIZONS - 1))))
                .distinct()
                .toList();
        return Alignment.onto(array, Alignment.withLast(array.axes(), new Axis(last.name(), horizons)));
    }
}
