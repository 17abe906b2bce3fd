package org.svarkit.timevarying.volatility;

import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.Sample;
import org.svarkit.common.volatility.RecursiveVolatility;
import org.svarkit.common.volatility.VolatilityPrior;
import org.svarkit.numerics.regression.Regressors;
import org.svarkit.numerics.sampling.NormalOptions;
import org.svarkit.numerics.sampling.Pilot;

/** The options that the VARs with constant coefficients and stochastic volatility share. */
public record VolatilityOptions(
        @Option(value = "", inline = true) Regressors regressors,

        @Option(value = "The number of lags.", min = 1, max = 1000)
        int lags,

        @Option(value = "", inline = true) NormalOptions coefficients,

        @Option(value = RecursiveVolatility.LINK_VARIANCE, byDefault = "10", min = 1e-20, max = 1e12)
        double linkVariance,

        @Option(value = "", inline = true) VolatilityPrior volatility,
        @Option(value = "", inline = true) Pilot pilot) {
    Sample sample(Dataset data) {
        return regressors.design().sample(data, lags);
    }
}
