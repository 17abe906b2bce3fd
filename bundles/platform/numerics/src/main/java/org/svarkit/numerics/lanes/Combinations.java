package org.svarkit.numerics.lanes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Concentrated;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;

/** The combinations S'B of a VAR's coefficients that an estimator restricts, and their way into and out of the lanes. */
final class Combinations {
    /** The elements of S that are not zero, of which most combinations have few, with their regressors and their combinations. */
    private final double[] entries;

    private final int[] members;
    private final int[] owners;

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
        double[] all = weights.toArray();
        int[] cells =
                IntStream.range(0, all.length).filter(cell -> all[cell] != 0).toArray();
        entries = Arrays.stream(cells).mapToDouble(cell -> all[cell]).toArray();
        members = Arrays.stream(cells).map(cell -> cell / weights.columns()).toArray();
        owners = Arrays.stream(cells).map(cell -> cell % weights.columns()).toArray();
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
        double[][] gains = new double[weights.columns()][];
        double[][] spread = new double[weights.columns()][];
        for (int j = 0; j < weights.columns(); j++) {
            gains[j] = gains(equations, lane, free.size() + j);
            spread[j] = combined(gains[j]);
        }
        Matrix coefficients = Stacks.beside(free.termCoefficients(), free.slopes());
        double[][] estimates = new double[free.size()][];
        Arrays.setAll(estimates, i -> combined(coefficients.row(i)));
        return new Concentrated(
                new Concentrated.Fit(coefficients.transpose(), Algebra.scaled(free.divisor(), free.covariance())),
                Matrix.ofRows(estimates).transpose(),
                gains,
                spread);
    }

    private double[] gains(LaneNormalEquations equations, int lane, int side) {
        double[] gains = new double[places.length];
        for (int i = 0; i < places.length; i++) {
            gains[i] = equations.coefficient(places[i], side, lane);
        }
        gains[0] -= Dense.dot(means, gains, gains.length);
        return gains;
    }

    /** S' times a vector. */
    private double[] combined(double[] vector) {
        double[] product = new double[weights.columns()];
        for (int k = 0; k < owners.length; k++) {
            product[owners[k]] += entries[k] * vector[members[k]];
        }
        return product;
    }
}
