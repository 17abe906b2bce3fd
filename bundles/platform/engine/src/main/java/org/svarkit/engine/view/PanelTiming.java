package org.svarkit.engine.view;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.PanelSeries;

/** When the series of a factor model's panel are published. Other models have no panel. */
final class PanelTiming {
    private PanelTiming() {}

    /** The quarterly series among monthly ones, and those derived from them. Only a quarter's last month has their value. */
    static Set<String> quarterly(Subject subject, Dataset data) {
        Set<String> names = equations(subject).stream()
                .filter(PanelSeries.Equation::isSlow)
                .map(equation -> equation.values().name())
                .collect(Collectors.toCollection(HashSet::new));
        data.derived().stream()
                .filter(series -> series.inputs().stream().anyMatch(names::contains))
                .map(DerivedSeries::name)
                .toList()
                .forEach(names::add);
        return names;
    }

    /** The derived series that reach back to a value which the model filled in at the end of its sample. */
    static List<String> restingOnFilled(Subject subject, Dataset data) {
        if (data.derived().isEmpty()) {
            return List.of();
        }
        Set<String> filled = equations(subject).stream()
                .map(PanelSeries.Equation::values)
                .filter(values -> Double.isNaN(values.get(values.size() - 1)))
                .map(Series::name)
                .collect(Collectors.toSet());
        return data.derived().stream()
                .filter(series -> series.inputs().stream().anyMatch(filled::contains))
                .filter(series -> series.weights()
                        .map(weights -> weights.stream().anyMatch(weight -> weight.lag() > 0))
                        .orElse(true))
                .map(DerivedSeries::name)
                .toList();
    }

    private static List<PanelSeries.Equation> equations(Subject subject) {
        return subject.estimate()
                .flatMap(model -> model.facet(PanelSeries.class))
                .map(PanelSeries::equations)
                .orElse(List.of());
    }
}
