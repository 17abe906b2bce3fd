package org.svarkit.panels;

import java.util.function.BinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * One unit's regression on its own span.
 *
 * @param regressors [date, regressor]: the terms, then its variables at lag 1, at lag 2 and so on
 * @param before the rows before the first fitted date of the common sample
 */
record UnitRows(Matrix regressors, Matrix targets, int before) {
    int count() {
        return targets.rows();
    }

    /** @param coefficients [regressor, equation] */
    Matrix residuals(Matrix coefficients) {
        return Algebra.minus(targets, Algebra.times(regressors, coefficients));
    }

    UnitRows withTargets(Matrix others) {
        return new UnitRows(regressors, others, before);
    }

    /** With other rows in place of the {@code common} ones that all units have. */
    UnitRows withCommon(int common, Matrix otherRegressors, Matrix otherTargets) {
        int[] after = IntStream.range(before + common, count()).toArray();
        BinaryOperator<Matrix> spliced = (own, other) ->
                Stacks.above(Stacks.above(own.block(0, 0, before, own.columns()), other), own.selectRows(after));
        return new UnitRows(spliced.apply(regressors, otherRegressors), spliced.apply(targets, otherTargets), before);
    }

    /** Rows that these coefficients generate from the errors; with {@code lags} above 0, the lags follow the new values. */
    UnitRows simulated(Matrix coefficients, Matrix errors, int lags) {
        int size = targets.columns();
        int terms = regressors.columns() - size * lags;
        double[][] past = Dense.rows(regressors);
        double[][] values = Dense.rows(errors);
        double[][] equations = Dense.rows(coefficients.transpose());
        for (int t = 0; t < count(); t++) {
            for (int lag = 1; lag <= Math.min(lags, t); lag++) {
                System.arraycopy(values[t - lag], 0, past[t], terms + (lag - 1) * size, size);
            }
            for (int i = 0; i < size; i++) {
                values[t][i] += Subspaces.dot(equations[i], past[t]);
            }
        }
        return new UnitRows(Matrix.ofRows(past), Matrix.ofRows(values), before);
    }

    /** Each row times the root of its weight. */
    UnitRows weighted(IntToDoubleFunction weight) {
        UnaryOperator<Matrix> weigh = all ->
                Matrix.of(all.rows(), all.columns(), (t, j) -> Math.sqrt(weight.applyAsDouble(t)) * all.get(t, j));
        return new UnitRows(weigh.apply(regressors), weigh.apply(targets), before);
    }
}
