package org.svarkit.diagnostics.roots;

import org.svarkit.api.Matrix;

/** The deterministic terms of a unit-root test. */
public enum Terms {
    NONE,
    CONSTANT,
    /** A constant and a linear trend. */
    TREND;

    int count() {
        return ordinal();
    }

    Matrix values(int dates) {
        return Matrix.of(dates, count(), (t, j) -> j == 0 ? 1 : t + 1);
    }
}
