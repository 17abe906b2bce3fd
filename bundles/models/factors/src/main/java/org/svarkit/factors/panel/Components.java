package org.svarkit.factors.panel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.lanes.LanePanel;
import org.svarkit.numerics.linear.Dense;

/**
 * The principal components of a complete panel (Kilian and Lütkepohl 2017, section 16.1.1).
 *
 * @param eigenvalues the components' variances, with the divisor T − 1
 * @param total the sum of all eigenvalues
 * @param factors [date, component]
 * @param loadings [series, component], orthonormal
 */
public record Components(double[] eigenvalues, double total, Matrix factors, Matrix loadings) {
    public static Components of(double[][] rows, int count) {
        LanePanel lanes = LanePanel.of(rows);
        double[][] covariance = lanes.covariance();
        Eigenpairs pairs = Eigenpairs.leading(covariance, count);
        return new Components(
                pairs.values(),
                IntStream.range(0, covariance.length)
                        .mapToDouble(i -> covariance[i][i])
                        .sum(),
                lanes.combine(pairs.vectors()),
                pairs.columns(covariance.length));
    }

    /** Of a panel that may have gaps, which these components fill. */
    public static Components of(StandardisedPanel panel, int count) {
        return of(Gaps.filled(panel.rows(), panel.size(), count), count);
    }

    public static double[] scales(double[][] covariance, boolean standardise) {
        double[] scales = new double[covariance.length];
        Arrays.setAll(scales, i -> standardise ? Math.sqrt(covariance[i][i]) : 1);
        return scales;
    }

    /** The components of some of the scaled series, whose positions ascend. Each vector holds a component's weights on all the unscaled ones. */
    public static Eigenpairs among(double[][] covariance, double[] scales, int[] series, int count) {
        double[] inverse = Arrays.stream(series).mapToDouble(i -> 1 / scales[i]).toArray();
        double[][] rows = new double[series.length][];
        Arrays.setAll(
                rows,
                i -> series[series.length - 1] == series.length - 1
                        ? covariance[series[i]]
                        : select(covariance[series[i]], series));
        Eigenpairs pairs = Eigenpairs.leading(vector -> scaledProduct(rows, inverse, vector), series.length, count);
        double[][] weights = new double[count][covariance.length];
        for (int k = 0; k < count; k++) {
            for (int i = 0; i < series.length; i++) {
                weights[k][series[i]] = pairs.vectors()[k][i] * inverse[i];
            }
        }
        return new Eigenpairs(pairs.values(), weights);
    }

    private static double[] select(double[] row, int[] series) {
        double[] selected = new double[series.length];
        for (int i = 0; i < series.length; i++) {
            selected[i] = row[series[i]];
        }
        return selected;
    }

    /** Scaling the vector before and after costs less than a scaled copy of the matrix. The rows may be longer than the vector. */
    private static double[] scaledProduct(double[][] rows, double[] inverse, double[] vector) {
        double[] scaled = new double[vector.length];
        for (int i = 0; i < vector.length; i++) {
            scaled[i] = vector[i] * inverse[i];
        }
        double[] product = new double[vector.length];
        Dense.addAll(product, scaled, rows, rows.length, 0, product.length);
        for (int i = 0; i < vector.length; i++) {
            product[i] *= inverse[i];
        }
        return product;
    }
}
