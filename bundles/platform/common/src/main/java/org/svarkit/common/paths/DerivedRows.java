package org.svarkit.common.paths;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Aggregates;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Sample;

/** Adds derived series to an array whose first axis holds variables and whose last runs over horizons or dates. */
public final class DerivedRows {

    private final List<String> variables;
    private final List<DerivedSeries> added;
    private final Map<String, Integer> rows = new HashMap<>();
    private final int paths;
    private final int steps;

    /**
     * Takes those of the series that it can and does not have.
     *
     * @param paths how many each variable has, such as one for each shock
     */
    public DerivedRows(List<String> variables, int paths, int steps, List<DerivedSeries> derived, boolean linearOnly) {
        this.variables = variables;
        this.paths = paths;
        this.steps = steps;
        variables.forEach(name -> rows.put(name, rows.size()));
        added = derived.stream()
                .filter(series -> !rows.containsKey(series.name())
                        && rows.keySet().containsAll(series.inputs())
                        && (!linearOnly || series.weights().isPresent()))
                .toList();
    }

    public List<DerivedSeries> added() {
        return added;
    }

    public List<String> names() {
        return Stream.concat(variables.stream(), added.stream().map(DerivedSeries::name))
                .toList();
    }

    /** For paths that are zero before their first step. */
    public double[] ofEffects(double[] values) {
        double[] all = Arrays.copyOf(values, values.length + added.size() * paths * steps);
        for (int k = 0; k < added.size(); k++) {
            for (DerivedSeries.Weight term : added.get(k).weights().orElseThrow()) {
                for (int path = 0; path < paths; path++) {
                    int from = start(term.series(), path);
                    int to = start(variables.size() + k, path);
                    for (int step = term.lag(); step < steps; step++) {
                        all[to + step] += term.weight() * values[from + step - term.lag()];
                    }
                }
            }
        }
        return all;
    }

    /**
     * For paths that continue the data.
     *
     * @param hidden the values before {@code first} of series that the data do not show, all equally many; otherwise empty
     */
    public double[] ofLevels(double[] values, Period first, Map<String, double[]> hidden) {
        double[] all = Arrays.copyOf(values, values.length + added.size() * paths * steps);
        IntStream.range(0, paths).forEach(path -> continueData(all, path, first, hidden));
        return all;
    }

    /** For effects whose last path is the baseline, which takes the earlier data and any constant. */
    public double[] ofContributions(double[] values, Period first, Map<String, double[]> hidden) {
        double[] all = ofEffects(values);
        continueData(all, paths - 1, first, hidden);
        return all;
    }

    private void continueData(double[] all, int path, Period first, Map<String, double[]> hidden) {
        int before =
                hidden.values().stream().mapToInt(values -> values.length).max().orElse(0);
        Map<String, double[]> joined = new HashMap<>();
        for (int k = 0; k < added.size(); k++) {
            double[] derived = added.get(k)
                    .along(
                            first.plus(-before),
                            before + steps,
                            name -> joined.computeIfAbsent(name, absent -> {
                                double[] own = Arrays.copyOf(hidden.getOrDefault(name, new double[0]), before + steps);
                                System.arraycopy(all, start(name, path), own, before, steps);
                                return own;
                            }));
            System.arraycopy(derived, before, all, start(variables.size() + k, path), steps);
        }
    }

    private int start(String name, int path) {
        return start(Objects.requireNonNull(rows.get(name)), path);
    }

    private int start(int row, int path) {
        return (row * paths + path) * steps;
    }

    /**
     * The model's values up to a date, if it has filled in some that the data lack, as a model of mixed frequencies does. The data
     * may then hold sums over several dates, and cannot start a formula.
     */
    public static Map<String, double[]> hidden(Subject subject, Dataset data, Period before) {
        return hidden(subject, data, before, List.of());
    }

    /** @param more series whose earlier values are needed besides those that formulas read */
    public static Map<String, double[]> hidden(Subject subject, Dataset data, Period before, List<String> more) {
        Optional<Model> model =
                subject.uncertainty() == Subject.Uncertainty.POSTERIOR ? subject.model() : subject.estimate();
        Set<String> inputs = Stream.concat(
                        more.stream(), data.derived().stream().flatMap(series -> series.inputs().stream()))
                .collect(Collectors.toSet());
        Model estimate = subject.estimate().orElse(null);
        if (estimate == null
                || (estimate.facet(Aggregates.class).isEmpty() && !hasGaps(estimate.sample(), inputs, data))) {
            return Map.of();
        }
        Sample sample = model.filter(LinearModel.class::isInstance)
                .flatMap(linear -> SeriesView.joint((LinearModel) linear, inputs))
                .map(joint -> joint.model().sample())
                .orElse(model.orElseThrow().sample());
        int count = before.ordinal() - sample.dates().first().ordinal();
        if (count <= 0 || count > sample.dates().size() || before.frequency() == Frequency.DAILY) {
            return Map.of();
        }
        Map<String, double[]> values = new HashMap<>();
        for (int column = 0; column < sample.variables().size(); column++) {
            values.put(
                    sample.variables().get(column),
                    Arrays.copyOf(sample.values().column(column), count));
        }
        return values;
    }

    private static boolean hasGaps(Sample sample, Set<String> inputs, Dataset data) {
        int last = data.dates().indexOf(sample.dates().last());
        int first = last
                - Math.min(
                        sample.dates().size() - 1,
                        RaggedEdge.longest(data.dates().frequency()));
        List<String> names = data.names();
        return inputs.stream()
                .anyMatch(name -> !names.contains(name)
                        || IntStream.rangeClosed(first, last)
                                .anyMatch(row -> Double.isNaN(data.get(name).get(row))));
    }
}
