package org.svarkit.numerics.regression;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;

/**
 * The limiting distribution of the coefficients, the covariance and the products of residuals with side series, under
 * errors of any shape and changing variance (White 1980; Kilian and Lütkepohl 2017, section 15.2.1). Each direction
 * gives one date a little more weight. With HAC lags it does so for a run of dates, which makes Bartlett's weights.
 */
public final class RobustPerturbation implements Perturbation {
    private final LinearModel model;
    private final int hacLags;
    private final Matrix residuals;
    /** The estimate when each date has this much more weight. */
    private final Function<double[], LinearModel> reweighted;

    public RobustPerturbation(LinearModel model, int hacLags) {
        this.model = model;
        this.hacLags = hacLags;
        this.residuals = model.rawResiduals();
        CoefficientCovariance covariance = SamplingTheory.covariance(model);
        if (covariance instanceof RowPerturbation rows) {
            this.reweighted = weights ->
                    rows.reweighted(Algebra.centred(Stacks.column(weights)).toArray());
        } else {
            Matrix influence = influence(model, covariance);
            this.reweighted = weights -> moved(influence, weights);
        }
    }

    /** [date, coefficient]: each date's share of an efficient estimator's error, V · (Σ⁻¹u_t ⊗ z_t). */
    private static Matrix influence(LinearModel model, CoefficientCovariance covariance) {
        Matrix regressors = LagRegression.rawRegressors(model.sample(), model.lags());
        int count = regressors.columns();
        Matrix precise = Algebra.times(
                model.rawResiduals(), Cholesky.ofResiduals(model.covariance()).inverse());
        Matrix scores = Matrix.of(
                precise.rows(),
                model.size() * count,
                (t, cell) -> precise.get(t, cell / count) * regressors.get(t, cell % count));
        return Algebra.times(
                scores, covariance.among(IntStream.range(0, scores.columns()).toArray()));
    }

    private LinearModel moved(Matrix influence, double[] weights) {
        int size = model.size();
        double[] coefficients = Coefficients.of(model).toArray();
        double[] covariance = model.covariance().toArray();
        for (int t = 0; t < weights.length; t++) {
            for (int cell = 0; weights[t] != 0 && cell < coefficients.length; cell++) {
                coefficients[cell] += weights[t] * influence.get(t, cell);
            }
            for (int cell = 0; weights[t] != 0 && cell < covariance.length; cell++) {
                covariance[cell] += weights[t]
                        * (residuals.get(t, cell / size) * residuals.get(t, cell % size) / model.divisor()
                                - model.covariance().get(cell / size, cell % size) / weights.length);
            }
        }
        return Coefficients.replace(
                model,
                Matrix.adopt(size, coefficients.length / size, coefficients),
                Matrix.adopt(size, size, covariance));
    }

    @Override
    public int directions() {
        return residuals.rows() + hacLags;
    }

    @Override
    public LinearModel at(double[] z) {
        double[] weights = new double[residuals.rows()];
        for (int t = 0; t < weights.length; t++) {
            for (int lag = 0; lag <= hacLags; lag++) {
                weights[t] += z[t + lag] / Math.sqrt(hacLags + 1.0);
            }
        }
        Sample sample = model.sample();
        Sample weighted = sample.replicate(
                sample.values(),
                new Resample(
                        sample.values().block(0, 0, sample.initialRows(), model.size()),
                        residuals,
                        side -> weigh(side, weights)));
        return reweighted.apply(weights).on(weighted);
    }

    /** Scaling a series' deviations from its mean weighs its products with the residuals; the weights are centred on its own dates. */
    private static double[] weigh(double[] side, double[] weights) {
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
