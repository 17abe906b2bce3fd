package org.svarkit.api.run;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A method by name, with its options as in an analysis file: {@code Step.of("var").with("lags", 4)}. Immutable.
 *
 * @param keys {@code method}, and the options
 */
public record Step(Map<String, Object> keys) {
    /** Copies the tree. */
    public Step {
        keys = Trees.copyMap(keys);
    }

    /** A method with all options at their defaults. */
    public static Step of(String method) {
        return new Step(Map.of("method", method));
    }

    /**
     * The step with one option set.
     *
     * @param value a number, word, truth value, date, matrix, step, or a list or map of those
     */
    public Step with(String key, Object value) {
        Map<String, Object> more = new LinkedHashMap<>(keys);
        more.put(key, value);
        return new Step(more);
    }
}
