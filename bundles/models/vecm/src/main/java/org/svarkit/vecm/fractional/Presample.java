package org.svarkit.vecm.fractional;

import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;

/** The level at which the series are taken to have stood before the sample. Fractional differences are taken from it. */
public enum Presample {
    FIRST,
    MEAN,
    ZERO;

    /** One value for each series. */
    double[] level(Matrix values) {
        return switch (this) {
            case FIRST -> values.row(0);
            case MEAN -> Algebra.columnMeans(values);
            case ZERO -> new double[values.columns()];
        };
    }
}
