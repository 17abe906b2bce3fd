package org.svarkit.numerics.lanes;

import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Concentrated;
import org.svarkit.numerics.linear.Stacks;

/** The combinations S'B of a VAR's coefficients that an estimator restricts, and their way into and out of the lanes. */
final class Combinations {
    /** For each combination, the regressors in it. Most have few. */
    private final int[][] members;

    private final Matrix weights;
    private final int[] places;
    private final double[] means;

    /**
     * @param places where each regressor stands in the lanes
     * @param means what the lanes take from each regressor; the first regressor is the constant if any is not zero
     */
    Combinations(Matrix weights, int[] places, double[] means) {
        this.weights = weights;
        this.places = places;
        this.means = means;
        members = IntStream.range(0, weights.columns())
                .mapToObj(j -> IntStream.range(0, weights.rows())
                        .filter(i -> weights.get(i, j) != 0)
                        .toArray())
                .toArray(int[][]::new);
    }

    /** S for the lanes' regressors: with X = X₀(I + e₀μ'), (X'X)⁻¹S = (I − e₀μ')(X₀'X₀)⁻¹(I − μe₀')S. */
    Matrix sides() {
        double[][] sides = new double[places.length][weights.columns()];
        for (int i = 0; i < places.length; i++) {
            for (int j = 0; j < weights.columns(); j++) {
                sides[places[i]][j] = weights.get(i, j) - means[i] * weights.get(0, j);
            }
        }
        return Matrix.ofRows(sides);
    }

    Concentrated of(LinearModel free, LaneNormalEquations equations, int lane) {
        int count = members.length;
        double[] gains = new double[places.length * count];
        for (int i = 0; i < places.length; i++) {
            copyGains(equations, lane, i, free.size(), gains);
        }
        Matrix all = Matrix.adopt(places.length, count, gains);
        Matrix coefficients =
                Stacks.beside(free.termCoefficients(), free.slopes()).transpose();
        return new Concentrated(
                new Concentrated.Fit(coefficients, Algebra.scaled(free.divisor(), free.covariance())),
                combined(coefficients),
                all,
                combined(all));
    }

    private void copyGains(LaneNormalEquations equations, int lane, int regressor, int size, double[] gains) {
        for (int j = 0; j < members.length; j++) {
            double gain = equations.coefficient(places[regressor], size + j, lane);
            gains[regressor * members.length + j] = gain;
            gains[j] -= means[regressor] * gain;
        }
    }

    /** S' times a matrix. */
    private Matrix combined(Matrix right) {
        int width = right.columns();
        double[] product = new double[members.length * width];
        for (int j = 0; j < members.length; j++) {
            for (int i : members[j]) {
                double weight = weights.get(i, j);
                for (int column = 0; column < width; column++) {
                    product[j * width + column] += weight * right.get(i, column);
                }
            }
        }
        return Matrix.adopt(members.length, width, product);
    }
}
