package org.svarkit.itests.combinations;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.svarkit.api.run.Analysis;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/** The outcomes of each method in a row with each in a column. */
record Table(List<Entry> rows, List<Entry> columns, List<Cell> cells) {

    record Cell(Entry row, Entry column, Outcome outcome) {
        @Override
        public String toString() {
            return row.name() + " with " + column.name() + ": " + outcome.message();
        }
    }

    /** Rows run in parallel, and the cells of one share a trial. */
    static Table of(List<Entry> rows, List<Entry> columns, BiFunction<Entry, Entry, Analysis> analysis) {
        return new Table(
                rows,
                columns,
                rows.parallelStream()
                        .flatMap(row -> {
                            Trial trial = new Trial();
                            return columns.stream()
                                    .map(column -> new Cell(row, column, trial.run(analysis.apply(row, column))));
                        })
                        .toList());
    }

    Outcome get(Entry row, Entry column) {
        return cells.get(place(row, rows) * columns.size() + place(column, columns))
                .outcome();
    }

    private static int place(Entry entry, List<Entry> entries) {
        return entries.stream().map(Entry::name).toList().indexOf(entry.name());
    }

    Stream<Cell> cells(Outcome.Kind kind) {
        return cells.stream().filter(cell -> cell.outcome().kind() == kind);
    }
}
