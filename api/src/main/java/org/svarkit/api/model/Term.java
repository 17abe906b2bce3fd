package org.svarkit.api.model;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.svarkit.api.data.Series;

/**
 * A regressor that a model takes as given: a deterministic term, or an exogenous series at some lag.
 *
 * @param series the exogenous series; empty for a deterministic term
 * @param values the value at a row of the sample. Rows past the end serve forecasts, and give NaN if unknown.
 */
public record Term(String name, Optional<String> series, int lag, IntToDoubleFunction values) {
    public static final Term CONSTANT = deterministic("constant", row -> 1);

    public static Term deterministic(String name, IntToDoubleFunction values) {
        return new Term(name, Optional.empty(), 0, values);
    }

    /** @param firstRow the row of the series at which the sample starts */
    public static Term exogenous(Series series, int lag, int firstRow) {
        String name = lag == 0 ? series.name() : series.name() + "(-" + lag + ")";
        return new Term(name, Optional.of(series.name()), lag, row -> series.get(firstRow + row - lag));
    }
}
