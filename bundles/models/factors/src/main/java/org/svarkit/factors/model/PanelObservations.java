package org.svarkit.factors.model;

import java.util.Arrays;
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

    int count(int series) {
        return rows.length - gapsOf[series].length;
    }
}
