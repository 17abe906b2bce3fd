package org.svarkit.api.model;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;

/**
 * A regressor that a model takes as given: a deterministic term, or an exogenous series at some lag.
 *
 * @param name as the results label its coefficient
 * @param series the exogenous series; empty for a deterministic term
 * @param lag of the exogenous series; 0 for a deterministic term
 * @param values the value at a row of the sample. Rows past the end serve forecasts, and give NaN if unknown.
 */
public record Term(String name, Optional<String> series, int lag, IntToDoubleFunction values) {
    /** The intercept. */
    public static final Term CONSTANT = deterministic("constant", row -> 1);

    private static final String EXCLUDED = "excluded ";

    /** A term from its value at each row of the sample, counted from 0 with the initial rows. */
    public static Term deterministic(String name, IntToDoubleFunction values) {
        return new Term(name, Optional.empty(), 0, values);
    }

    /** The dummy that takes one date, at this row of the sample, out of the likelihood. */
    public static Term excluding(Period date, int at) {
        return deterministic(EXCLUDED + date, row -> row == at ? 1 : 0);
    }

    /** Whether it is a dummy made by {@link #excluding}. */
    public boolean excludesDate() {
        return series.isEmpty() && name.startsWith(EXCLUDED);
    }

    /**
     * An exogenous series at a lag, which may be 0.
     *
     * @param firstRow the row of the series at which the sample starts
     */
    public static Term exogenous(Series series, int lag, int firstRow) {
        String name = lag == 0 ? series.name() : series.name() + "(-" + lag + ")";
        return new Term(name, Optional.of(series.name()), lag, row -> series.get(firstRow + row - lag));
    }
}
