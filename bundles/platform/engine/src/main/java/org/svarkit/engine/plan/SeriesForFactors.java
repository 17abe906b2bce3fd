package org.svarkit.engine.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.FactorEstimator;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.model.Sample;

/** Lets a scheme name series of a factor model's panel as variables: they become the model's option {@code named}. */
final class SeriesForFactors {
    private static final String NAMED = "named";

    private SeriesForFactors() {}

    /**
     * The model's keys with the series that the scheme names: first those that are a whole value, as in an order, and then
     * also those within a text, as in a restriction. There are none unless the model has that option and leaves it empty.
     */
    static List<Object> candidates(BoundStep<ModelSource<Record>> model, Object given, Sample sample, Object scheme) {
        if (!model.offer().is(FactorEstimator.class)
                || !List.of().equals(model.toJson().get(NAMED))
                || !(given instanceof Map<?, ?> keys)) {
            return List.of();
        }
        List<String> panel = sample.observed().stream()
                .filter(name -> !sample.variables().contains(name))
                .toList();
        List<String> words = UnitBinder.words(scheme).toList();
        List<String> whole = words.stream().filter(panel::contains).distinct().toList();
        List<String> within = words.stream()
                .flatMap(text -> panel.stream().filter(name -> UnitBinder.mentions(text, name)))
                .distinct()
                .toList();
        return Stream.of(whole, within)
                .filter(names -> !names.isEmpty())
                .distinct()
                .<Object>map(names -> {
                    Map<Object, Object> named = new LinkedHashMap<>(keys);
                    named.put(NAMED, names);
                    return named;
                })
                .toList();
    }

    /** For a candidate with more series than factors. If the scheme was refused for another reason, that refusal stands. */
    static void refuseIfTakenForVariable(Object candidate, String refusal) {
        if (((Map<?, ?>) candidate).get(NAMED) instanceof List<?> series
                && series.stream().anyMatch(name -> refusal.contains("no variable '" + name + "'"))) {
            throw new InputException(
                    "identification",
                    "each series that it names as a variable takes the place of a factor, and the model has too few for "
                            + Names.list(series.stream().map(String::valueOf).toList())
                            + ". Name fewer, or raise model.factors.");
        }
    }
}
