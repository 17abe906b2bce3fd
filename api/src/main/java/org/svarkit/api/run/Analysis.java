package org.svarkit.api.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;

/**
 * An analysis file in memory: names and options, never services. Immutable. Values are maps, lists, strings,
 * booleans, longs and doubles, with NaN for JSON's null. A path joins keys with dots: {@code inference.draws},
 * {@code outputs.responses.horizon}.
 */
public record Analysis(Map<String, Object> keys) {
    /** The version of the analysis file. */
    public static final int FORMAT = 1;

    public static final Analysis EMPTY = new Analysis(Map.of("format", FORMAT));

    public Analysis {
        keys = Trees.copyMap(keys);
    }

    public Optional<Object> get(String path) {
        return Trees.get(keys, split(path));
    }

    public Analysis with(String path, Object value) {
        return set(path, Trees.copy(value));
    }

    public Analysis without(String path) {
        return get(path).isPresent() ? set(path, null) : this;
    }

    public Analysis model(Step step) {
        return with("model", step);
    }

    public Analysis identification(Step step) {
        return with("identification", step);
    }

    public Analysis inference(Step step) {
        return with("inference", step);
    }

    public Analysis outputs(Step... steps) {
        return with("outputs", List.of(steps));
    }

    private Analysis set(String path, @Nullable Object value) {
        try {
            return new Analysis(Trees.copyMap((Map<?, ?>) Trees.set(keys, split(path), value)));
        } catch (InputException refusal) {
            throw refusal.under(path);
        }
    }

    private static List<String> split(String path) {
        return List.of(path.split("\\.", -1));
    }
}
