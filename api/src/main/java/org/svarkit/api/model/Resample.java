package org.svarkit.api.model;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.svarkit.api.Matrix;

/**
 * The random inputs of one artificial sample.
 *
 * @param initial [initial row, variable]
 * @param errors [fitted date, variable], reduced-form
 * @param side draws a side series, given at the fitted dates, in the way the errors were drawn
 */
public record Resample(Matrix initial, Matrix errors, UnaryOperator<double[]> side) {

    /** Takes the errors, and any side series, from the given rows. */
    public static Resample ofRows(Matrix initial, Matrix residuals, int[] rows) {
        int[] drawn = rows.clone();
        return new Resample(
                initial,
                residuals.selectRows(drawn),
                side -> Arrays.stream(drawn).mapToDouble(row -> side[row]).toArray());
    }
}
