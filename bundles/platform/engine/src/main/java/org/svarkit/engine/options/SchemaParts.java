package org.svarkit.engine.options;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.FactorEstimator;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.Prior;

/** Pieces of a JSON Schema. */
public final class SchemaParts {
    private SchemaParts() {}

    /** @param entries keys and values by turns */
    public static Map<String, Object> object(Object... entries) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < entries.length; i += 2) {
            object.put((String) entries[i], entries[i + 1]);
        }
        return object;
    }

    /** A step nested in another's options. */
    static Map<String, Object> nested(Class<?> kind) {
        return Set.of(
                                Estimator.class,
                                FactorEstimator.class,
                                NonlinearEstimator.class,
                                DirectEstimator.class,
                                ModelSource.class)
                        .contains(kind)
                ? step("Model")
                : Set.of(Identification.class, Inference.class, Output.class, Prior.class)
                                .contains(kind)
                        ? step(kind.getSimpleName())
                        : object("type", List.of("object", "string"));
    }

    /** In draft 7 a reference hides the keys beside it, such as a description. */
    public static Map<String, Object> step(String kind) {
        return object("allOf", List.of(object("$ref", "#/definitions/" + kind)));
    }
}
