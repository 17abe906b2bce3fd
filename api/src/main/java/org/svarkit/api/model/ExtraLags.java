package org.svarkit.api.model;

import org.svarkit.api.Matrix;

/**
 * A facet of a lag-augmented model: its last lags are estimated, but are neither tested nor used in responses (Kilian
 * and Lütkepohl 2017, section 2.3.5).
 *
 * @param count how many of the model's last lags are extra
 */
@Facet
public record ExtraLags(int count) {

    /** The lags of a model that tests and responses use. */
    public static int usedLags(LinearModel model) {
        return model.lags() - model.facet(ExtraLags.class).map(ExtraLags::count).orElse(0);
    }

    /** [A_1 … A_p] without the extra lags. */
    public static Matrix usedSlopes(LinearModel model) {
        int columns = model.size() * usedLags(model);
        return columns == model.slopes().columns()
                ? model.slopes()
                : model.slopes().block(0, 0, model.size(), columns);
    }

    /** The model without its extra lags, as responses see it. Its residuals are not those of the fit. */
    public static LinearModel dropped(LinearModel model) {
        return usedLags(model) == model.lags()
                ? model
                : model.withEstimates(usedSlopes(model), model.termCoefficients(), model.covariance())
                        .with(ExtraLags.class, new ExtraLags(0));
    }
}
