package org.svarkit.api.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;

/** Series on one timeline, and the sample that the user chose. The series keep their values outside that sample. */
public final class Dataset {
    private final Timeline dates;
    private final Map<String, Series> series = new LinkedHashMap<>();
    private final @Nullable Timeline sample;

    private final List<DerivedSeries> derived;
    private final int raggedDates;
    private final BiFunction<String, String, Optional<DerivedSeries>> definitions;

    private Dataset(Timeline dates, Collection<Series> series, @Nullable Timeline sample) {
        this(dates, series, sample, List.of(), 0, (made, input) -> Optional.empty());
    }

    private Dataset(
            Timeline dates,
            Collection<Series> series,
            @Nullable Timeline sample,
            List<DerivedSeries> derived,
            int raggedDates,
            BiFunction<String, String, Optional<DerivedSeries>> definitions) {
        this.definitions = definitions;
        this.derived = derived;
        this.raggedDates = raggedDates;
        this.dates = dates;
        this.sample = sample;
        series.forEach(one -> this.series.put(one.name(), one.on(dates)));
    }

    /** The given series, matched to these dates. */
    public static Dataset of(Timeline dates, List<Series> series) {
        Names.requireDistinct("", series.stream().map(Series::name).toList());
        if (dates.size() == 0) {
            throw new InputException("the data have no rows.");
        }
        return new Dataset(dates, series, null);
    }

    /** A table whose rows are consecutive dates and whose columns are the named series. */
    public static Dataset of(Period first, List<String> names, Matrix values) {
        if (names.size() != values.columns()) {
            throw new InputException("the data have " + values.columns() + " columns but " + names.size() + " names.");
        }
        Timeline dates = Timeline.from(first, values.rows());
        return of(
                dates,
                IntStream.range(0, names.size())
                        .mapToObj(j -> new Series(names.get(j), dates, values.column(j)))
                        .toList());
    }

    /** All dates, also those outside the sample. */
    public Timeline dates() {
        return dates;
    }

    /** The names of the series, in order. */
    public List<String> names() {
        return List.copyOf(series.keySet());
    }

    /** The series in order, each on all {@link #dates}. */
    public List<Series> series() {
        return List.copyOf(series.values());
    }

    /**
     * The series of this name, on all {@link #dates}.
     *
     * @throws InputException suggesting the nearest name
     */
    public Series get(String name) {
        Series found = series.get(name);
        return found != null
                ? found
                : series.values().stream()
                        .filter(one -> one.formerNames().contains(name))
                        .findFirst()
                        .orElseThrow(() -> new InputException(Names.unknown("series", name, series.keySet())))
                        .named(name);
    }

    /** Adds a series, or replaces the one of that name. */
    public Dataset with(Series added) {
        List<Series> all = new ArrayList<>(series.values());
        all.add(added);
        return new Dataset(dates, all, sample, derived, raggedDates, definitions);
    }

    /** The formulas of the analysis's key {@code derived}, in their order. They are not among the {@link #series}. */
    public List<DerivedSeries> derived() {
        return derived;
    }

    /** The same data with these {@link #derived} series. */
    public Dataset withDerived(List<DerivedSeries> formulas) {
        return new Dataset(dates, series.values(), sample, List.copyOf(formulas), raggedDates, definitions);
    }

    /** How many dates after the sample are published for some of the model's series, and so condition its forecasts. A new sample has none. */
    public int raggedDates() {
        return raggedDates;
    }

    /** The same data with so many {@link #raggedDates}. */
    public Dataset withRaggedDates(int count) {
        return new Dataset(dates, series.values(), sample, derived, count, definitions);
    }

    /**
     * The formula by which {@code data.series} makes a series from another, ready to be computed on paths of that other.
     *
     * @throws InputException if it looks ahead
     */
    public Optional<DerivedSeries> formula(String made, String input) {
        return definitions.apply(made, input);
    }

    /**
     * The same data, knowing how their series were made.
     *
     * @param finder answers for {@link #formula}
     */
    public Dataset withFormulas(BiFunction<String, String, Optional<DerivedSeries>> finder) {
        return new Dataset(dates, series.values(), sample, derived, raggedDates, finder);
    }

    /** The same rows as consecutive dates from this one. */
    public Dataset startingIn(Period first) {
        Timeline newDates = Timeline.from(first, dates.size());
        return new Dataset(
                newDates,
                series.values().stream().map(one -> one.redated(newDates)).toList(),
                null);
    }

    /** Chooses the sample, initial lags and both ends included. Dates that the data lack are refused. */
    public Dataset withSample(Period first, Period last) {
        int from = dates.require("sample", first);
        int to = dates.require("sample", last);
        if (to < from) {
            throw new InputException(
                    "sample", "it ends in " + last + ", before it starts in " + first + ". Give the first date first.");
        }
        return new Dataset(dates, series.values(), dates.slice(from, to + 1), derived, 0, definitions);
    }

    /** The sample as the user chose it, initial lags included. */
    public Optional<Timeline> sample() {
        return Optional.ofNullable(sample);
    }

    /**
     * The dates on which to use these series: the chosen sample, or else from the first to the last date on which
     * they all exist.
     *
     * @throws InputException if a value is missing in between; a gap is never closed or avoided in silence
     */
    public Timeline span(List<String> names) {
        List<Series> used = names.stream().map(this::get).toList();
        Timeline span = sample != null ? sample : commonSpan(used);
        int first = dates.indexOf(span.first());
        for (int row = first; row < first + span.size(); row++) {
            for (Series one : used) {
                if (!Double.isFinite(one.get(row))) {
                    throw new InputException("'" + one.name() + "' has no value in " + dates.get(row)
                            + one.place(dates.get(row)) + ", inside the sample " + span
                            + ". Supply the value, or set data.sample to dates that leave it out.");
                }
            }
        }
        return span;
    }

    private Timeline commonSpan(List<Series> used) {
        int from = 0;
        int to = dates.size();
        List<String> spans = new ArrayList<>();
        for (Series one : used) {
            int[] present = IntStream.range(0, one.size())
                    .filter(row -> Double.isFinite(one.get(row)))
                    .toArray();
            if (present.length == 0) {
                throw new InputException("'" + one.name() + "' has no values at all. Check its column or its formula.");
            }
            from = Math.max(from, present[0]);
            to = Math.min(to, present[present.length - 1] + 1);
            spans.add(one.name() + " " + dates.get(present[0]) + " to " + dates.get(present[present.length - 1]));
        }
        if (from >= to) {
            throw new InputException("the series share no date (" + Names.list(spans) + "). Use series that overlap.");
        }
        return dates.slice(from, to);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Dataset that
                && dates.equals(that.dates)
                && series().equals(that.series())
                && derived.equals(that.derived)
                && raggedDates == that.raggedDates
                && Objects.equals(sample, that.sample);
    }

    @Override
    public int hashCode() {
        return series.hashCode();
    }

    @Override
    public String toString() {
        return series.size() + " " + dates.frequency() + " series, " + dates + ": " + Names.list(series.keySet());
    }
}
