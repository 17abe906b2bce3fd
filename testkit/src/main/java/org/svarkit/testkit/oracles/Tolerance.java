package org.svarkit.testkit.oracles;

import java.util.Arrays;
import java.util.Optional;

/**
 * How far two numbers may lie apart and count as the same.
 *
 * @param ofSize a share of the largest value of their kind in the array
 * @param ofWidth a share of the width of the cell's first band
 */
public record Tolerance(double ofSize, double ofWidth) {
    /** Numerical derivatives and optimisers have about this precision. */
    static final Tolerance EXACT = relative(1e-3);

    private static final double ROUNDING = 1e-6;

    public static Tolerance relative(double ofSize) {
        return new Tolerance(ofSize, 0);
    }

    /** As {@link #between}, but each cell must be among the other numbers. */
    public Optional<String> whole(Quantity first, ResultNumbers others) {
        Quantity second = others.byKey().get(first.key());
        if (second == null) {
            return Optional.of("is missing");
        }
        return Arrays.stream(first.cellsIn(second)).anyMatch(cell -> cell < 0)
                ? Optional.of("has lost labels")
                : between(first, second);
    }

    /** The worst of the cells that both have, in words, if it is beyond this tolerance. */
    Optional<String> between(Quantity first, Quantity second) {
        int[] cells = first.cellsIn(second);
        double[] sizes = first.sizes();
        int worst = -1;
        double most = 1;
        for (int cell = 0; cell < cells.length; cell++) {
            if (cells[cell] >= 0) {
                double excess = gap(first.values()[cell], second.values()[cells[cell]])
                        / allowed(sizes[cell], Math.max(first.width(cell), second.width(cells[cell])));
                if (excess > most) {
                    most = excess;
                    worst = cell;
                }
            }
        }
        return worst < 0
                ? Optional.empty()
                : Optional.of(first.contrast(worst, first.values()[worst], second.values()[cells[worst]]));
    }

    double allowed(double size, double width) {
        return ofSize * size + ofWidth * width + ROUNDING;
    }

    private static double gap(double first, double second) {
        if (Double.compare(first, second) == 0) {
            return 0;
        }
        return Double.isNaN(first - second) ? Double.POSITIVE_INFINITY : Math.abs(first - second);
    }
}
