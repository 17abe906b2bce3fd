package org.svarkit.panels;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Dense;

/** Least squares on a subset of regressors, which enter and leave one at a time by the sweep operator (Goodnight 1979). */
final class StepwiseRegression {
    /** A regressor of which the others leave a smaller share is collinear with them. */
    private static final double LEAST_SHARE = 1e-8;

    /** The correlations of the regressors and, last, the target, swept on those that have entered. */
    private final double[][] swept;

    private final boolean[] entered;
    private final int count;
    private final int dates;
    private int size;

    /** @param correlations of the {@code count} regressors first, and of the target among what follows */
    StepwiseRegression(double[][] correlations, int count, int target, int dates) {
        this.count = count;
        this.dates = dates;
        entered = new boolean[count];
        swept = Dense.rows(Matrix.of(
                count + 1, count + 1, (i, j) -> correlations[i == count ? target : i][j == count ? target : j]));
    }

    /** The slopes at a local minimum of T·log(RSS) + cost·size, starting from the regressors with a slope other than zero. */
    double[] from(double[] slopes, double cost) {
        IntStream.range(0, count)
                .filter(j -> slopes[j] != 0)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -Math.abs(slopes[j])))
                .forEachOrdered(j -> {
                    if (mayMove(j)) {
                        sweep(j);
                    }
                });
        IntToDoubleFunction change =
                j -> dates * Math.log1p(-swept[j][count] * swept[j][count] / swept[j][j] / swept[count][count])
                        + (entered[j] ? -cost : cost);
        while (true) {
            Optional<Integer> best = IntStream.range(0, count)
                    .filter(j -> mayMove(j) && change.applyAsDouble(j) < -1e-6)
                    .boxed()
                    .min(Comparator.comparingDouble(change::applyAsDouble));
            if (best.isEmpty()) {
                return IntStream.range(0, count)
                        .mapToDouble(j -> entered[j] ? swept[j][count] : 0)
                        .toArray();
            }
            sweep(best.get());
        }
    }

    /** Beyond a third of the dates, further regressors would enter by fitting the noise. */
    private boolean mayMove(int regressor) {
        return entered[regressor] || (swept[regressor][regressor] > LEAST_SHARE && 3 * size < dates);
    }

    private void sweep(int pivot) {
        Cancellation.count((long) count * count);
        double[] row = swept[pivot].clone();
        double sign = entered[pivot] ? -1 : 1;
        for (int i = 0; i <= count; i++) {
            Dense.add(swept[i], -row[i] / row[pivot], row, 0, count + 1);
        }
        for (int i = 0; i <= count; i++) {
            swept[i][pivot] = sign * row[i] / row[pivot];
            swept[pivot][i] = swept[i][pivot];
        }
        swept[pivot][pivot] = -1 / row[pivot];
        entered[pivot] = !entered[pivot];
        size += entered[pivot] ? 1 : -1;
    }
}
