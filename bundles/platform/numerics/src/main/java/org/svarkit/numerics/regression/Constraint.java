package org.svarkit.numerics.regression;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * A linear restriction Σ_k weights[k] · coefficient[cells[k]] = value, in the layout of {@link Coefficients#of}.
 *
 * @param cells the positions of the coefficients that it names
 * @param weights one for each of those
 * @param value what their weighted sum must be
 */
public record Constraint(int[] cells, double[] weights, double value) {

    /** Excludes one coefficient. */
    public static Constraint zero(int cell) {
        return new Constraint(new int[] {cell}, new double[] {1}, 0);
    }

    /**
     * A constraint on these cells.
     *
     * @param row the weights, then the value
     */
    public static Constraint of(int[] cells, double[] row) {
        return new Constraint(cells, Arrays.copyOf(row, cells.length), row[cells.length]);
    }

    /** The weighted sum, for any numbers by cell. */
    public double apply(IntToDoubleFunction atCell) {
        double sum = 0;
        for (int k = 0; k < cells.length; k++) {
            sum += weights[k] * atCell.applyAsDouble(cells[k]);
        }
        return sum;
    }
}
