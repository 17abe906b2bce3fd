package org.svarkit.var.process;

import java.util.ArrayList;
import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/** Labels the matrices of a lag polynomial. */
final class LagPolynomials {
    private LagPolynomials() {}

    /** [row, column, lag], from one matrix for each lag from {@code first} on. */
    static LabelledArray of(List<Matrix> matrices, int first, Axis rows, Axis columns, String title) {
        return LabelledArray.of(
                        rows,
                        columns,
                        Axis.range("lag", first, first + matrices.size() - 1),
                        (i, j, lag) -> matrices.get(lag).get(i, j))
                .shownAs(Chart.LINES, title);
    }

    /** The weights of (I − D_1 L − …)⁻¹(I + N_1 L + …), from lag 0 to {@code last}. */
    static List<Matrix> ratio(List<Matrix> denominator, List<Matrix> numerator, int size, int last) {
        List<Matrix> weights = new ArrayList<>(List.of(Matrix.identity(size)));
        for (int lag = 1; lag <= last; lag++) {
            Matrix sum = lag <= numerator.size() ? numerator.get(lag - 1) : Matrix.zeros(size, size);
            for (int j = 1; j <= Math.min(lag, denominator.size()); j++) {
                sum = Algebra.plus(sum, Algebra.times(denominator.get(j - 1), weights.get(lag - j)));
            }
            weights.add(sum);
        }
        return weights;
    }

    /** The unconditional mean A(1)⁻¹ν as a column, of a stable model with no terms but a constant. */
    static Matrix mean(LinearModel model) {
        Sample sample = model.sample();
        if (!sample.hasConstantMean()) {
            throw new InputException("this needs a constant mean. Use a model with no terms but a constant.");
        }
        Matrix sum = sumOfWeights(model);
        return sample.hasConstant()
                ? Algebra.times(sum, Stacks.columns(model.termCoefficients(), 0))
                : Matrix.zeros(model.size(), 1);
    }

    /** A(1)⁻¹ with any extra lags, since the constant was fitted beside them. */
    static Matrix sumOfWeights(LinearModel model) {
        return Algebra.inverse(Companion.atOne(model.slopes()))
                .filter(sum -> Stability.isStable(model))
                .orElseThrow(() -> new NoSolutionException(
                        "The model is not stable, so it has no mean. Model the changes of the series."));
    }
}
