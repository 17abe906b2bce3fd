package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Sample;
import org.svarkit.common.paths.DerivedRows;

/**
 * The model's variables and the derived series along paths [step, variable].
 *
 * @param first the date of the first step
 * @param hidden the earlier values of series that the data do not show
 */
record ScenarioSeries(List<String> variables, Period first, Dataset data, Map<String, double[]> hidden) {
    static ScenarioSeries from(Period first, Subject subject, RunContext context) {
        Dataset data = context.data();
        return new ScenarioSeries(
                subject.model().orElseThrow().sample().variables(),
                first,
                data,
                data.derived().isEmpty() ? Map.of() : DerivedRows.hidden(subject, data, first));
    }

    /** For paths that start after the sample. */
    static ScenarioSeries ahead(Subject subject, RunContext context) {
        return from(
                subject.estimate().orElseThrow().sample().dates().following(1).first(), subject, context);
    }

    /** The same before the model is fitted. */
    static ScenarioSeries ahead(Sample sample, Dataset data) {
        return new ScenarioSeries(
                sample.variables(), sample.dates().following(1).first(), data, Map.of());
    }

    /** For paths of these series instead. */
    ScenarioSeries over(List<String> series) {
        return new ScenarioSeries(series, first, data, hidden);
    }

    /** The variables, and then the derived series that are formed from them. */
    List<String> names() {
        return Stream.concat(
                        variables.stream(),
                        data.derived().stream()
                                .filter(series -> variables.containsAll(series.inputs()))
                                .map(DerivedSeries::name))
                .toList();
    }

    void require(String key, String name) {
        if (!variables.contains(name)) {
            Names.indexOf(key, "variable", name, names());
        }
    }

    void requireLinear(String key, String name) {
        require(key, name);
        if (weights(name).isEmpty()) {
            throw new InputException(
                    key,
                    "'" + name
                            + "' is not linear in the model's variables, so the effects of shocks on it do not add up. Use a linear formula, such as a difference of logs.");
        }
    }

    private Optional<DerivedSeries> derived(String name) {
        return variables.contains(name)
                ? Optional.empty()
                : data.derived().stream()
                        .filter(series -> series.name().equals(name))
                        .findFirst();
    }

    /** The variables that it is formed from. */
    int[] inputs(String name) {
        Set<String> inputs = derived(name).map(DerivedSeries::inputs).orElse(Set.of(name));
        return inputs.stream().mapToInt(variables::indexOf).sorted().toArray();
    }

    /** Empty if it is not linear. */
    Optional<List<DerivedSeries.Weight>> weights(String name) {
        return derived(name)
                .map(DerivedSeries::weights)
                .orElse(Optional.of(List.of(new DerivedSeries.Weight(name, 0, 1))));
    }

    /** Along a path that continues the data. */
    double[] level(String name, Matrix path) {
        return level(name, path.rows(), path::column);
    }

    /** @param paths that of each variable, by its position */
    double[] level(String name, int steps, IntFunction<double[]> paths) {
        Optional<DerivedSeries> series = derived(name);
        if (series.isEmpty()) {
            return paths.apply(variables.indexOf(name));
        }
        int before =
                hidden.values().stream().mapToInt(values -> values.length).max().orElse(0);
        double[] values = series.get().along(first.plus(-before), before + steps, input -> {
            double[] joined = Arrays.copyOf(hidden.getOrDefault(input, new double[0]), before + steps);
            System.arraycopy(paths.apply(variables.indexOf(input)), 0, joined, before, steps);
            return joined;
        });
        return Arrays.copyOfRange(values, before, values.length);
    }

    /** Of a linear one, along changes that are zero before their first step. */
    double[] effect(String name, Matrix changes) {
        double[] effect = new double[changes.rows()];
        for (DerivedSeries.Weight term : weights(name).orElseThrow()) {
            int variable = variables.indexOf(term.series());
            for (int t = term.lag(); t < effect.length; t++) {
                effect[t] += term.weight() * changes.get(t - term.lag(), variable);
            }
        }
        return effect;
    }
}
