package org.svarkit.engine.view;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Measure;
import org.svarkit.common.paths.DerivedRows;

/** Puts dates of history before the paths of an array [variable, …, step], and adds the derived series. */
final class Continuation {

    private final List<String> variables;
    private final int paths;
    private final int steps;
    private final int earlier;
    private final Measure measure;
    private final Optional<Period> first;
    private final Dataset data;
    private final DerivedRows rows;
    private final int[] cumulated;
    private volatile @Nullable Map<String, double[]> atEstimate;

    /**
     * @param earlier how many dates to put before
     * @param cumulated the variables that the output has summed over the steps; formulas need them as they were
     */
    Continuation(
            List<Axis> axes,
            Measure measure,
            int earlier,
            List<String> cumulated,
            List<DerivedSeries> derived,
            Dataset data) {
        Axis along = axes.get(axes.size() - 1);
        variables = axes.get(0).labels().stream().map(Object::toString).toList();
        paths = Regrouping.cells(axes.subList(1, axes.size() - 1));
        steps = along.size();
        this.earlier = earlier;
        this.measure = measure;
        this.data = data;
        first = DayScale.of(along).stream().findFirst();
        rows = new DerivedRows(variables, paths, earlier + steps, derived, measure != Measure.LEVEL);
        this.cumulated = cumulated.stream()
                .mapToInt(variables::indexOf)
                .filter(row -> row >= 0)
                .toArray();
    }

    List<String> names() {
        return rows.names();
    }

    boolean changesNothing() {
        return earlier == 0 && rows.added().isEmpty();
    }

    /** @param errorsBefore those of the values that the model filled in, up to the date before the path */
    double[] apply(double[] values, Subject subject, Map<String, double[]> errorsBefore) {
        Map<String, double[]> hidden = new HashMap<>(measure == Measure.EFFECT ? Map.of() : hidden(subject));
        errorsBefore.forEach(
                (name, errors) -> hidden.computeIfPresent(name, (same, filled) -> withErrors(filled, errors)));
        double[] joined = joined(values, hidden);
        double[] original = cumulated.length == 0 ? joined : joined.clone();
        int length = earlier + steps;
        for (int row : cumulated) {
            for (int start = row * paths * length + earlier; start < (row + 1) * paths * length; start += length) {
                for (int step = steps - 1; step > 0; step--) {
                    joined[start + step] -= joined[start + step - 1];
                }
            }
        }
        Map<String, double[]> before = new HashMap<>();
        hidden.forEach((name, own) -> before.put(name, Arrays.copyOf(own, Math.max(0, own.length - earlier))));
        double[] all = switch (measure) {
            case LEVEL -> rows.ofLevels(joined, first.orElseThrow().plus(-earlier), before);
            case CONTRIBUTION ->
                rows.ofContributions(joined, first.orElseThrow().plus(-earlier), before);
            default -> rows.ofEffects(joined);
        };
        for (int row : cumulated) {
            for (int start = row * paths * length; start < (row + 1) * paths * length; start += length) {
                Arrays.fill(all, start, start + earlier, 0);
                System.arraycopy(original, start + earlier, all, start + earlier, steps);
            }
        }
        return all;
    }

    /** Only a posterior draw fills in values of its own. */
    private Map<String, double[]> hidden(Subject subject) {
        Map<String, double[]> known = atEstimate;
        if (known == null || subject.uncertainty() == Subject.Uncertainty.POSTERIOR) {
            List<String> names = data.names();
            known = DerivedRows.hidden(
                    subject,
                    data,
                    first.orElseThrow(),
                    earlier == 0
                            ? List.of()
                            : variables.stream().filter(names::contains).toList());
            atEstimate = known;
        }
        return known;
    }

    private static double[] withErrors(double[] filled, double[] errors) {
        double[] moved = filled.clone();
        for (int back = 1; back <= Math.min(filled.length, errors.length); back++) {
            moved[filled.length - back] += errors[errors.length - back];
        }
        return moved;
    }

    /** Effects are zero before their first date. The data then belong to levels and to a baseline. */
    private double[] joined(double[] values, Map<String, double[]> hidden) {
        if (earlier == 0) {
            return values;
        }
        double[] joined = new double[variables.size() * paths * (earlier + steps)];
        int from = 0;
        int to = 0;
        for (String name : variables) {
            double[] history = measure == Measure.EFFECT ? new double[earlier] : history(name, hidden);
            for (int path = 0; path < paths; path++, from += steps, to += earlier + steps) {
                if (measure == Measure.LEVEL || path == paths - 1) {
                    System.arraycopy(history, 0, joined, to, earlier);
                }
                System.arraycopy(values, from, joined, to + earlier, steps);
            }
        }
        return joined;
    }

    private double[] history(String name, Map<String, double[]> hidden) {
        Period start = first.orElseThrow().plus(-earlier);
        double[] filled = hidden.get(name);
        if (filled != null) {
            return IntStream.range(filled.length - earlier, filled.length)
                    .mapToDouble(row -> row < 0 ? Double.NaN : filled[row])
                    .toArray();
        }
        for (DerivedSeries series : data.derived()) {
            if (series.name().equals(name)) {
                return series.along(start, earlier, input -> hidden.containsKey(input) ? history(input, hidden) : null);
            }
        }
        Optional<Series> series =
                Optional.of(name).filter(data.names()::contains).map(data::get);
        return IntStream.range(0, earlier)
                .mapToDouble(t -> series.map(own -> own.at(start.plus(t))).orElse(Double.NaN))
                .toArray();
    }
}
