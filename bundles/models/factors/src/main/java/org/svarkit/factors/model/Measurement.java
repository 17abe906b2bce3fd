package org.svarkit.factors.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;

/**
 * How the scaled series follow from the model's centred variables: A(L)x_t = Λy_t + e_t.
 *
 * @param loadings [series, variable]
 * @param ownLags [series, lag]
 */
record Measurement(Matrix loadings, Matrix ownLags, Aggregation aggregation) {
    Measurement(Matrix loadings) {
        this(loadings, Matrix.zeros(loadings.rows(), 0), Aggregation.NONE);
    }

    /** By least squares, series by series. Each is [date], with NaN for a gap, which as a lag counts as zero. */
    static Measurement regress(double[][] series, Matrix variables, int lags) {
        Matrix centred = Algebra.centred(variables);
        List<double[]> common = new ArrayList<>(List.of(Dense.rows(centred.transpose())));
        double[] ones = new double[variables.rows()];
        Arrays.fill(ones, 1);
        common.add(ones);
        Matrix all = Stacks.rows(
                Arrays.stream(series)
                        .map(one -> {
                            List<double[]> regressors = new ArrayList<>(common);
                            regressors.addAll(Vectors.lags(one, lags));
                            return Vectors.regress(one, regressors);
                        })
                        .toList(),
                common.size() + lags);
        return new Measurement(
                all.block(0, 0, series.length, variables.columns()),
                all.block(0, common.size(), series.length, lags),
                Aggregation.NONE);
    }

    int size() {
        return loadings.rows();
    }

    Measurement withLoadings(Matrix others) {
        return new Measurement(others, ownLags, aggregation);
    }

    /** Adds Λy_t to each row's first cells, then the own lags: the panel that these idiosyncratic errors give. */
    double[][] generate(Matrix variables, double[][] errors) {
        Matrix centred = Algebra.centred(variables);
        Matrix summed = aggregation.summed(centred);
        double[][] monthly = Dense.rows(loadings.transpose());
        Arrays.stream(monthly).forEach(row -> aggregation.quarterly().forEach(i -> row[i] = 0));
        int[] quarterly = aggregation.quarterly().stream().mapToInt(i -> i).toArray();
        double[][] coefficients = Dense.rows(ownLags.transpose());
        for (int t = 0; t < errors.length; t++) {
            double[] row = errors[t];
            Dense.addAll(row, centred.row(t), monthly, monthly.length, 0, size());
            for (int i : quarterly) {
                row[i] += Vectors.dot(loadings.row(i), summed.row(t));
            }
            for (int lag = 1; lag <= Math.min(t, coefficients.length); lag++) {
                for (int i = 0; i < size(); i++) {
                    row[i] += coefficients[lag - 1][i] * errors[t - lag][i];
                }
            }
        }
        return errors;
    }

    /** The series without their idiosyncratic errors, [date, series]. */
    Matrix common(Matrix variables) {
        return Matrix.ofRows(generate(variables, new double[variables.rows()][size()]));
    }

    /** e_t as [series][date], with NaN at the gaps. */
    double[][] residuals(double[][] rows, Matrix variables) {
        Matrix fitted = new Measurement(loadings, Matrix.zeros(size(), 0), aggregation).common(variables);
        double[][] series = Vectors.columns(rows, size());
        for (int i = 0; i < size(); i++) {
            List<double[]> lags = Vectors.lags(series[i], ownLags.columns());
            Dense.add(series[i], -1, fitted.column(i), 0, rows.length);
            for (int lag = 0; lag < lags.size(); lag++) {
                Dense.add(series[i], -ownLags.get(i, lag), lags.get(lag), 0, rows.length);
            }
        }
        return series;
    }
}
