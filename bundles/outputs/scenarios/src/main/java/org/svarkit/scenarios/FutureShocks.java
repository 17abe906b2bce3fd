package org.svarkit.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.FutureCovariances;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.ShockCovariance;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.dynamics.ErrorFactors;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;

/**
 * The covariance of future shocks, where it is not the identity of the identification: after a pandemic, under
 * stochastic volatility, or where those of different units are correlated. The shocks of a step are w = Mz for standard normal z. M is triangular with the adjusting shocks
 * last, so that a change in their z moves no other shock. Shocks are numbered step by step.
 *
 * @param factors M for each step, or the one number of which it is a multiple of the identity; none if all are the identity
 * @param inverses of those
 */
record FutureShocks(List<Matrix> factors, List<Matrix> inverses) {
    static FutureShocks of(StructuralModel complete, int horizon, boolean[] adjusts) {
        LinearModel model = complete.model();
        if (model.facet(FutureCovariances.class).isEmpty()
                && model.facet(ShockCovariance.class).isEmpty()) {
            int steps = model.facet(ErrorScales.class)
                            .filter(scales -> !scales.future().isEmpty())
                            .isEmpty()
                    ? 0
                    : horizon;
            return new FutureShocks(
                    numbers(steps, step -> ErrorScales.ahead(model, step)),
                    numbers(steps, step -> 1 / ErrorScales.ahead(model, step)));
        }
        int size = model.size();
        Matrix weights = Shocks.weights(complete);
        // Orthogonal unless the scheme is overidentified; even then, errors of covariance Σ give shocks of unit
        // variance.
        Matrix rotation = Cholesky.ofResiduals(Shocks.covariance(model)).whiten(complete.impact());
        List<Matrix> factors = new ArrayList<>();
        List<Matrix> inverses = new ArrayList<>();
        for (Matrix errors : ErrorFactors.ahead(model, horizon)) {
            int first = factors.size() * size;
            int[] order = IntStream.concat(
                            IntStream.range(0, size).filter(j -> !adjusts[first + j]), IntStream.range(0, size))
                    .distinct()
                    .toArray();
            Matrix permutation = Matrix.identity(size).selectRows(order);
            Matrix root = Algebra.times(Algebra.times(weights.selectRows(order), errors), rotation)
                    .transpose();
            Cholesky factor = Cholesky.ofResiduals(Algebra.crossProduct(root, root));
            factors.add(Algebra.crossProduct(permutation, Algebra.times(factor.lower(), permutation)));
            inverses.add(Algebra.crossProduct(permutation, factor.whiten(permutation)));
        }
        return new FutureShocks(factors, inverses);
    }

    private static List<Matrix> numbers(int steps, IntToDoubleFunction number) {
        return IntStream.range(0, steps)
                .mapToObj(step -> Matrix.adopt(1, 1, new double[] {number.applyAsDouble(step)}))
                .toList();
    }

    /** For one step of ordinary times. */
    static FutureShocks usual(StructuralModel complete) {
        LinearModel model = complete.model();
        if (model.facet(ShockCovariance.class).isEmpty()) {
            return new FutureShocks(List.of(), List.of());
        }
        Matrix factor = Algebra.times(
                Shocks.weights(complete),
                Cholesky.ofResiduals(model.covariance()).lower());
        return new FutureShocks(List.of(factor), List.of(Algebra.inverse(factor).orElseThrow()));
    }

    /** w from z. */
    double[] shocks(double[] standard) {
        return times(factors, standard, false);
    }

    /** z from w. */
    double[] standard(double[] shocks) {
        return times(inverses, shocks, false);
    }

    /** The weights on z that give the same sum as these weights on w. */
    double[] weights(double[] onShocks) {
        return times(factors, onShocks, true);
    }

    private static double[] times(List<Matrix> blocks, double[] values, boolean transposed) {
        if (blocks.isEmpty()) {
            return values.clone();
        }
        double[] product = new double[values.length];
        int size = values.length / blocks.size();
        for (int step = 0; step < blocks.size(); step++) {
            Matrix block = blocks.get(step);
            int first = step * size;
            if (block.rows() == 1) {
                Dense.add(product, block.get(0, 0), values, first, first + size);
                continue;
            }
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    product[first + i] += (transposed ? block.get(j, i) : block.get(i, j)) * values[first + j];
                }
            }
        }
        return product;
    }
}
