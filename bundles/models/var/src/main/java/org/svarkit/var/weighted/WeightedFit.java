package org.svarkit.var.weighted;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.LagRegression;

/** Least squares on whole rows, lags and terms included, each divided by a factor. */
final class WeightedFit {
    private WeightedFit() {}

    static LagRegression of(Sample sample, int lags, double[] factors) {
        return of(sample, lags, LagRegression.rawRegressors(sample, lags), LagRegression.rawTargets(sample), factors);
    }

    static LagRegression of(Sample sample, int lags, Matrix regressors, Matrix targets, double[] factors) {
        ErrorScales scales = new ErrorScales(Arrays.stream(factors).boxed().toList());
        return new LagRegression(sample, lags, LeastSquares.of(scales.divide(regressors), scales.divide(targets)));
    }
}
