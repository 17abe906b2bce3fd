package org.svarkit.engine.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.FactorEstimator;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.Prior;
import org.svarkit.engine.data.DataKeys;
import org.svarkit.engine.json.JsonTrees;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.options.SchemaParts;
import org.svarkit.engine.plan.AnalysisKeys;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.view.ViewOptions;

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
                "Model",
                steps(
                        lease,
                        List.of(
                                Estimator.class,
                                FactorEstimator.class,
                                NonlinearEstimator.class,
                                DirectEstimator.class)));
        Map<String, Object> data = withProperties(
                new RecordType(DataKeys.class).schema(), Map.of("reader", SchemaParts.step("DataReader")));
        Map<String, Object> schema =
                SchemaParts.object("$schema", "http://json-schema.org/draft-07/schema#", "title", "SvarKit analysis");
        schema.putAll(withProperties(
                new RecordType(AnalysisKeys.class).schema(),
                Map.of(
                        "$schema",
                        SchemaParts.object("type", "string", "description", "Where editors find this schema."),
                        "data",
                        data,
                        "model",
                        SchemaParts.step("Model"),
                        "identification",
                        SchemaParts.step("Identification"),
                        "inference",
                        SchemaParts.step("Inference"),
                        "outputs",
                        SchemaParts.object("type", "array", "items", SchemaParts.step("Output")),
                        "exports",
                        SchemaParts.object("type", "array", "items", SchemaParts.step("Exporter")))));
        schema.put("definitions", definitions);
        return JsonTrees.format(schema, true) + "\n";
    }

    /** Keys and values in turn. */
    /** A bare name, or an object whose {@code method} decides which keys it may have. */
    private static Map<String, Object> steps(Lease lease, List<Class<?>> kinds) {
        Map<String, List<Object>> byMethod = new TreeMap<>();
        for (Offer offer :
                kinds.stream().flatMap(kind -> lease.offers(kind).stream()).toList()) {
            byMethod.computeIfAbsent(offer.method(), method -> new ArrayList<>())
                    .add(BoundStep.guarded(offer, () -> {
                        Description<?> description = lease.service(offer).description();
                        Map<String, Object> common = SchemaParts.object(
                                "method",
                                SchemaParts.object("description", description.summary()),
                                "provider",
                                SchemaParts.object("enum", offer.providers()));
                        if (offer.is(Output.class)) {
                            common.put(
                                    "name",
                                    SchemaParts.object(
                                            "type",
                                            "string",
                                            "description",
                                            "The name under which the output is stored."));
                            List<String> own = new RecordType(description.options()).keys();
                            ((Map<?, ?>) ViewOptions.TYPE.schema().getOrDefault("properties", Map.of()))
                                    .forEach((key, value) -> {
                                        if (!own.contains(key)) {
                                            common.put(key.toString(), value);
                                        }
                                    });
                        }
                        Map<String, Object> form =
                                withProperties(new RecordType(description.options()).schema(), common);
                        if (offer.isCommon()) {
                            form.put("x-common", true);
                        }
                        return form;
                    }));
        }
        if (byMethod.isEmpty()) {
            return SchemaParts.object("not", SchemaParts.object());
        }
        Map<String, Object> names = SchemaParts.object("enum", List.copyOf(byMethod.keySet()));
        List<Object> cases = new ArrayList<>();
        byMethod.forEach((method, forms) -> cases.add(SchemaParts.object(
                "if",
                SchemaParts.object(
                        "properties",
                        SchemaParts.object("method", SchemaParts.object("const", method)),
                        "required",
                        List.of("method")),
                "then",
                forms.size() == 1 ? forms.get(0) : SchemaParts.object("anyOf", forms))));
        Map<String, Object> step =
                SchemaParts.object("type", "object", "properties", SchemaParts.object("method", names), "allOf", cases);
        if (!kinds.contains(DataReader.class)) {
            step.put("required", List.of("method"));
        }
        return SchemaParts.object("anyOf", List.of(names, step));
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
