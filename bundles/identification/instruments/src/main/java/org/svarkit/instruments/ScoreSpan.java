package org.svarkit.instruments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Series;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Reweighting;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.uncertainty.RobustPerturbation;

/**
 * The robust distribution of a long sample in fewer directions. To first order, weights on the dates move the estimate and the residuals'
 * covariance with an instrument only through their sums with u_t⊗x_t, u_t·u_t' and u_t·z_t. An orthonormal basis of those series
 * therefore gives the same variances as one direction for each date.
 *
 * @param basis [direction][direction of the dates]
 */
record ScoreSpan(Perturbation byDate, double[][] basis) implements Perturbation {
    /** A series of which the earlier ones leave this share adds nothing. */
    private static final double ROUNDING = 1e-10;

    /** One direction for each date if that is hardly more, or if the estimator responds to weights in its own way. */
    static Perturbation of(LinearModel model, Series instrument, int hacLags) {
        Perturbation byDate = new RobustPerturbation(model, hacLags);
        int size = model.size();
        int count = size * (Coefficients.count(model.sample(), model.lags()) + size + 1) + 3;
        if (model.facet(Reweighting.class).isPresent() || 2 * count > byDate.directions()) {
            return byDate;
        }
        List<double[]> basis = new ArrayList<>();
        for (double[] score : scores(model.regression(), instrument)) {
            double[] direction = new double[byDate.directions()];
            for (int lag = 0; lag <= hacLags; lag++) {
                for (int t = 0; t < score.length; t++) {
                    direction[t + lag] += score[t];
                }
            }
            double before = Subspaces.length(direction);
            for (int pass = 0; pass < 2; pass++) {
                basis.forEach(earlier -> Dense.add(
                        direction, -Dense.dot(direction, earlier, direction.length), earlier, 0, direction.length));
            }
            Cancellation.count((long) basis.size() * direction.length);
            double length = Subspaces.length(direction);
            if (length > ROUNDING * before) {
                basis.add(
                        Arrays.stream(direction).map(weight -> weight / length).toArray());
            }
        }
        return new ScoreSpan(byDate, basis.toArray(double[][]::new));
    }

    private static List<double[]> scores(Regression regression, Series instrument) {
        double[] values = regression.beside(instrument);
        double mean = Arrays.stream(values).filter(Double::isFinite).average().orElse(0);
        double[] centred = Arrays.stream(values)
                .map(value -> Double.isNaN(value) ? 0 : value - mean)
                .toArray();
        List<double[]> scores = new ArrayList<>(List.of(
                Arrays.stream(values).map(value -> 1).toArray(),
                Arrays.stream(values).map(value -> Double.isNaN(value) ? 0 : 1).toArray(),
                centred));
        Matrix residuals = regression.residuals();
        Matrix factors = Stacks.beside(Stacks.column(centred), regression.regressors(), residuals);
        for (int i = 0; i < residuals.columns(); i++) {
            for (int j = 0; j < factors.columns() - residuals.columns() + i + 1; j++) {
                double[] product = factors.column(j);
                double[] residual = residuals.column(i);
                Arrays.setAll(product, t -> product[t] * residual[t]);
                scores.add(product);
            }
        }
        return scores;
    }

    @Override
    public int directions() {
        return basis.length;
    }

    @Override
    public LinearModel at(double[] z) {
        double[] weights = new double[byDate.directions()];
        Dense.addAll(weights, z, basis, basis.length, 0, weights.length);
        return byDate.at(weights);
    }
}
