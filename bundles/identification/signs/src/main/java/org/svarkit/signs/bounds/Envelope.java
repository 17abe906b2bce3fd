package org.svarkit.signs.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The least and the greatest value of each statistic among the models seen so far.
 *
 * @param <T> what stands for a model
 */
public final class Envelope<T> {
    private final List<T> lowest = new ArrayList<>();
    private final List<T> highest = new ArrayList<>();
    private double[] lower = {};
    private double[] upper = {};
    private double[] halfway = {};

    public void include(T model, double[] statistics) {
        if (lowest.isEmpty()) {
            lower = statistics.clone();
            upper = statistics.clone();
            halfway = new double[statistics.length];
            lowest.addAll(Collections.nCopies(statistics.length, model));
            highest.addAll(lowest);
        }
        for (int cell = 0; cell < statistics.length; cell++) {
            if (statistics[cell] < lower[cell]) {
                lower[cell] = statistics[cell];
                lowest.set(cell, model);
            } else if (statistics[cell] > upper[cell]) {
                upper[cell] = statistics[cell];
                highest.set(cell, model);
            }
        }
    }

    public double[] lower() {
        return lower;
    }

    public double[] upper() {
        return upper;
    }

    T holder(int cell, boolean ofUpperEnd) {
        return (ofUpperEnd ? highest : lowest).get(cell);
    }

    public void markHalfway() {
        Arrays.setAll(halfway, cell -> upper[cell] - lower[cell]);
    }

    /** The mean share of these statistics' widths that was added since {@link #markHalfway}. */
    public double growth(int[] cells) {
        return Arrays.stream(cells)
                .filter(cell -> upper[cell] > lower[cell])
                .mapToDouble(cell -> 1 - halfway[cell] / (upper[cell] - lower[cell]))
                .average()
                .orElse(0);
    }
}
