package org.svarkit.api.model;

import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Series;

/** A facet of a factor model: the equation of each series of its panel, in the series' own units. */
@Facet
public interface PanelSeries {

    /**
     * x_t = constant + Σ_m loadings_m·s_(t−m) + Σ_l ownLags_l·x_(t−l) + e_t, with an error that is independent of all others.
     *
     * @param values as the model read them, with NaN for gaps and for outliers that it left out
     * @param constant the intercept
     * @param loadings [lag from 0, state]; several lags for a series of a lower frequency
     * @param ownLags the coefficients on the series' own past, from lag 1
     * @param variance of the error e_t
     */
    record Equation(Series values, double constant, Matrix loadings, List<Double> ownLags, double variance) {
        /** Whether the series is published for quarters, among monthly ones. */
        public boolean isSlow() {
            return loadings.rows() > 1;
        }
    }

    /** The VAR of the states s_t, at the estimates of the model that has this facet. */
    LinearModel states(LinearModel model);

    /** One for each series of the panel. */
    List<Equation> equations();

    /** As {@link MeasuredSeries#joint}, with these series of the panel after the model's variables. */
    MeasuredSeries.Joint joint(LinearModel model, List<String> more);
}
