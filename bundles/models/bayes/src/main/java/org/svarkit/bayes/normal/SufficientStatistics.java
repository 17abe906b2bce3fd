package org.svarkit.bayes.normal;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;

/** What a VAR's likelihood needs of the data. */
public final class SufficientStatistics {
    private final double[][] rows;
    private final int regressors;
    private final int observations;
    private final double[][] moments;

    /** @param rows [X Y], or any rows with the same cross product */
    public SufficientStatistics(double[][] rows, int regressors, int size, int observations) {
        this.rows = rows;
        this.regressors = regressors;
        this.observations = observations;
        moments = new double[regressors + size][regressors + size];
        double[] factors = new double[rows.length];
        for (int j = 0; j < moments.length; j++) {
            for (int t = 0; t < rows.length; t++) {
                factors[t] = rows[t][j];
            }
            Dense.addAll(moments[j], factors, rows, rows.length, 0, moments.length);
        }
    }

    static SufficientStatistics of(Sample sample, int lags) {
        return new SufficientStatistics(
                NormalWishart.compressed(NormalWishart.rows(sample, lags)),
                Coefficients.count(sample, lags),
                sample.variables().size(),
                sample.fittedRows());
    }

    /** Of the data less these means. The first regressor must be the constant, and the only term. */
    SufficientStatistics less(double[] means) {
        double[][] centred = Dense.copy(rows);
        for (double[] row : centred) {
            for (int j = 1; j < row.length; j++) {
                row[j] -= row[0] * means[(j - 1) % means.length];
            }
        }
        return new SufficientStatistics(centred, regressors, means.length, observations);
    }

    int regressors() {
        return regressors;
    }

    int size() {
        return moments.length - regressors;
    }

    int observations() {
        return observations;
    }

    /** A row of [X Y]'[X Y], not to be changed. */
    double[] moments(int column) {
        return moments[column];
    }

    /** X'(y − Xb) for one equation. */
    double[] score(int equation, double[] coefficients) {
        double[] score = Arrays.copyOf(moments[regressors + equation], regressors);
        Dense.addAll(
                score, Arrays.stream(coefficients).map(value -> -value).toArray(), moments, regressors, 0, regressors);
        return score;
    }

    /** U'U. */
    public Matrix residualCrossProduct(double[][] coefficients) {
        Matrix residuals = Matrix.of(rows.length, coefficients.length, (t, i) -> {
            double residual = rows[t][regressors + i];
            for (int j = 0; j < regressors; j++) {
                residual -= rows[t][j] * coefficients[i][j];
            }
            return residual;
        });
        return Algebra.crossProduct(residuals, residuals);
    }
}
