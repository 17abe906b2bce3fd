package org.svarkit.scenarios;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.run.Step;

/** The scenarios of an analysis by name, so that one can refer to another. */
record NamedScenarios(Map<String, Scenario.Options> all) {
    private static final String BASELINE = "baseline";
    private static final List<String> NOT_OPTIONS =
            List.of("name", "variables", "from", "to", "frequency", "aggregate", "groups");

    static NamedScenarios among(Map<String, Record> outputs) {
        Map<String, Scenario.Options> all = new LinkedHashMap<>();
        outputs.forEach((name, options) -> {
            if (options instanceof Scenario.Options scenario) {
                all.put(name, scenario);
            }
        });
        return new NamedScenarios(all);
    }

    /** None if the scenario refers to none. */
    static NamedScenarios of(Scenario.Options own, RunContext context) {
        Map<String, Record> outputs = new LinkedHashMap<>();
        if (references(own).findAny().isPresent()
                && context.analysis().get("outputs").orElse(null) instanceof List<?> steps) {
            for (Object step : steps) {
                if (step instanceof Map<?, ?> json && "scenario".equals(json.get("method"))) {
                    Map<String, Object> keys = new LinkedHashMap<>();
                    json.forEach((key, value) -> keys.put(key.toString(), value));
                    String name = keys.getOrDefault("name", "scenario").toString();
                    keys.keySet().removeAll(NOT_OPTIONS);
                    outputs.put(
                            name, context.resolve(Output.class, new Step(keys)).options());
                }
            }
        }
        return among(outputs);
    }

    private static Stream<String> bases(Scenario.Options options) {
        return options.paths().stream().flatMap(path -> path.relativeTo().stream());
    }

    private static Stream<String> references(Scenario.Options options) {
        return Stream.concat(bases(options), options.versus().stream());
    }

    /** Empty for the baseline, unless another scenario has that name. */
    Optional<Scenario.Options> find(String key, String name, Scenario.Options asking) {
        Optional<Scenario.Options> found = Optional.ofNullable(all.get(name));
        if (name.equals(BASELINE)) {
            return found.filter(other -> !other.equals(asking));
        }
        if (found.isEmpty()) {
            throw new InputException(
                    key,
                    Names.unknown(
                            "scenario",
                            name,
                            Stream.concat(Stream.of(BASELINE), all.keySet().stream())
                                    .toList()));
        }
        return found;
    }

    /** Refuses names that are unknown, and scenarios that end too early or rest on each other. */
    void check(Scenario.Options options) {
        options.versus().forEach(name -> covering("versus", name, options));
        checkBases(options, List.of());
    }

    private void checkBases(Scenario.Options options, List<String> above) {
        bases(options)
                .distinct()
                .forEach(name -> covering("paths", name, options).ifPresent(base -> {
                    List<String> chain =
                            Stream.concat(above.stream(), Stream.of(name)).toList();
                    if (above.contains(name)) {
                        throw new InputException(
                                "paths",
                                "these scenarios are relative to each other in a circle: " + Names.list(chain)
                                        + ". Make one of them relative to the baseline.");
                    }
                    checkBases(base, chain);
                }));
    }

    private Optional<Scenario.Options> covering(String key, String name, Scenario.Options options) {
        Optional<Scenario.Options> other = find(key, name, options);
        if (other.filter(found -> found.horizon() < options.horizon()).isPresent()) {
            throw new InputException(
                    key,
                    "the scenario '" + name + "' ends before this one. Give it a horizon of at least "
                            + options.horizon() + ".");
        }
        return other;
    }
}
