package org.svarkit.projections.core;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.Sample;

/** Named columns of a regression, each a function of the row of its date. */
public final class Columns {
    public static final Columns NONE = new Columns(List.of());
    public static final Columns CONSTANT = NONE.with("constant", row -> 1);

    private final List<Column> columns;

    private record Column(String name, IntToDoubleFunction value) {}

    /** Rows are mostly asked for in order, and then each sum follows from the last. */
    private static final class MovingSum implements IntToDoubleFunction {
        private final IntToDoubleFunction value;
        private final int lead;
        private int last;
        private double sum = Double.NaN;

        MovingSum(IntToDoubleFunction value, int lead) {
            this.value = value;
            this.lead = lead;
        }

        @Override
        public double applyAsDouble(int row) {
            sum = row == last + 1 && lead > 0 && Double.isFinite(sum)
                    ? sum - value.applyAsDouble(last) + value.applyAsDouble(row + lead)
                    : IntStream.rangeClosed(row, row + lead).mapToDouble(value).sum();
            last = row;
            return sum;
        }
    }

    private Columns(List<Column> columns) {
        this.columns = columns;
    }

    /** The current values of these series. */
    public static Columns of(Dataset data, List<String> names) {
        return new Columns(names.stream()
                .map(name -> new Column(name, data.get(name)::get))
                .toList());
    }

    /** @param values [row, name] */
    public static Columns of(List<String> names, Matrix values) {
        return new Columns(IntStream.range(0, names.size())
                .mapToObj(j -> new Column(names.get(j), row -> values.get(row, j)))
                .toList());
    }

    /** The variables of a sample, whose row 0 is its first fitted date. */
    public static Columns variables(Sample sample) {
        return of(sample.variables(), sample.values()).ahead(sample.initialRows());
    }

    /** The terms of a sample on the same rows, without the dummies of excluded dates. */
    public static Columns terms(Sample sample) {
        return new Columns(sample.terms().stream()
                        .filter(term -> !term.excludesDate())
                        .map(term -> new Column(term.name(), term.values()))
                        .toList())
                .ahead(sample.initialRows());
    }

    public Columns with(String name, IntToDoubleFunction value) {
        return and(new Columns(List.of(new Column(name, value))));
    }

    public Columns and(Columns others) {
        return new Columns(
                Stream.concat(columns.stream(), others.columns.stream()).toList());
    }

    /** All columns at lag {@code first}, then all at the next lag, up to {@code last}. */
    public Columns lags(int first, int last) {
        return new Columns(IntStream.rangeClosed(first, last)
                .boxed()
                .flatMap(lag -> columns.stream()
                        .map(column -> new Column(
                                column.name() + (lag == 0 ? "" : "(-" + lag + ")"),
                                row -> column.value().applyAsDouble(row - lag))))
                .toList());
    }

    /** The values {@code lead} dates later. */
    public Columns ahead(int lead) {
        return ahead(lead, List.of());
    }

    /** The same, but for the columns named, the sum from the date itself to that one. Such columns serve one thread. */
    public Columns ahead(int lead, List<String> summed) {
        return map(column -> summed.contains(column.name())
                ? new MovingSum(column.value(), lead)
                : row -> column.value().applyAsDouble(row + lead));
    }

    /** Each column times a weight, or interacted with a state. */
    public Columns times(IntToDoubleFunction factor) {
        return map(column -> row -> factor.applyAsDouble(row) * column.value().applyAsDouble(row));
    }

    private Columns map(Function<Column, IntToDoubleFunction> change) {
        return new Columns(columns.stream()
                .map(column -> new Column(column.name(), change.apply(column)))
                .toList());
    }

    public int size() {
        return columns.size();
    }

    public List<String> names() {
        return columns.stream().map(Column::name).toList();
    }

    /** [row, column]. */
    public Matrix at(int... rows) {
        return Matrix.of(
                rows.length, columns.size(), (t, j) -> columns.get(j).value().applyAsDouble(rows[t]));
    }
}
