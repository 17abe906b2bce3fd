package org.svarkit.panels;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;

/** What the covariance of a stacked model's errors allows. */
public enum UnitErrors {
    /** Any covariance, across units too. */
    CORRELATED,
    /** Each unit has its own, and none across units. */
    BY_UNIT,
    /** All units have the same, and none across units. */
    COMMON;

    /** From the residuals [date, series] of the units' own equations. */
    Matrix covariance(Units units, Matrix residuals, double divisor) {
        Matrix whole = Algebra.scaled(1 / divisor, Algebra.crossProduct(residuals, residuals));
        if (this == CORRELATED) {
            return whole;
        }
        double[][] rows = new double[whole.rows()][whole.rows()];
        List<int[]> blocks =
                IntStream.range(0, units.count()).mapToObj(units::of).toList();
        for (int[] own : blocks) {
            List<int[]> sources = this == COMMON ? blocks : List.of(own);
            for (int[] source : sources) {
                for (int a = 0; a < own.length; a++) {
                    for (int b = 0; b < own.length; b++) {
                        rows[own[a]][own[b]] += whole.get(source[a], source[b]) / sources.size();
                    }
                }
            }
        }
        return Matrix.ofRows(rows);
    }
}
