package org.svarkit.panels;

import java.util.function.BinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.LagRegression;

/**
 * One unit's regression on its own span.
 *
 * @param regressors [date, regressor]: the terms, then its variables at lag 1, at lag 2 and so on
 * @param before the rows before the first fitted date of the common sample
 */
record UnitRows(Matrix regressors, Matrix targets, int before) {
    static UnitRows of(Sample own, Sample common, int lags) {
        return new UnitRows(
                LagRegression.rawRegressors(own, lags),
                LagRegression.rawTargets(own),
                own.dates().indexOf(common.dates().first()));
    }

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

    /** Each row times the root of its weight. */
    UnitRows weighted(IntToDoubleFunction weight) {
        UnaryOperator<Matrix> weigh = all ->
                Matrix.of(all.rows(), all.columns(), (t, j) -> Math.sqrt(weight.applyAsDouble(t)) * all.get(t, j));
        return new UnitRows(weigh.apply(regressors), weigh.apply(targets), before);
    }
}
