package org.svarkit.data.workspace;

import java.io.IOException;
import java.util.AbstractList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.data.table.Declared;
import org.svarkit.data.table.Declared.DayCount;
import org.svarkit.data.table.Limits;
import org.svarkit.data.table.Notes;
import org.svarkit.data.table.RowSource;
import org.svarkit.data.table.TableOptions;
import org.svarkit.data.table.Tables;

/**
 * Named columns of one length, from the variables that MATLAB or R saved.
 *
 * @param names the variables that it is made of, any of which chooses it
 */
public record Frame(List<String> names, List<Column> columns) {

    /** @param cells each a {@code Double} or a {@code String} */
    record Column(String heading, IntFunction<Object> cells, int size) {

        /** NaN is a missing value. */
        static Column of(String heading, IntToDoubleFunction values, int size) {
            return new Column(
                    heading,
                    row -> Double.isNaN(values.applyAsDouble(row)) ? "." : (Object) values.applyAsDouble(row),
                    size);
        }
    }

    /** Reads the frame that the option {@code sheet} names, or else the one with the most cells. */
    public static Dataset read(List<Frame> frames, DayCount days, TableOptions options, Notes notes)
            throws IOException {
        List<Frame> ranked = frames.stream()
                .sorted(Comparator.comparingLong(
                        frame -> -(long) frame.rows() * frame.columns().size()))
                .toList();
        List<String> names =
                ranked.stream().flatMap(frame -> frame.names().stream()).toList();
        String name = names.get(options.sheetAmong(names, "variable"));
        Frame chosen = ranked.stream()
                .filter(frame -> frame.names().contains(name))
                .findFirst()
                .orElseThrow();
        String advice = "Choose among "
                + Names.list(ranked.stream()
                        .map(frame -> frame.names().get(0) + " (" + frame.rows() + " rows)")
                        .toList())
                + " with "
                + Notes.option(
                        "sheet", "\"" + ranked.get(ranked.size() - 1).names().get(0) + "\"") + ".";
        if (ranked.size() > 1 && options.sheet().isEmpty()) {
            notes.warn("sheet-assumed", "its largest table, " + Notes.quoted(name) + ", was read. " + advice);
        }
        Limits.requireTable(chosen.rows(), chosen.columns().size());
        try {
            return Tables.read(
                    RowSource.of(
                            chosen.cells(), new Declared(true, Optional.empty(), Optional.empty(), days, Map.of())),
                    options,
                    notes);
        } catch (InputException refusal) {
            throw ranked.size() == 1
                    ? refusal
                    : new InputException("variable " + Notes.quoted(name) + ": " + refusal.getMessage() + " " + advice);
        }
    }

    private int rows() {
        return columns.get(0).size();
    }

    /** The headings, then the rows, which are made as they are read. */
    private List<List<?>> cells() {
        return new AbstractList<>() {
            @Override
            public List<?> get(int line) {
                return columns.stream()
                        .map(column ->
                                line == 0 ? column.heading() : column.cells().apply(line - 1))
                        .toList();
            }

            @Override
            public int size() {
                return rows() + 1;
            }
        };
    }
}
