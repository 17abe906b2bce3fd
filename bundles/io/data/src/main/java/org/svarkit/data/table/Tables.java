package org.svarkit.data.table;

import java.io.IOException;
import java.util.ArrayList;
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
        boolean insisted = options.seriesIn().equals(Optional.of(SeriesIn.ROWS));
        Optional<SeriesInRows> across = insisted
                        || (options.seriesIn().isEmpty() && options.dateColumn().isEmpty())
                ? SeriesInRows.find(head, insisted)
                : Optional.empty();
        if (insisted && across.isEmpty()) {
            throw new InputException(
                    "no row near its top holds the dates. With series in rows, put the dates in a row above them.");
        }
        if (across.isPresent() && !options.codes().isEmpty()) {
            throw new InputException("the option \"codes\" needs a table with its series in columns.");
        }
        return named(
                across.isPresent()
                        ? across.get().read(source, options, notes)
                        : new SeriesInColumns(
                                        ColumnLayout.find(head, source.delimiter(), options, notes), options, notes)
                                .read(source),
                options.names());
    }

    private static Dataset named(Dataset data, List<String> names) {
        List<Series> series = data.series();
        if (names.isEmpty()) {
            return data;
        }
        if (names.size() != series.size()) {
            throw new InputException("the option \"names\" has " + names.size() + " names, but the file has "
                    + series.size() + " series (" + Names.list(data.names()) + "). Give one name for each.");
        }
        return Dataset.of(
                data.dates(),
                IntStream.range(0, names.size())
                        .mapToObj(i -> series.get(i).named(names.get(i)))
                        .toList());
    }
}
