package org.svarkit.var;

import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.lanes.LaneBatch;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;

/** Fits the same VAR to other samples: by QR one at a time, by the lane kernels in batches. */
record VarRefit(int lags, Divisor divisor) implements Refit {

    @Override
    public LinearModel fit(Sample sample) {
        return model(LagRegression.of(sample, lags));
    }

    @Override
    public Batch batch(LinearModel generator) {
        return new LaneBatch(generator, lags, divisor.of(generator.sample(), lags), this);
    }

    LinearModel model(LagRegression regression) {
        return regression.model(divisor.of(regression.sample(), lags)).with(Refit.class, this);
    }

    @Override
    public LinearModel fitWithErrors(Sample sample) {
        LagRegression regression = LagRegression.of(sample, lags);
        LinearModel model = model(regression);
        return model.with(CoefficientCovariance.class, new KroneckerCovariance(regression.fit(), model.covariance()));
    }
}
