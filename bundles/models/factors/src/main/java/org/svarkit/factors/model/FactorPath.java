package org.svarkit.factors.model;

import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.sampling.BandedNormal;

/** Draws the factors at all dates at once, from their banded precision (Chan and Jeliazkov 2009). Holds working storage for one thread. */
final class FactorPath {
    private final PanelObservations panel;
    private final int factors;
    private final int lags;
    private final BandedNormal normal;

    FactorPath(PanelObservations panel, int factors, int lags) {
        this.panel = panel;
        this.factors = factors;
        this.lags = lags;
        normal = new BandedNormal(panel.rows().length * factors, (lags + 1) * factors - 1);
    }

    /** Writes [date, factor] into the first cells of the target. */
    void draw(FactorState given, double[] target, RandomGenerator random) {
        Sample sample = given.var().sample();
        Matrix values = sample.values();
        Matrix known = Matrix.of(values.rows(), values.columns(), (t, j) -> j < factors ? 0 : values.get(t, j));
        for (int cell = 0; cell < sample.initialRows() * factors; cell++) {
            normal.addPrecision(cell, cell, 1 / FactorChain.INITIAL_VARIANCE);
        }
        addTransitions(given.var().on(sample.withValues(known)));
        addMeasurements(given, known);
        normal.draw(target, 0, random);
    }

    /** The VAR's error is u_t = H·(f_(t−p), …, f_t) + r_t, where r_t is its residual with the factors set to 0. */
    private void addTransitions(LinearModel withoutFactors) {
        int width = (lags + 1) * factors;
        int size = withoutFactors.size();
        Matrix weights = Matrix.of(
                size,
                width,
                (i, j) -> j / factors == lags
                        ? (i == j % factors ? 1 : 0)
                        : -withoutFactors.slopes().get(i, (lags - 1 - j / factors) * size + j % factors));
        Matrix weighted =
                Algebra.times(Cholesky.ofResiduals(withoutFactors.covariance()).inverse(), weights);
        double[][] precision = Dense.rows(Algebra.crossProduct(weights, weighted));
        Matrix linear = Algebra.times(withoutFactors.rawResiduals(), weighted);
        for (int t = 0; t < linear.rows(); t++) {
            int first = (withoutFactors.sample().initialRows() + t - lags) * factors;
            for (int a = 0; a < width; a++) {
                normal.addLinear(first + a, -linear.get(t, a));
                for (int b = 0; b <= a; b++) {
                    normal.addPrecision(first + a, first + b, precision[a][b]);
                }
            }
        }
    }

    private void addMeasurements(FactorState given, Matrix known) {
        double[][] loadings = given.loadings();
        double[][] weighted =
                Dense.rows(Matrix.of(factors, loadings.length, (k, i) -> loadings[i][k] / given.variances()[i]));
        double[][] whole = Dense.rows(Algebra.times(Matrix.ofRows(weighted), Matrix.ofRows(loadings)));
        for (int t = 0; t < known.rows(); t++) {
            double[] observed = known.row(t);
            for (int k = 0; k < factors; k++) {
                double[] row = whole[k].clone();
                for (int i : panel.gapsAt()[t]) {
                    Dense.add(row, -weighted[k][i], loadings[i], 0, row.length);
                }
                normal.addLinear(
                        t * factors + k, Vectors.dot(weighted[k], panel.rows()[t]) - Vectors.dot(row, observed));
                for (int other = 0; other <= k; other++) {
                    normal.addPrecision(t * factors + k, t * factors + other, row[other]);
                }
            }
        }
    }
}
