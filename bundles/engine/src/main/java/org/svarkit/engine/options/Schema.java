package org.svarkit.engine.options;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.FactorEstimator;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.Prior;
import org.svarkit.engine.data.DataKeys;
import org.svarkit.engine.json.JsonTrees;
import org.svarkit.engine.plan.AnalysisKeys;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Offer;

/** The JSON Schema (draft 7) of an analysis file, for the methods that are installed. */
public final class Schema {
    private Schema() {}

    public static String of(Lease lease) {
        Map<String, Object> definitions = new TreeMap<>();
        for (Class<?> kind : List.of(
                DataReader.class, Identification.class, Inference.class, Output.class, Exporter.class, Prior.class)) {
            definitions.put(kind.getSimpleName(), steps(lease, List.of(kind)));
        }
        definitions.put(
                "Model", steps(lease, List.of(Estimator.class, FactorEstimator.class, NonlinearEstimator.class)));
        Map<String, Object> data =
                withProperties(new RecordType(DataKeys.class).schema(), Map.of("reader", step("DataReader")));
        Map<String, Object> schema =
                object("$schema", "http://json-schema.org/draft-07/schema#", "title", "SvarKit analysis");
        schema.putAll(withProperties(
                new RecordType(AnalysisKeys.class).schema(),
                Map.of(
                        "$schema",
                        object("type", "string", "description", "Where editors find this schema."),
                        "data",
                        data,
                        "model",
                        step("Model"),
                        "identification",
                        step("Identification"),
                        "inference",
                        step("Inference"),
                        "outputs",
                        object("type", "array", "items", step("Output")),
                        "exports",
                        object("type", "array", "items", step("Exporter")))));
        schema.put("definitions", definitions);
        return JsonTrees.format(schema, true) + "\n";
    }

    /** Keys and values in turn. */
    static Map<String, Object> object(Object... entries) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < entries.length; i += 2) {
            object.put((String) entries[i], entries[i + 1]);
        }
        return object;
    }

    /** A step nested in another's options. */
    static Map<String, Object> nested(Class<?> kind) {
        return Set.of(Estimator.class, FactorEstimator.class, NonlinearEstimator.class, ModelSource.class)
                        .contains(kind)
                ? step("Model")
                : Set.of(Identification.class, Inference.class, Output.class, Prior.class)
                                .contains(kind)
                        ? step(kind.getSimpleName())
                        : object("type", List.of("object", "string"));
    }

    /** In draft 7 a reference hides the keys beside it, such as a description. */
    private static Map<String, Object> step(String kind) {
        return object("allOf", List.of(object("$ref", "#/definitions/" + kind)));
    }

    /** A bare name, or an object whose {@code method} decides which keys it may have. */
    private static Map<String, Object> steps(Lease lease, List<Class<?>> kinds) {
        Map<String, List<Object>> byMethod = new TreeMap<>();
        for (Offer offer :
                kinds.stream().flatMap(kind -> lease.offers(kind).stream()).toList()) {
            byMethod.computeIfAbsent(offer.method(), method -> new ArrayList<>())
                    .add(BoundStep.guarded(offer, () -> {
                        Description<?> description = lease.service(offer).description();
                        Map<String, Object> common = object(
                                "method",
                                object("description", description.summary()),
                                "provider",
                                object("enum", List.of(offer.provider())));
                        if (offer.is(Output.class)) {
                            common.put(
                                    "name",
                                    object(
                                            "type",
                                            "string",
                                            "description",
                                            "The name under which the output is stored."));
                        }
                        return withProperties(new RecordType(description.options()).schema(), common);
                    }));
        }
        if (byMethod.isEmpty()) {
            return object("not", object());
        }
        Map<String, Object> names = object("enum", List.copyOf(byMethod.keySet()));
        List<Object> cases = new ArrayList<>();
        byMethod.forEach((method, forms) -> cases.add(object(
                "if",
                object("properties", object("method", object("const", method)), "required", List.of("method")),
                "then",
                forms.size() == 1 ? forms.get(0) : object("anyOf", forms))));
        Map<String, Object> step = object("type", "object", "properties", object("method", names), "allOf", cases);
        if (!kinds.contains(DataReader.class)) {
            step.put("required", List.of("method"));
        }
        return object("anyOf", List.of(names, step));
    }

    /** Adds properties, keeping the descriptions of those that it replaces. */
    private static Map<String, Object> withProperties(Map<String, Object> schema, Map<String, Object> more) {
        Map<Object, Object> properties = new LinkedHashMap<>((Map<?, ?>) schema.getOrDefault("properties", Map.of()));
        new TreeMap<>(more)
                .forEach((key, value) -> properties.merge(key, value, (old, added) -> {
                    Map<Object, Object> merged = new LinkedHashMap<>((Map<?, ?>) old);
                    merged.putAll((Map<?, ?>) added);
                    return merged;
                }));
        schema.put("properties", properties);
        return schema;
    }
}
