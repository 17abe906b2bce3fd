package org.svarkit.statistical.criteria;

import java.util.Arrays;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;

/** The sums over pairs of dates behind one shock's distance covariance with the others. All are kept by date, so that the loops vectorise. */
final class DistanceSums {
    private final double[] shock;
    private final double[] far;
    private final double[] ones;
    private final double[] products;

    /** For each date, the sum of its distances to all dates in the other shocks. */
    private final double[] others;

    DistanceSums(double[] shock) {
        this.shock = shock;
        far = new double[shock.length];
        ones = new double[shock.length];
        Arrays.fill(ones, 1);
        products = new double[shock.length];
        others = new double[shock.length];
    }

    /** @param squares the squared distances in all shocks, from date t to the earlier ones */
    void add(int t, double[] squares) {
        double now = shock[t];
        for (int s = 0; s < t; s++) {
            double gap = shock[s] - now;
            far[s] = Math.sqrt(Math.abs(squares[s] - gap * gap));
        }
        for (int s = 0; s < t; s++) {
            products[s] += Math.abs(shock[s] - now) * far[s];
        }
        Dense.add(others, 1, far, 0, t);
        others[t] += Dense.dot(far, ones, t);
    }

    /** As a U-statistic. */
    double covariance() {
        int dates = shock.length;
        double[] own = ownSums();
        double pairs = dates * (dates - 1.0);
        double sum = 2 * Arrays.stream(products).sum();
        return sum / pairs
                + 2 * (sum - Subspaces.dot(own, others)) / (pairs * (dates - 2))
                + Arrays.stream(own).sum() * Arrays.stream(others).sum() / (pairs * pairs);
    }

    /** Σ_s |w_s − w_t| for each date, from the sums of the sorted values. */
    private double[] ownSums() {
        double[] sorted = shock.clone();
        Arrays.sort(sorted);
        double[] below = new double[sorted.length + 1];
        for (int rank = 0; rank < sorted.length; rank++) {
            below[rank + 1] = below[rank] + sorted[rank];
        }
        return Arrays.stream(shock)
                .map(value -> {
                    int rank = Arrays.binarySearch(sorted, value);
                    return value * (2 * rank - sorted.length) + below[sorted.length] - 2 * below[rank];
                })
                .toArray();
    }
}
