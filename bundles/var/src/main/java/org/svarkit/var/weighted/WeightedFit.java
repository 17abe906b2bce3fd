package org.svarkit.var.weighted;

import java.util.Arrays;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.LagRegression;

/** Least squares on whole rows, lags and terms included, each divided by a factor. */
final class WeightedFit {
    private WeightedFit() {}

    static LagRegression of(Sample sample, int lags, double[] factors) {
        ErrorScales scales = scales(factors);
        return new LagRegression(
                sample,
                lags,
                LeastSquares.of(
                        scales.divide(LagRegression.regressors(sample, lags)),
                        scales.divide(LagRegression.targets(sample))));
    }

    static ErrorScales scales(double[] factors) {
        return new ErrorScales(Arrays.stream(factors).boxed().toList());
    }
}
