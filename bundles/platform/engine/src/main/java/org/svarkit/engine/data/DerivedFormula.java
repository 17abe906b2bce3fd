package org.svarkit.engine.data;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;

/** One entry of {@code derived}. Two are equal if they are written alike. */
final class DerivedFormula implements DerivedSeries {

    private final String name;
    private final String text;
    private final PathFormula formula;
    private final Set<String> inputs;
    private final Timeline dates;
    private final Optional<List<Weight>> weights;

    DerivedFormula(String name, String text, PathFormula formula, Set<String> inputs, Timeline dates) {
        this.name = name;
        this.text = text;
        this.formula = formula;
        this.inputs = Set.copyOf(inputs);
        this.dates = dates;
        this.weights = formula.weights().map(DerivedFormula::merged);
    }

    private static List<Weight> merged(List<Weight> terms) {
        Map<Weight, Double> sums = new LinkedHashMap<>();
        terms.forEach(term -> sums.merge(new Weight(term.series(), term.lag(), 0), term.weight(), Double::sum));
        return sums.entrySet().stream()
                .map(sum -> new Weight(sum.getKey().series(), sum.getKey().lag(), sum.getValue()))
                .toList();
    }

    PathFormula formula() {
        return formula;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Set<String> inputs() {
        return inputs;
    }

    @Override
    public Optional<List<Weight>> weights() {
        return weights;
    }

    @Override
    public boolean coversYear() {
        return coversYear(formula);
    }

    private static boolean coversYear(PathFormula part) {
        return part instanceof PathFormula.Moving moving
                ? moving.function().coversYear() || coversYear(moving.of())
                : part instanceof PathFormula.Operation operation
                        && (coversYear(operation.left()) || coversYear(operation.right()));
    }

    @Override
    public double[] along(Period first, int length, Function<String, double @Nullable []> paths) {
        int row = row(first);
        double[] values = formula.values(row, length, new PathFormula.Paths(row, paths));
        Arrays.setAll(values, t -> Double.isInfinite(values[t]) ? Double.NaN : values[t]);
        return values;
    }

    /** Days may be left out of the data, so a day that is not among them takes the place of the next. */
    private int row(Period date) {
        return dates.frequency() != Frequency.DAILY
                ? date.ordinal() - dates.first().ordinal()
                : IntStream.range(0, dates.size())
                        .filter(row -> dates.get(row).compareTo(date) >= 0)
                        .findFirst()
                        .orElse(dates.size());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DerivedFormula that && name.equals(that.name) && text.equals(that.text);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }
}
