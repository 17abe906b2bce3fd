package org.svarkit.regimes.transition;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.simulation.Lanes;

/** Least squares on any stretch of the dates when they are sorted by the transition variable, from running cross products. */
final class Splits {
    private final int regressors;
    private final int size;
    private final double[][][] running;
    private final double[][] work;

    /** What the thresholds minimise. */
    enum Loss {
        /** T log det of the pooled covariance. */
        POOLED,
        /** The sum of T_m log det of each regime's. */
        SEPARATE,
        /** The sum of all squared residuals. */
        SQUARES
    }

    /** @param cuts the number of sorted dates below each threshold */
    record Best(int[] cuts, double loss) {}

    /**
     * The dates in ascending order of the transition variable.
     *
     * @param cuts where they may be cut: between different values, with at least {@code fewest} on each side
     */
    record Order(int[] rows, double[] sorted, int[] cuts, int fewest) {

        static Order of(double[] values, int fewest) {
            int[] rows = IntStream.range(0, values.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(t -> values[t]))
                    .mapToInt(t -> t)
                    .toArray();
            double[] sorted = Arrays.stream(rows).mapToDouble(t -> values[t]).toArray();
            // Sums of rounded data that are equal may differ in their last digits.
            double tie = 1e-11 * (sorted[sorted.length - 1] - sorted[0]);
            return new Order(
                    rows,
                    sorted,
                    IntStream.rangeClosed(fewest, values.length - fewest)
                            .filter(cut -> sorted[cut] > sorted[cut - 1] + tie)
                            .toArray(),
                    fewest);
        }
    }

    /** @param rows [date, regressors and then targets] */
    Splits(Matrix rows, int regressors, Order order) {
        int width = rows.columns();
        this.regressors = regressors;
        this.size = width - regressors;
        this.running = new double[rows.rows() + 1][][];
        this.work = new double[width][width];
        running[0] = new double[width][width];
        for (int place = 0; place < rows.rows(); place++) {
            double[] row = rows.row(order.rows()[place]);
            running[place + 1] = Dense.copy(running[place]);
            for (int i = 0; i < width; i++) {
                Dense.add(running[place + 1][i], row[i], row, i, width);
            }
        }
    }

    /** U'U of the sorted dates from one place up to another; NaN if their regressors are collinear. */
    private double[] squares(int from, int to) {
        int width = work.length;
        for (int i = 0; i < width; i++) {
            for (int j = i; j < width; j++) {
                work[i][j] = running[to][i][j] - running[from][i][j];
            }
        }
        for (int pivot = 0; pivot < regressors; pivot++) {
            double diagonal = work[pivot][pivot] > 1e-11 ? work[pivot][pivot] : Double.NaN;
            for (int i = pivot + 1; i < width; i++) {
                Dense.add(work[i], -work[pivot][i] / diagonal, work[pivot], i, width);
            }
        }
        double[] squares = new double[size * size];
        Arrays.setAll(
                squares,
                cell -> work[regressors + Math.min(cell / size, cell % size)][
                        regressors + Math.max(cell / size, cell % size)]);
        return squares;
    }

    private double scaledLogDeterminant(double[] squares, int dates) {
        return Cholesky.of(Matrix.adopt(size, size, squares))
                .map(factor -> dates * (factor.logDeterminant() - size * Math.log(dates)))
                .orElse(Double.NaN);
    }

    double loss(int[] cuts, Loss loss) {
        int dates = running.length - 1;
        double[] pooled = new double[size * size];
        double separate = 0;
        for (int m = 0; m <= cuts.length; m++) {
            int from = m == 0 ? 0 : cuts[m - 1];
            int to = m == cuts.length ? dates : cuts[m];
            double[] squares = squares(from, to);
            Lanes.add(1, squares, pooled);
            separate += loss == Loss.SEPARATE ? scaledLogDeterminant(squares, to - from) : 0;
        }
        return switch (loss) {
            case POOLED -> scaledLogDeterminant(pooled, dates);
            case SEPARATE -> separate;
            case SQUARES ->
                IntStream.range(0, size).mapToDouble(i -> pooled[i * size + i]).sum();
        };
    }

    /** Every admissible split into two or three regimes; the loss is infinite if there is none. */
    Best search(Order order, int regimes, Loss loss) {
        Best best = new Best(new int[0], Double.POSITIVE_INFINITY);
        for (int first : order.cuts()) {
            for (int second : regimes == 2 ? new int[] {Integer.MAX_VALUE} : order.cuts()) {
                if (second - first >= order.fewest()) {
                    int[] cuts = regimes == 2 ? new int[] {first} : new int[] {first, second};
                    double value = loss(cuts, loss);
                    best = value < best.loss() ? new Best(cuts, value) : best;
                }
            }
        }
        return best;
    }
}
