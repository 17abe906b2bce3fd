package org.svarkit.api.model;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.Matrix;

/**
 * A facet of a model of factors: the map from its variables to the observed series. Responses and restrictions follow
 * it for every series that it lists, which may include the model's own variables; see {@link Sample#observing}.
 *
 * @param series the names of the observed series
 * @param matrix [series, variable], or [series, state] if there are states; in the series' own units
 * @param differences how often each series was differenced; its responses are summed as often, back to its level
 * @param ownLags [series, lag]: each series' coefficients on its own past, beside its loadings
 * @param states present if the factors outnumber their innovations
 */
@Facet
public record Loadings(
        List<String> series, Matrix matrix, List<Integer> differences, Matrix ownLags, Optional<States> states) {
    /**
     * Factors that outnumber their innovations, s_t = slopes · lags + impact · u_t. The model then has no lags, and its
     * variables are the innovations u_t.
     *
     * @param slopes [state, all states at lag 1, at lag 2 and so on]
     * @param impact [state, innovation]
     */
    public record States(Matrix slopes, Matrix impact) {}

    /** Copies the lists, and checks that each series has its rows. */
    public Loadings {
        series = List.copyOf(series);
        differences = List.copyOf(differences);
        if (series.size() != matrix.rows() || series.size() != differences.size() || series.size() != ownLags.rows()) {
            throw new IllegalArgumentException("the loadings need one row for each series");
        }
    }

    /** Series that are weighted sums of the current variables. */
    public Loadings(List<String> series, Matrix matrix) {
        this(series, matrix, Collections.nCopies(series.size(), 0), Matrix.zeros(series.size(), 0), Optional.empty());
    }
}
