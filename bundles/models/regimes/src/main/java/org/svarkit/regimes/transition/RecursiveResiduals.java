package org.svarkit.regimes.transition;

import org.svarkit.api.Matrix;

/**
 * Least squares on ever more dates, by Givens rotations. The outer products of the first t recursive residuals sum to the
 * residual cross product of the first t dates. The rotations depend on the regressors alone, so one set serves all draws of a test.
 */
final class RecursiveResiduals {
    /** For orthonormal regressors: a smaller squared pivot is rounding. */
    private static final double COLLINEAR = 1e-11;

    private final int[] dates;
    private final double[][] cosines;
    private final double[][] sines;
    private int fewest = Integer.MAX_VALUE;

    /** @param dates the rows of the regressors, in the order in which they are added */
    RecursiveResiduals(Matrix regressors, int[] dates) {
        int count = regressors.columns();
        this.dates = dates;
        cosines = new double[dates.length][count];
        sines = new double[dates.length][count];
        double[][] upper = new double[count][count];
        for (int t = 0; t < dates.length; t++) {
            double[] row = regressors.row(dates[t]);
            boolean fullRank = true;
            for (int j = 0; j < count; j++) {
                double squared = upper[j][j] * upper[j][j] + row[j] * row[j];
                double length = Math.sqrt(squared);
                // A length that underflows in its square would spoil the rotation.
                boolean rotates = squared > Double.MIN_NORMAL;
                cosines[t][j] = rotates ? upper[j][j] / length : 1;
                sines[t][j] = rotates ? row[j] / length : 0;
                rotate(cosines[t][j], sines[t][j], upper[j], row, j);
                fullRank &= squared > COLLINEAR;
            }
            fewest = fullRank ? Math.min(fewest, t + 1) : fewest;
        }
    }

    private static void rotate(double cosine, double sine, double[] kept, double[] row, int from) {
        for (int k = from; k < row.length; k++) {
            double old = kept[k];
            kept[k] = cosine * old + sine * row[k];
            row[k] = cosine * row[k] - sine * old;
        }
    }

    /** Whether the regressors of the first so many dates are linearly independent. */
    boolean determines(int count) {
        return count >= fewest;
    }

    /** [place in the order][target]. */
    double[][] of(Matrix targets) {
        double[][] fitted = new double[cosines[0].length][targets.columns()];
        double[][] residuals = new double[dates.length][];
        for (int t = 0; t < dates.length; t++) {
            residuals[t] = targets.row(dates[t]);
            for (int j = 0; j < fitted.length; j++) {
                rotate(cosines[t][j], sines[t][j], fitted[j], residuals[t], 0);
            }
        }
        return residuals;
    }
}
