package org.svarkit.numerics.regression;

import org.svarkit.api.Matrix;

/** The regressors of an error-correction form, as combinations of those of the VAR in levels: its terms and then its lags. */
public final class ErrorCorrection {

    private ErrorCorrection() {}

    /** y_(t-l) − y_(t-l-span) for every l that the lags allow. */
    public static Matrix differences(int size, int lags, int terms, int span) {
        return Matrix.of(
                terms + size * lags,
                size * (lags - span),
                (row, j) -> row - terms == j ? 1 : row - terms == j + span * size ? -1 : 0);
    }
}
