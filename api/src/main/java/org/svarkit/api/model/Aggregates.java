package org.svarkit.api.model;

import java.util.List;
import java.util.Map;

/**
 * A facet of a model whose variables are seen only as sums over several dates.
 *
 * @param weights for each such variable, those of its current and earlier values in what is seen
 */
@Facet
public record Aggregates(Map<String, List<Double>> weights) {
    /** Every variable is seen as it is. */
    public static final Aggregates NONE = new Aggregates(Map.of());

    /** The weights of a variable, from the current date back; a single 1 if it is seen as it is. */
    public List<Double> of(String variable) {
        return weights.getOrDefault(variable, List.of(1.0));
    }
}
