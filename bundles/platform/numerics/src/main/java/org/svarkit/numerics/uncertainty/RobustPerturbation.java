package org.svarkit.numerics.uncertainty;

import java.util.Arrays;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Reweighting;
import org.svarkit.api.model.Sample;

/**
 * The limiting distribution of the coefficients, the covariance and the products of residuals with external series, under
 * errors of any shape and changing variance (White 1980; Kilian and Lütkepohl 2017, section 15.2.1). Each direction
 * gives one date a little more weight. With HAC lags it does so for a run of dates, which makes Bartlett's weights.
 */
public final class RobustPerturbation implements Perturbation {
    private final LinearModel model;
    private final int hacLags;
    private final Regression regression;
    private final Reweighting estimator;

    /** The distribution of this model's estimates, allowing for serial correlation up to so many lags; 0 gives White's. */
    public RobustPerturbation(LinearModel model, int hacLags) {
        this.model = model;
        this.hacLags = hacLags;
        this.regression = model.regression();
        this.estimator = model.facet(Reweighting.class).orElseGet(() -> Reweightings.efficient(model));
    }

    @Override
    public int directions() {
        return estimator.datesBefore() + regression.observations() + estimator.datesAfter() + hacLags;
    }

    @Override
    public LinearModel at(double[] z) {
        double[] weights = new double[directions() - hacLags];
        for (int t = 0; t < weights.length; t++) {
            for (int lag = 0; lag <= hacLags; lag++) {
                weights[t] += z[t + lag] / Math.sqrt(hacLags + 1.0);
            }
        }
        Sample sample = model.sample();
        double[] inSample =
                Arrays.copyOfRange(weights, estimator.datesBefore(), weights.length - estimator.datesAfter());
        Resample sides = regression.dated(
                new Resample(sample.initialValues(), regression.residuals(), side -> weigh(side, inSample)));
        return estimator.at(weights).on(sample.replicate(sample.values(), sides));
    }

    /** Scaling a series' deviations from its mean weighs its products with the residuals; the weights are centred on its own dates. */
    public static double[] weigh(double[] side, double[] weights) {
        double sum = 0;
        double sumOfWeights = 0;
        int present = 0;
        for (int t = 0; t < side.length; t++) {
            if (!Double.isNaN(side[t])) {
                sum += side[t];
                sumOfWeights += weights[t];
                present++;
            }
        }
        double[] weighted = new double[side.length];
        for (int t = 0; t < side.length; t++) {
            weighted[t] = side[t] + (side[t] - sum / present) * (weights[t] - sumOfWeights / present);
        }
        return weighted;
    }
}
