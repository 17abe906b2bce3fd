package org.svarkit.factors.panel;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.lanes.LanePanel;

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

    /** The components of some of the scaled series. Each vector holds a component's weights on all the unscaled ones. */
    public static Eigenpairs among(double[][] covariance, double[] scales, int[] series, int count) {
        double[] inverse = Arrays.stream(series).mapToDouble(i -> 1 / scales[i]).toArray();
        double[][] rows = new double[series.length][];
        Arrays.setAll(rows, i -> covariance[series[i]]);
        Eigenpairs pairs =
                Eigenpairs.leading(vector -> scaledProduct(rows, series, inverse, vector), series.length, count);
        double[][] weights = new double[count][covariance.length];
        for (int k = 0; k < count; k++) {
            for (int i = 0; i < series.length; i++) {
                weights[k][series[i]] = pairs.vectors()[k][i] * inverse[i];
            }
        }
        return new Eigenpairs(pairs.values(), weights);
    }

    /** Scaling the vector before and after costs less than a scaled copy of the matrix. */
    private static double[] scaledProduct(double[][] rows, int[] series, double[] inverse, double[] vector) {
        double[] scaled = new double[series.length];
        for (int i = 0; i < series.length; i++) {
            scaled[i] = vector[i] * inverse[i];
        }
        double[] all = Vectors.weightedSum(rows, scaled);
        for (int i = 0; i < series.length; i++) {
            scaled[i] = all[series[i]] * inverse[i];
        }
        return scaled;
    }
}
