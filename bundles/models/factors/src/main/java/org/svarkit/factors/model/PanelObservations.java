package org.svarkit.factors.model;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.factors.panel.Vectors;

/**
 * A panel as the Kalman filter and EM read it, with zeros in its gaps.
 *
 * @param rows [date][series]
 * @param columns [series][date]
 * @param gapsAt for each date, the series that are missing
 * @param gapsOf for each series, the dates at which it is
 * @param squares each series' sum of squares
 */
record PanelObservations(double[][] rows, double[][] columns, int[][] gapsAt, int[][] gapsOf, double[] squares) {
    static PanelObservations of(double[][] given) {
        double[][] rows = Arrays.stream(given).map(Vectors::zeroFilled).toArray(double[][]::new);
        double[][] columns = Vectors.columns(rows, rows[0].length);
        return new PanelObservations(
                rows,
                columns,
                gaps(given),
                gaps(Vectors.columns(given, columns.length)),
                Arrays.stream(columns)
                        .mapToDouble(column -> Vectors.dot(column, column))
                        .toArray());
    }

    private static int[][] gaps(double[][] lines) {
        return Arrays.stream(lines).map(Vectors::gaps).toArray(int[][]::new);
    }

    /**
     * [Z'Z Z'x] over the dates at which a series has a value.
     *
     * @param regressors Z, [regressor][date]
     * @param products Z'Z over all dates
     */
    double[][] normalEquations(int series, double[][] regressors, Matrix products) {
        int size = regressors.length;
        double[][] system = new double[size][size + 1];
        for (int a = 0; a < size; a++) {
            for (int b = 0; b < size; b++) {
                system[a][b] = products.get(a, b);
                for (int t : gapsOf[series]) {
                    system[a][b] -= regressors[a][t] * regressors[b][t];
                }
            }
            system[a][size] = Vectors.dot(regressors[a], columns[series]);
        }
        return system;
    }

    int count(int series) {
        return rows.length - gapsOf[series].length;
    }
}
