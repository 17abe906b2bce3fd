package org.svarkit.statistical.criteria;

import java.util.Arrays;
import org.svarkit.api.Cancellation;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.statistical.labels.CommonVolatility;

/** How far shocks, given as [shock][date], are from being independent. */
public enum DependenceMeasure {
    /** The sum of each shock's distance covariance with all the others, as a U-statistic (Matteson and Tsay 2017). */
    DISTANCE_COVARIANCE,
    /** The integrated squared distance of the empirical copula from that of independence (Genest, Quessy and Rémillard 2007). */
    CRAMER_VON_MISES;

    public double of(double[][] shocks) {
        return this == DISTANCE_COVARIANCE ? distanceCovariance(shocks) : cramerVonMises(shocks);
    }

    private static double distanceCovariance(double[][] shocks) {
        int size = shocks.length;
        int dates = shocks[0].length;
        double[][] own = new double[size][dates];
        double[][] others = new double[size][dates];
        double[] squares = new double[dates];
        double[] near = new double[dates];
        double[] far = new double[dates];
        double products = 0;
        for (int t = 1; t < dates; t++) {
            Arrays.fill(squares, 0, t, 0);
            for (double[] shock : shocks) {
                double now = shock[t];
                for (int s = 0; s < t; s++) {
                    squares[s] += (shock[s] - now) * (shock[s] - now);
                }
            }
            for (int k = 0; k < size; k++) {
                distances(shocks[k], t, squares, near, far);
                Cancellation.count(near.length);
                products += 2 * accumulate(near, far, t, own[k], others[k]);
            }
        }
        double pairs = dates * (dates - 1.0);
        double sum = products / pairs + 2 * products / (pairs * (dates - 2));
        for (int k = 0; k < size; k++) {
            sum += Arrays.stream(own[k]).sum() * Arrays.stream(others[k]).sum() / (pairs * pairs)
                    - 2 * Subspaces.dot(own[k], others[k]) / (pairs * (dates - 2));
        }
        return sum;
    }

    /** From date t to the earlier ones, in one shock and in the others. It has no sums, so that it vectorises. */
    private static void distances(double[] shock, int t, double[] squares, double[] near, double[] far) {
        double now = shock[t];
        for (int s = 0; s < t; s++) {
            double gap = shock[s] - now;
            near[s] = Math.abs(gap);
            far[s] = Math.sqrt(Math.abs(squares[s] - gap * gap));
        }
    }

    private static double accumulate(double[] near, double[] far, int t, double[] own, double[] others) {
        double products = 0;
        double ownSum = 0;
        double otherSum = 0;
        for (int s = 0; s < t; s++) {
            products += near[s] * far[s];
            ownSum += near[s];
            otherSum += far[s];
            own[s] += near[s];
            others[s] += far[s];
        }
        own[t] += ownSum;
        others[t] += otherSum;
        return products;
    }

    /** Ranks are over T + 1. */
    private static double cramerVonMises(double[][] shocks) {
        int dates = shocks[0].length;
        double[][] above = Arrays.stream(shocks)
                .map(shock -> Arrays.stream(CommonVolatility.ranks(shock))
                        .map(rank -> 1 - rank / (dates + 1))
                        .toArray())
                .toArray(double[][]::new);
        double[] both = new double[dates];
        double sum = Math.pow(3, -shocks.length);
        for (int t = 0; t < dates; t++) {
            Arrays.fill(both, 0, t + 1, 1);
            double single = 1;
            for (double[] shares : above) {
                double now = shares[t];
                single *= now * (2 - now) / 2;
                for (int s = 0; s <= t; s++) {
                    both[s] *= Math.min(now, shares[s]);
                }
            }
            double pairs = both[t];
            for (int s = 0; s < t; s++) {
                pairs += 2 * both[s];
            }
            sum += (pairs / dates - 2 * single) / dates;
        }
        return sum;
    }
}
