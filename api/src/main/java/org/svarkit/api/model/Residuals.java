package org.svarkit.api.model;

import java.util.Arrays;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;

/** The residuals of a linear model, for all dates at once, in loops that the JIT turns into vector code. */
final class Residuals {
    private static final int AT_ONCE = 4;

    private Residuals() {}

    /** [fitted date, variable] */
    static Matrix of(Sample sample, Matrix slopes, Matrix termCoefficients) {
        int size = slopes.rows();
        int dates = sample.fittedRows();
        int terms = termCoefficients.columns();
        double[][] series = new double[size][];
        Arrays.setAll(series, sample.values()::column);
        double[][] fitted = new double[size][dates];
        double[][] regressors = new double[AT_ONCE][dates];
        double[] weights = new double[AT_ONCE];
        for (int first = 0; first < terms + slopes.columns(); first += AT_ONCE) {
            int count = Math.min(AT_ONCE, terms + slopes.columns() - first);
            for (int k = 0; k < AT_ONCE; k++) {
                int lagged = first + k - terms;
                if (k >= count) {
                    Arrays.fill(regressors[k], 0);
                } else if (lagged < 0) {
                    regressors[k] = sample.termValues().column(first + k);
                } else {
                    System.arraycopy(
                            series[lagged % size], sample.initialRows() - 1 - lagged / size, regressors[k], 0, dates);
                }
            }
            for (int i = 0; i < size; i++) {
                for (int k = 0; k < AT_ONCE; k++) {
                    int lagged = first + k - terms;
                    weights[k] =
                            k >= count ? 0 : lagged < 0 ? termCoefficients.get(i, first + k) : slopes.get(i, lagged);
                }
                add(fitted[i], weights, regressors);
            }
            Cancellation.count((long) AT_ONCE * size * dates);
        }
        double[] cells = new double[dates * size];
        for (int i = 0; i < size; i++) {
            for (int t = 0; t < dates; t++) {
                cells[t * size + i] = series[i][sample.initialRows() + t] - fitted[i][t];
            }
        }
        return Matrix.adopt(dates, size, cells);
    }

    private static void add(double[] target, double[] weights, double[][] sources) {
        double a = weights[0];
        double b = weights[1];
        double c = weights[2];
        double d = weights[3];
        double[] first = sources[0];
        double[] second = sources[1];
        double[] third = sources[2];
        double[] fourth = sources[3];
        for (int t = 0; t < target.length; t++) {
            target[t] = target[t] + a * first[t] + b * second[t] + c * third[t] + d * fourth[t];
        }
    }
}
