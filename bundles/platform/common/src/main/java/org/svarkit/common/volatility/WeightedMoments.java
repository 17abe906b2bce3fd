package org.svarkit.common.volatility;

import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Products;

/** The normal equations of a regression whose dates have precisions of their own. */
public final class WeightedMoments {
    /** From this many regressors on, their cross product repays vector code. */
    private static final int MANY_REGRESSORS = 24;

    private WeightedMoments() {}

    /** The upper triangle of [X'WX X'y], from the columns of X; rows may be padded with zeros. */
    public static double[][] of(double[][] columns, double[] weights, double[] target) {
        return columns.length < MANY_REGRESSORS ? ofFew(columns, weights, target) : ofMany(columns, weights, target);
    }

    private static double[][] ofFew(double[][] columns, double[] weights, double[] target) {
        int count = columns.length;
        int dates = weights.length;
        double[][] system = new double[count][count + 1];
        double[] weighted = new double[dates];
        for (int j = 0; j < count; j++) {
            for (int t = 0; t < dates; t++) {
                weighted[t] = weights[t] * columns[j][t];
            }
            for (int k = j; k < count; k++) {
                system[j][k] = Dense.dot(weighted, columns[k], dates);
            }
            system[j][count] = Dense.dot(columns[j], target, dates);
        }
        return system;
    }

    private static double[][] ofMany(double[][] columns, double[] weights, double[] target) {
        int count = columns.length;
        int dates = weights.length;
        int width = Products.padded(count + 1);
        double[][] weighted = new double[dates][width];
        for (int t = 0; t < dates; t++) {
            for (int j = 0; j < count; j++) {
                weighted[t][j] = weights[t] * columns[j][t];
            }
            weighted[t][count] = target[t];
        }
        double[][] system = new double[count][width];
        for (int row = 0; row < count; row += Products.PADDING) {
            Products.add(
                    system,
                    columns,
                    weighted,
                    new Products.Span(row, Math.min(count, row + Products.PADDING)),
                    new Products.Span(0, dates),
                    new Products.Span(row, width));
        }
        return system;
    }
}
