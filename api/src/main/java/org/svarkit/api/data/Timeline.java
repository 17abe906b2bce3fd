package org.svarkit.api.data;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;

/** The ascending dates of a table's rows. Only daily dates may skip; otherwise a gap is a row of missing values. */
public final class Timeline {
    private final Frequency frequency;
    private final int[] ordinals;

    private Timeline(Frequency frequency, int[] ordinals) {
        this.frequency = frequency;
        this.ordinals = ordinals;
    }

    /** So many consecutive dates. */
    public static Timeline from(Period first, int size) {
        return new Timeline(
                first.frequency(),
                IntStream.range(first.ordinal(), first.ordinal() + size).toArray());
    }

    /** The shortest timeline that holds all these dates, which share one frequency. */
    public static Timeline covering(Collection<Period> dates) {
        SortedSet<Period> sorted = new TreeSet<>(dates);
        Period first = sorted.first();
        if (first.frequency() != sorted.last().frequency()) {
            throw new IllegalArgumentException(first + " and " + sorted.last() + " differ in frequency");
        }
        return first.frequency() == Frequency.DAILY
                ? new Timeline(
                        Frequency.DAILY,
                        sorted.stream().mapToInt(Period::ordinal).toArray())
                : from(first, sorted.last().ordinal() - first.ordinal() + 1);
    }

    /** That of all its dates. */
    public Frequency frequency() {
        return frequency;
    }

    /** The number of dates. */
    public int size() {
        return ordinals.length;
    }

    /** The date of a row, counted from 0. */
    public Period get(int row) {
        return new Period(frequency, ordinals[row]);
    }

    /** The earliest date. */
    public Period first() {
        return get(0);
    }

    /** The latest date. */
    public Period last() {
        return get(size() - 1);
    }

    /** The row of a date, or -1. */
    public int indexOf(Period date) {
        return accepts(date) ? Math.max(-1, Arrays.binarySearch(ordinals, date.ordinal())) : -1;
    }

    /** The row of a date that the user gave under {@code key}; refuses one that is not on this timeline. */
    public int require(String key, Period date) {
        int row = indexOf(date);
        if (row < 0) {
            throw new InputException(
                    key,
                    accepts(date)
                            ? date + " is not among the dates, which run from " + first() + " to " + last()
                                    + ". Choose one of them."
                            : date + " does not fit " + frequency + " data. Write it like " + first() + ".");
        }
        return row;
    }

    /** Rows {@code from} (inclusive) to {@code to} (exclusive). */
    public Timeline slice(int from, int to) {
        Objects.checkFromToIndex(from, to, size());
        return new Timeline(frequency, Arrays.copyOfRange(ordinals, from, to));
    }

    /** The dates after the last one. Days go on at the shortest step seen, on the weekdays seen. */
    public Timeline following(int count) {
        if (frequency != Frequency.DAILY) {
            return from(last().plus(1), count);
        }
        int step = IntStream.range(1, size())
                .map(row -> ordinals[row] - ordinals[row - 1])
                .min()
                .orElse(1);
        Set<Integer> weekdays =
                Arrays.stream(ordinals).mapToObj(day -> Math.floorMod(day, 7)).collect(Collectors.toSet());
        return new Timeline(
                frequency,
                IntStream.iterate(last().ordinal() + step, day -> day + step)
                        .filter(day -> weekdays.contains(Math.floorMod(day, 7)))
                        .limit(count)
                        .toArray());
    }

    /** All dates, ascending. */
    public List<Period> toList() {
        return IntStream.range(0, size()).mapToObj(this::get).toList();
    }

    private boolean accepts(Period date) {
        return date.frequency() == frequency
                || (frequency == Frequency.UNDATED && date.frequency() == Frequency.ANNUAL);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Timeline that && frequency == that.frequency && Arrays.equals(ordinals, that.ordinals);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(ordinals);
    }

    @Override
    public String toString() {
        return size() == 0 ? "no dates" : first() + " to " + last();
    }
}
