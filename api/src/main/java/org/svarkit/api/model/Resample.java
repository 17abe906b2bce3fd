package org.svarkit.api.model;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;

/** The random inputs of one artificial sample. Errors that are drawn rows of a matrix are not copied until asked for. */
public final class Resample {
    private final Matrix initial;
    private final Matrix pool;
    private final int @Nullable [] rows;
    private final UnaryOperator<double[]> side;
    private final boolean scaled;
    private volatile @Nullable Matrix errors;

    /**
     * Inputs whose errors are given in full.
     *
     * @param initial [initial row, variable]
     * @param errors [fitted date, variable], reduced-form
     * @param side draws an external series, given at the fitted dates, in the way the errors were drawn
     */
    public Resample(Matrix initial, Matrix errors, UnaryOperator<double[]> side) {
        this(initial, errors, null, side, false);
    }

    private Resample(Matrix initial, Matrix pool, int @Nullable [] rows, UnaryOperator<double[]> side, boolean scaled) {
        this.scaled = scaled;
        this.initial = initial;
        this.pool = pool;
        this.rows = rows;
        this.side = side;
    }

    /** Takes the errors, and any external series, from the given rows. */
    public static Resample ofRows(Matrix initial, Matrix residuals, int[] rows) {
        int[] drawn = rows.clone();
        return new Resample(
                initial,
                residuals,
                drawn,
                side -> Arrays.stream(drawn).mapToDouble(row -> side[row]).toArray(),
                false);
    }

    static Resample withScales(Matrix initial, Matrix errors, UnaryOperator<double[]> side) {
        return new Resample(initial, errors, null, side, true);
    }

    /** Whether {@link Regression#dated(Resample)} has given the errors the {@link ErrorScales scales} of their dates. */
    public boolean hasScales() {
        return scaled;
    }

    /** The values to start from, [initial row, variable]. */
    public Matrix initial() {
        return initial;
    }

    /** The reduced-form errors, [fitted date, variable]. */
    public Matrix errors() {
        Matrix known = errors;
        if (known == null) {
            known = rows == null ? pool : pool.selectRows(rows);
            errors = known;
        }
        return known;
    }

    /** A matrix that holds the errors of each fitted date in the row {@link #row}. */
    public Matrix pool() {
        return pool;
    }

    /** The row of the {@link #pool} that holds the errors of this fitted date. */
    public int row(int date) {
        return rows == null ? date : rows[date];
    }

    /** Draws an external series, given at the fitted dates, in the way the errors were drawn. */
    public UnaryOperator<double[]> side() {
        return side;
    }
}
