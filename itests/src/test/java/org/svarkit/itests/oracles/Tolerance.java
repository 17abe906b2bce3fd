package org.svarkit.itests.oracles;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/**
 * How far two numbers may lie apart and count as the same.
 *
 * @param ofSize a share of the array's largest value
 * @param ofWidth a share of the width of the cell's first band, which allows for simulation error
 */
public record Tolerance(double ofSize, double ofWidth) {
    private static final double ROUNDING = 1e-9;

    public static Tolerance relative(double ofSize) {
        return new Tolerance(ofSize, 0);
    }

    /** As {@link #between}, but each cell must be among the other numbers. */
    public Optional<String> whole(Quantity first, Numbers others) {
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
        double floor = ofSize * Math.max(first.size(), second.size()) + ROUNDING;
        int worst = -1;
        double most = 1;
        for (int cell = 0; cell < cells.length; cell++) {
            if (cells[cell] >= 0) {
                double allowed = floor + ofWidth * Math.max(first.width(cell), second.width(cells[cell]));
                double excess = gap(first.values()[cell], second.values()[cells[cell]]) / allowed;
                if (excess > most) {
                    most = excess;
                    worst = cell;
                }
            }
        }
        return worst < 0
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "%.6g against %.6g%s",
                        first.values()[worst],
                        second.values()[cells[worst]],
                        first.axes().isEmpty() ? "" : " at " + first.labels(worst)));
    }

    private static double gap(double first, double second) {
        return Double.compare(first, second) == 0
                ? 0
                : Double.isNaN(first - second) ? Double.POSITIVE_INFINITY : Math.abs(first - second);
    }
}
