package org.svarkit.engine;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.Output;
import org.svarkit.api.run.Analysis;
import org.svarkit.engine.data.DataKeys;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.plan.AnalysisKeys;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.sweep.SweepGrid;
import org.svarkit.engine.view.ViewOptions;

/** Writes out the shorthand of programs, guided by the schema of each step. What is wrong in other ways is left for the planner to refuse. */
final class Shorthand {
    private static final String VARIABLES = "variables";

    /** Series that a step names under these keys have another part to play than that of a variable. */
    private static final List<String> OTHER_ROLES = List.of("exogenous", "instrument", "instruments");

    private static final Map<String, Object> TOP = new RecordType(AnalysisKeys.class).schema();
    private static final Map<String, Object> DATA = new RecordType(DataKeys.class).schema();
    private static final Map<String, Object> VIEW = ViewOptions.TYPE.schema();

    /** The values are plain maps, so they keep no plugin's classes alive. */
    private static final ClassValue<Map<String, Object>> SCHEMAS = new ClassValue<>() {
        @Override
        protected Map<String, Object> computeValue(Class<?> options) {
            return new RecordType(options).schema();
        }
    };

    private final Lease lease;
    private final List<String> series;

    Shorthand(Lease lease, List<String> series) {
        this.lease = lease;
        this.series = series;
    }

    Analysis expanded(Analysis analysis) {
        Analysis plain = plain(analysis.without(SweepGrid.KEY));
        if (!(analysis.get(SweepGrid.KEY).orElse(null) instanceof Map<?, ?> sweep)) {
            return analysis.get(SweepGrid.KEY).map(malformed -> analysis).orElse(plain);
        }
        Map<Object, Object> expanded = new LinkedHashMap<>(sweep);
        expanded.replaceAll((path, given) -> {
            UnaryOperator<Object> inPlace = value -> plain(plain.with(path.toString(), value))
                    .get(path.toString())
                    .orElse(value);
            return given instanceof Map<?, ?> named && !named.containsKey("method")
                    ? within(named, (key, value) -> inPlace.apply(value))
                    : (given instanceof List<?> list ? list : List.of(given))
                            .stream().map(inPlace).toList();
        });
        return plain.with(SweepGrid.KEY, expanded);
    }

    private Analysis plain(Analysis analysis) {
        List<?> others = Stream.of("model.", "identification.")
                .flatMap(step -> OTHER_ROLES.stream().flatMap(key -> analysis.get(step + key).stream()))
                .flatMap(names -> names instanceof List<?> list ? list.stream() : Stream.of(names))
                .toList();
        List<String> variables =
                series.stream().filter(name -> !others.contains(name)).toList();
        return new Analysis(within((Map<?, ?>) listed(analysis.keys(), TOP), (key, value) -> switch (key) {
            case "data" -> steps(listed(value, DATA), Method.class, List.of());
            case "model" -> steps(asStep(value), ModelSource.class, variables);
            case "identification" -> steps(value, Identification.class, variables);
            case "inference" -> steps(value, Inference.class, variables);
            case "outputs" ->
                steps(
                        value instanceof List<?> list
                                ? list.stream().map(Shorthand::asStep).toList()
                                : value,
                        Output.class,
                        variables);
            case "exports" -> steps(value, Exporter.class, variables);
            default -> value;
        }));
    }

    private static Object asStep(Object json) {
        return json instanceof String method ? Map.of("method", method) : json;
    }

    /** Expands every step in a tree. Methods of several kinds may share a name: the expected kind goes first. */
    private Object steps(Object json, Class<?> kind, List<String> variables) {
        if (json instanceof List<?> list) {
            return list.stream().map(item -> steps(item, kind, variables)).toList();
        }
        if (!(json instanceof Map<?, ?> keys)) {
            return json;
        }
        Optional<Method<?>> method = lease.offers().stream()
                .filter(offer -> offer.method().equals(keys.get("method")))
                .sorted(Comparator.comparing(offer ->
                        keys.containsKey("provider") && !offer.providers().contains(keys.get("provider"))))
                .<Method<?>>map(lease::service)
                .min(Comparator.comparing(service -> !kind.isInstance(service)));
        Map<?, ?> expanded =
                method.<Map<?, ?>>map(service -> step(keys, service, variables)).orElse(keys);
        return within(expanded, (key, value) -> steps(value, Method.class, variables));
    }

    private static Map<String, Object> step(Map<?, ?> keys, Method<?> method, List<String> variables) {
        Map<String, Object> schema = SCHEMAS.get(method.description().options());
        Map<String, Object> step = within(
                keys,
                (key, value) -> listed(
                        value, part(schema, key).or(() -> part(VIEW, key)).orElse(Map.of())));
        if (!variables.isEmpty()
                && schema.get("required") instanceof List<?> required
                && required.contains(VARIABLES)) {
            step.putIfAbsent(VARIABLES, variables);
        }
        return step;
    }

    private static Optional<Map<?, ?>> part(Map<?, ?> schema, String key) {
        Object part = schema.get("properties") instanceof Map<?, ?> properties
                ? properties.get(key)
                : schema.get("additionalProperties");
        return part instanceof Map<?, ?> known ? Optional.of(known) : Optional.empty();
    }

    private static Object listed(Object json, Map<?, ?> schema) {
        if (schema.get("anyOf") instanceof List<?> choices) {
            return choices.stream()
                    .map(choice -> (Map<?, ?>) choice)
                    .min(Comparator.<Map<?, ?>, Boolean>comparing(choice -> !fits(json, choice))
                            .thenComparing(choice -> !fits(List.of(), choice)))
                    .map(choice -> listed(json, choice))
                    .orElse(json);
        } else if (schema.get("items") instanceof Map<?, ?> item) {
            return json instanceof List<?> list
                    ? list.stream().map(entry -> listed(entry, item)).toList()
                    : json.equals(Double.NaN) ? json : List.of(listed(json, item));
        } else if (json instanceof Map<?, ?> keys) {
            return within(keys, (key, value) -> listed(value, part(schema, key).orElse(Map.of())));
        }
        // R writes an empty list for an empty object too.
        return json.equals(List.of()) && "object".equals(schema.get("type")) ? Map.of() : json;
    }

    /** Whether a value has the outer form that a schema wants. */
    private static boolean fits(Object json, Map<?, ?> schema) {
        if (schema.get("anyOf") instanceof List<?> choices) {
            return choices.stream().anyMatch(choice -> fits(json, (Map<?, ?>) choice));
        } else if (schema.get("enum") instanceof List<?> words) {
            return words.contains(json);
        }
        List<?> types = schema.get("type") instanceof List<?> several
                ? several
                : List.of(Objects.requireNonNullElse(schema.get("type"), ""));
        if (types.contains("")) {
            return !(json instanceof List);
        }
        return json instanceof Number
                ? types.contains("number") || types.contains("integer")
                : types.contains(
                        json instanceof List
                                ? "array"
                                : json instanceof Map ? "object" : json instanceof Boolean ? "boolean" : "string");
    }

    private static Map<String, Object> within(Map<?, ?> keys, BiFunction<String, Object, Object> change) {
        Map<String, Object> changed = new LinkedHashMap<>();
        keys.forEach((key, value) -> changed.put(key.toString(), change.apply(key.toString(), value)));
        return changed;
    }
}
