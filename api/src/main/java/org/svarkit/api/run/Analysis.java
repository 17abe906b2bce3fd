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
 *
 * @param keys the top level of the file
 */
public record Analysis(Map<String, Object> keys) {
    /** The version of the analysis file. */
    public static final int FORMAT = 1;

    /** The analysis to start from, which has only its format. */
    public static final Analysis EMPTY = new Analysis(Map.of("format", FORMAT));

    /** Copies the tree, and turns steps, dates, paths and matrices into its plain values. */
    public Analysis {
        keys = Trees.copyMap(keys);
    }

    /** The value at a path. An entry of a list goes by its position or, if it is a step, by its name. */
    public Optional<Object> get(String path) {
        return Trees.get(keys, split(path));
    }

    /** The analysis with a value set at a path; objects on the way are made as needed. */
    public Analysis with(String path, Object value) {
        return set(path, Trees.copy(value));
    }

    /** The analysis without the key at a path, if it has one. */
    public Analysis without(String path) {
        return get(path).isPresent() ? set(path, null) : this;
    }

    /** The analysis with this model. */
    public Analysis model(Step step) {
        return with("model", step);
    }

    /** The analysis with this identification. */
    public Analysis identification(Step step) {
        return with("identification", step);
    }

    /** The analysis with this inference method. */
    public Analysis inference(Step step) {
        return with("inference", step);
    }

    /** The analysis with these outputs in place of any others. */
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
