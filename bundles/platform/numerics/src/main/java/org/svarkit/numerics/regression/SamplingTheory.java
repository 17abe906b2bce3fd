package org.svarkit.numerics.regression;

import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;

/** @deprecated it has moved to {@link org.svarkit.numerics.uncertainty.SamplingTheory}. */
@Deprecated
public final class SamplingTheory {
    private SamplingTheory() {}

    /** As in {@link org.svarkit.numerics.uncertainty.SamplingTheory}. */
    public static Refit refit(LinearModel model) {
        return org.svarkit.numerics.uncertainty.SamplingTheory.refit(model);
    }

    /** As in {@link org.svarkit.numerics.uncertainty.SamplingTheory}. */
    public static Refit refit(LinearModel model, String key, String remedy) {
        return org.svarkit.numerics.uncertainty.SamplingTheory.refit(model, key, remedy);
    }

    /** As in {@link org.svarkit.numerics.uncertainty.SamplingTheory}. */
    public static CoefficientCovariance covariance(LinearModel model) {
        return org.svarkit.numerics.uncertainty.SamplingTheory.covariance(model);
    }
}
