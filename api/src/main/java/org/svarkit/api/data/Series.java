package org.svarkit.api.data;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;

/** A named, dated, immutable series. A missing value is NaN. */
public final class Series {
    private final String name;
    private final Timeline dates;
    private final double[] values;
    private final @Nullable Origin origin;
    private final int differences;
    private final Titles titles;

    /** What else it is called. That is no part of its equality. */
    private record Titles(@Nullable String label, List<String> formerNames) {
        static final Titles NONE = new Titles(null, List.of());
    }

    /** Copies one value for each date. */
    public Series(String name, Timeline dates, double[] values) {
        this(name, dates, values.clone(), null, 0, Titles.NONE);
    }

    private Series(
            String name, Timeline dates, double[] values, @Nullable Origin origin, int differences, Titles titles) {
        if (values.length != dates.size()) {
            throw new InputException(
                    "the series '" + name + "' has " + values.length + " values for " + dates.size() + " dates.");
        }
        this.name = name;
        this.dates = dates;
        this.values = values;
        this.origin = origin;
        this.differences = differences;
        this.titles = titles;
    }

    /** Asks for the value in each row, counted from 0. */
    public static Series of(String name, Timeline dates, IntToDoubleFunction valueAtRow) {
        double[] values = new double[dates.size()];
        Arrays.setAll(values, valueAtRow);
        return new Series(name, dates, values, null, 0, Titles.NONE);
    }

    /** The name by which an analysis refers to it. */
    public String name() {
        return name;
    }

    /** The date of each row. */
    public Timeline dates() {
        return dates;
    }

    /** The number of dates, with or without a value. */
    public int size() {
        return values.length;
    }

    /** The value in a row; missing before the first row and after the last. */
    public double get(int row) {
        return row >= 0 && row < values.length ? values[row] : Double.NaN;
    }

    /** The value at a date; missing if the series lacks that date. */
    public double at(Period date) {
        return get(dates.indexOf(date));
    }

    /** A copy of the values, by row. */
    public double[] toArray() {
        return values.clone();
    }

    /** The same series under another name. */
    public Series named(String newName) {
        return new Series(newName, dates, values, origin, differences, titles);
    }

    /** The same series, knowing where it was read. That is no part of its equality. */
    public Series from(@Nullable Origin newOrigin) {
        return new Series(name, dates, values, newOrigin, differences, titles);
    }

    /** How often the reader differenced it, by a transformation code. Factor models sum its responses as often. */
    public int differences() {
        return differences;
    }

    /** The same values, marked with their {@link #differences}. */
    public Series differenced(int times) {
        return new Series(name, dates, values, origin, times, titles);
    }

    /** The title that its file gives it. */
    public Optional<String> label() {
        return Optional.ofNullable(titles.label());
    }

    /** An empty label, or one that repeats the name, is none. */
    public Series labelled(String label) {
        return new Series(
                name,
                dates,
                values,
                origin,
                differences,
                new Titles(label.isEmpty() || label.equals(name) ? null : label, titles.formerNames()));
    }

    /** The names that earlier releases of its reader gave it. An analysis that uses one still finds it. */
    public List<String> formerNames() {
        return titles.formerNames();
    }

    /** The same series with these {@link #formerNames}. */
    public Series formerly(List<String> names) {
        List<String> others = names.stream()
                .filter(former -> !former.isEmpty() && !former.equals(name))
                .toList();
        return new Series(name, dates, values, origin, differences, new Titles(titles.label(), others));
    }

    /** For the end of a message, " (us.csv, line 12)"; empty if the series was not read from a file. */
    public String place(Period date) {
        return origin == null ? "" : " (" + origin.of(date) + ")";
    }

    Series redated(Timeline newDates) {
        return new Series(
                name, newDates, values, origin == null ? null : origin.redated(newDates), differences, titles);
    }

    /** This series on other dates, missing where it has no value. */
    public Series on(Timeline other) {
        if (other.equals(dates)) {
            return this;
        }
        if (other.frequency() != dates.frequency()
                || other.frequency() == Frequency.DAILY
                || other.size() == 0
                || size() == 0) {
            return moved(other, row -> at(other.get(row)));
        }
        // Consecutive dates need no search, which matters to an instrument in every draw.
        int shift = other.first().ordinal() - dates.first().ordinal();
        return moved(other, row -> get(row + shift));
    }

    private Series moved(Timeline other, IntToDoubleFunction valueAtRow) {
        return new Series(name, other, of(name, other, valueAtRow).values, origin, differences, titles);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Series that
                && name.equals(that.name)
                && dates.equals(that.dates)
                && differences == that.differences
                && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        return 31 * name.hashCode() + Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return name + ", " + dates;
    }
}
