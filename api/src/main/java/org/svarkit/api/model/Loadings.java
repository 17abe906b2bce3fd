package org.svarkit.api.model;

import java.util.List;
import org.svarkit.api.Matrix;

/**
 * A facet of a model of factors: the map from its variables to the observed series.
 *
 * @param matrix [series, variable], in the series' own units
 */
public record Loadings(List<String> series, Matrix matrix) {
    public Loadings {
        series = List.copyOf(series);
        if (series.size() != matrix.rows()) {
            throw new IllegalArgumentException("the loadings need one row for each series");
        }
    }
}
