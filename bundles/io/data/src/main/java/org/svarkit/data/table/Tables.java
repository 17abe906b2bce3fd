package org.svarkit.data.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.data.table.TableOptions.SeriesIn;

/** Reads any table of cells as dated series: finds its direction, its header and its dates. */
public final class Tables {
    private static final int HEAD_ROWS = 200;
    private static final int HEAD_CELLS = 500_000;

    private Tables() {}

    public static Dataset read(RowSource source, TableOptions options, Notes notes) throws IOException {
        List<Row> head = new ArrayList<>();
        AtomicLong cells = new AtomicLong();
        source.scan(row -> {
            if (row.line() > options.skip()) {
                head.add(row);
                cells.addAndGet(row.cells().size());
            }
            return head.size() < HEAD_ROWS && cells.get() < HEAD_CELLS;
        });
        Dataset data = named(layOut(head, source, options, notes), options.names());
        MissingCodes.reportOutlying(data, notes);
        return data;
    }

    private static Dataset layOut(List<Row> head, RowSource source, TableOptions options, Notes notes)
            throws IOException {
        boolean insisted = options.seriesIn().equals(Optional.of(SeriesIn.ROWS));
        Optional<ObservationLayout> observations = insisted ? Optional.empty() : ObservationLayout.find(head, options);
        if (observations.isPresent()) {
            return new Observations(observations.get(), options, notes).read(source);
        }
        Optional<Metadata> metadata = Metadata.find(head);
        Optional<SeriesInRows> across = insisted
                        || (options.seriesIn().isEmpty()
                                && options.dateColumn().isEmpty()
                                && options.unitColumn().isEmpty()
                                && metadata.isEmpty())
                ? SeriesInRows.find(head, insisted)
                : Optional.empty();
        if (insisted && across.isEmpty()) {
            throw new InputException(
                    "no row near its top holds the dates. With series in rows, put the dates in a row above them.");
        }
        if (across.isPresent() && !options.codes().isEmpty()) {
            throw new InputException("the option \"codes\" needs a table with its series in columns.");
        }
        return across.isPresent()
                ? across.get().read(source, options, notes)
                : new SeriesInColumns(
                                ColumnLayout.find(head, metadata, source, options, notes),
                                source.declared(),
                                options,
                                notes)
                        .read(source);
    }

    private static Dataset named(Dataset data, List<String> names) {
        // An empty column of flags is no series, though a list of names may count it.
        List<Series> series = data.series().stream()
                .filter(one -> names.size() == data.names().size()
                        || !Headings.isFlags(one.name())
                        || Arrays.stream(one.toArray()).anyMatch(Double::isFinite))
                .toList();
        if (names.isEmpty()) {
            return Dataset.of(data.dates(), series);
        }
        if (names.size() != series.size()) {
            throw new InputException("the option \"names\" has " + names.size() + " names, but the file has "
                    + series.size() + " series ("
                    + Names.list(series.stream().map(Series::name).toList()) + "). Give one name for each.");
        }
        return Dataset.of(
                data.dates(),
                IntStream.range(0, names.size())
                        .mapToObj(i -> series.get(i).named(names.get(i)).formerly(List.of()))
                        .toList());
    }
}
