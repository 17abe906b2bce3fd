package org.svarkit.statistical.criteria;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.Cancellation;
import org.svarkit.statistical.labels.CommonVolatility;

/** How far shocks, given as [shock][date], are from being independent. */
public enum DependenceMeasure {
    /** The sum of each shock's distance covariance with all the others, as a U-statistic (Matteson and Tsay 2017). */
    DISTANCE_COVARIANCE,
    /** The integrated squared distance of the empirical copula from that of independence (Genest, Quessy and Rémillard 2007). */
    CRAMER_VON_MISES;

    public double of(double[][] shocks) {
        return Arrays.stream(terms(shocks)).sum();
    }

    /** The terms whose sum the measure is. */
    double[] terms(double[][] shocks) {
        return this == DISTANCE_COVARIANCE
                ? distanceCovariances(shocks, IntStream.range(0, shocks.length).toArray())
                : new double[] {cramerVonMises(shocks)};
    }

    /** The same after two shocks were turned. That keeps the distances within the two, and so the other shocks' distance covariances. */
    double[] turnedTerms(double[][] shocks, double[] before, int first, int second) {
        if (this != DISTANCE_COVARIANCE) {
            return terms(shocks);
        }
        double[] two = distanceCovariances(shocks, new int[] {first, second});
        double[] terms = before.clone();
        terms[first] = two[0];
        terms[second] = two[1];
        return terms;
    }

    private static double[] distanceCovariances(double[][] shocks, int[] chosen) {
        int dates = shocks[0].length;
        DistanceSums[] sums =
                Arrays.stream(chosen).mapToObj(k -> new DistanceSums(shocks[k])).toArray(DistanceSums[]::new);
        double[] squares = new double[dates];
        for (int t = 1; t < dates; t++) {
            Arrays.fill(squares, 0, t, 0);
            for (double[] shock : shocks) {
                double now = shock[t];
                for (int s = 0; s < t; s++) {
                    squares[s] += (shock[s] - now) * (shock[s] - now);
                }
            }
            for (DistanceSums one : sums) {
                one.add(t, squares);
            }
            Cancellation.count((long) t * shocks.length);
        }
        return Arrays.stream(sums).mapToDouble(DistanceSums::covariance).toArray();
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
            Cancellation.count((long) t * shocks.length);
        }
        return sum;
    }
}
