package org.svarkit.forecasts.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.numerics.linear.Dense;

/** Jointly normal unknowns that come and go: the state of a Kalman filter that takes one observation at a time. */
final class JointNormal {

    /** A variance below this share of the one that an unknown started with is rounding. */
    private static final double ROUNDING = 1e-11;

    private double[] means = new double[0];
    private double[] firstVariances = new double[0];
    private double[][] covariance = new double[0][];
    private final BitSet used = new BitSet();

    /** A number plus a weighted sum of unknowns. */
    static final class Sum {
        private double constant;
        private int[] unknowns = new int[4];
        private double[] weights = new double[4];
        private int count;

        Sum(double constant) {
            this.constant = constant;
        }

        static Sum of(int unknown) {
            return new Sum(0).plus(1, unknown);
        }

        Sum plus(double weight, int unknown) {
            if (count == unknowns.length) {
                unknowns = Arrays.copyOf(unknowns, 2 * count);
                weights = Arrays.copyOf(weights, 2 * count);
            }
            unknowns[count] = unknown;
            weights[count++] = weight;
            return this;
        }

        Sum plus(double weight, Sum other) {
            if (weight != 0) {
                constant += weight * other.constant;
                for (int k = 0; k < other.count; k++) {
                    plus(weight * other.weights[k], other.unknowns[k]);
                }
            }
            return this;
        }

        /** Of the weights with these values of the unknowns. */
        double dot(double[] values) {
            double sum = 0;
            for (int k = 0; k < count; k++) {
                sum += weights[k] * values[unknowns[k]];
            }
            return sum;
        }
    }

    /** A new unknown: the sum, plus an independent error of this variance. */
    int add(Sum sum, double variance) {
        int unknown = used.nextClearBit(0);
        if (unknown == means.length) {
            grow();
        }
        double[] with = covariances(sum);
        means[unknown] = mean(sum);
        with[unknown] = sum.dot(with) + variance;
        firstVariances[unknown] = with[unknown];
        used.set(unknown);
        for (int other = 0; other < with.length; other++) {
            covariance[other][unknown] = with[other];
        }
        covariance[unknown] = with;
        return unknown;
    }

    private void grow() {
        int old = means.length;
        int size = Math.max(8, old + old / 2);
        means = Arrays.copyOf(means, size);
        firstVariances = Arrays.copyOf(firstVariances, size);
        double[][] before = covariance;
        covariance = new double[size][];
        Arrays.setAll(covariance, row -> row < old ? Arrays.copyOf(before[row], size) : new double[size]);
    }

    /** Frees the places of the unknowns in a sum. */
    void forget(Sum sum) {
        for (int k = 0; k < sum.count; k++) {
            int unknown = sum.unknowns[k];
            used.clear(unknown);
            Arrays.fill(covariance[unknown], 0);
            for (double[] row : covariance) {
                row[unknown] = 0;
            }
        }
    }

    /** Learns the value of the sum plus an independent error of this variance. */
    void observe(Sum sum, double variance, double value) {
        double[] with = covariances(sum);
        double total = sum.dot(with) + variance;
        double before = IntStream.range(0, sum.count)
                .mapToDouble(k -> sum.weights[k] * sum.weights[k] * firstVariances[sum.unknowns[k]])
                .sum();
        if (total > ROUNDING * before) {
            int size = used.length();
            Dense.add(means, (value - mean(sum)) / total, with, 0, size);
            for (int row = used.nextSetBit(0); row >= 0; row = used.nextSetBit(row + 1)) {
                Dense.add(covariance[row], -with[row] / total, with, 0, size);
            }
        }
    }

    double mean(Sum sum) {
        return sum.constant + sum.dot(means);
    }

    private double[] covariances(Sum sum) {
        double[] with = new double[means.length];
        for (int k = 0; k < sum.count; k++) {
            Dense.add(with, sum.weights[k], covariance[sum.unknowns[k]], 0, used.length());
        }
        return with;
    }

    /** The columns of a factor of the covariance, by Cholesky's method without the directions that have no variance left. */
    List<double[]> factor() {
        double[][] rest = Dense.copy(covariance);
        List<double[]> columns = new ArrayList<>();
        for (int pivot = used.nextSetBit(0); pivot >= 0; pivot = used.nextSetBit(pivot + 1)) {
            double deviation = Math.sqrt(rest[pivot][pivot]);
            if (rest[pivot][pivot] > ROUNDING * firstVariances[pivot]) {
                double[] column = Arrays.stream(rest[pivot])
                        .map(value -> value / deviation)
                        .toArray();
                for (int row = pivot + 1; row < used.length(); row++) {
                    Dense.add(rest[row], -column[row], column, 0, used.length());
                }
                columns.add(column);
            }
        }
        return columns;
    }
}
