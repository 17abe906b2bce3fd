package org.svarkit.regimes.transition;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.numerics.linear.Dense;

/** Least squares on the stretches into which thresholds cut the dates, when these are sorted by the transition variable. */
final class Splits {
    private final Matrix regressors;
    private final Order order;
    private final RecursiveResiduals upwards;
    private final RecursiveResiduals downwards;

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

    /** @param regressors orthonormal */
    Splits(Matrix regressors, Order order) {
        int[] rows = order.rows();
        this.regressors = regressors;
        this.order = order;
        upwards = new RecursiveResiduals(regressors, rows);
        downwards = new RecursiveResiduals(
                regressors,
                IntStream.range(0, rows.length)
                        .map(t -> rows[rows.length - 1 - t])
                        .toArray());
    }

    /** The upper triangle of the residual cross product of a stretch, which grows or shrinks at one end. */
    private static final class Stretch {
        private final RecursiveResiduals regression;
        private final double[][] residuals;
        private final double[][] squares;
        private int dates;

        Stretch(RecursiveResiduals regression, Matrix targets) {
            this.regression = regression;
            residuals = regression.of(targets);
            squares = new double[targets.columns()][targets.columns()];
        }

        Stretch resized(int wanted) {
            for (; dates < wanted; dates++) {
                add(1, residuals[dates]);
            }
            for (; dates > wanted; dates--) {
                add(-1, residuals[dates - 1]);
            }
            return this;
        }

        private void add(double sign, double[] residual) {
            for (int i = 0; i < residual.length; i++) {
                Dense.add(squares[i], sign * residual[i], residual, i, residual.length);
            }
        }
    }

    private Stretch stretch(Matrix targets, int from, int to) {
        return new Stretch(new RecursiveResiduals(regressors, Arrays.copyOfRange(order.rows(), from, to)), targets);
    }

    /** NaN if the regressors of a stretch are collinear. */
    private static double loss(Loss loss, Stretch... stretches) {
        int size = stretches[0].squares.length;
        double[][] pooled = new double[size][size];
        double separate = 0;
        int dates = 0;
        for (Stretch stretch : stretches) {
            if (!stretch.regression.determines(stretch.dates)) {
                return Double.NaN;
            }
            for (int i = 0; i < size; i++) {
                Dense.add(pooled[i], 1, stretch.squares[i], i, size);
            }
            dates += stretch.dates;
            separate += loss == Loss.SEPARATE ? scaledLogDeterminant(Dense.copy(stretch.squares), stretch.dates) : 0;
        }
        return switch (loss) {
            case POOLED -> scaledLogDeterminant(pooled, dates);
            case SEPARATE -> separate;
            case SQUARES ->
                IntStream.range(0, size).mapToDouble(i -> pooled[i][i]).sum();
        };
    }

    private static double scaledLogDeterminant(double[][] squares, int dates) {
        try {
            Dense.factor(squares);
        } catch (NoSolutionException singular) {
            return Double.NaN;
        }
        return dates * (2 * Dense.logDiagonal(squares, 0, squares.length) - squares.length * Math.log(dates));
    }

    /** At given cuts, of which there may be none. */
    double loss(Matrix targets, int[] cuts, Loss loss) {
        return loss(
                loss,
                IntStream.rangeClosed(0, cuts.length)
                        .mapToObj(m -> {
                            int from = m == 0 ? 0 : cuts[m - 1];
                            int to = m == cuts.length ? order.rows().length : cuts[m];
                            return (m == 0 ? new Stretch(upwards, targets) : stretch(targets, from, to))
                                    .resized(to - from);
                        })
                        .toArray(Stretch[]::new));
    }

    /** Every admissible split into two or three regimes; the loss is infinite if there is none. */
    Best search(Matrix targets, int regimes, Loss loss, RunContext context) {
        int dates = order.rows().length;
        int[] cuts = order.cuts();
        Stretch low = new Stretch(upwards, targets);
        Stretch high = new Stretch(downwards, targets);
        Best best = new Best(new int[0], Double.POSITIVE_INFINITY);
        for (int i = 0; i < cuts.length; i++) {
            int first = cuts[i];
            low.resized(first);
            if (regimes == 2) {
                double value = loss(loss, low, high.resized(dates - first));
                best = value < best.loss() ? new Best(new int[] {first}, value) : best;
            } else if (first + order.fewest() <= cuts[cuts.length - 1]) {
                context.checkCancelled();
                if (!context.isDraw()) {
                    context.progress("thresholds", i, cuts.length);
                }
                Stretch middle = stretch(targets, first, cuts[cuts.length - 1]);
                for (int second : cuts) {
                    double value = second - first < order.fewest()
                            ? Double.NaN
                            : loss(loss, low, middle.resized(second - first), high.resized(dates - second));
                    best = value < best.loss() ? new Best(new int[] {first, second}, value) : best;
                }
            }
        }
        if (regimes > 2 && !context.isDraw()) {
            context.progress("thresholds", cuts.length, cuts.length);
        }
        return best;
    }
}
