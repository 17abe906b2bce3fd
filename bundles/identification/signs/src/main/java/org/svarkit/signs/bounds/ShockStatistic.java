package org.svarkit.signs.bounds;

import java.util.Arrays;
import org.svarkit.numerics.linear.Subspaces;

/** A statistic as a function of one shock's direction q. */
public sealed interface ShockStatistic {
    int shock();

    double value(double[] direction);

    double[] gradient(double[] direction);

    /** a + c·q, such as a response. */
    record Linear(int shock, double constant, double[] weights) implements ShockStatistic {
        @Override
        public double value(double[] direction) {
            return constant + Subspaces.dot(weights, direction);
        }

        @Override
        public double[] gradient(double[] direction) {
            return weights;
        }
    }

    /** c·q + q'Aq with a symmetric A, such as a variance share or a historical contribution. */
    record Quadratic(int shock, double[] weights, double[][] square) implements ShockStatistic {
        @Override
        public double value(double[] direction) {
            double sum = Subspaces.dot(weights, direction);
            for (int i = 0; i < square.length; i++) {
                sum += direction[i] * Subspaces.dot(square[i], direction);
            }
            return sum;
        }

        @Override
        public double[] gradient(double[] direction) {
            double[] gradient = new double[weights.length];
            Arrays.setAll(gradient, i -> weights[i] + 2 * Subspaces.dot(square[i], direction));
            return gradient;
        }
    }

    /** c·q / d·q with |d| = 1, such as an elasticity or the response to a shock of a given size. */
    record Ratio(int shock, double[] numerator, double[] denominator) implements ShockStatistic {
        @Override
        public double value(double[] direction) {
            return Subspaces.dot(numerator, direction) / Subspaces.dot(denominator, direction);
        }

        @Override
        public double[] gradient(double[] direction) {
            double ratio = value(direction);
            double below = Subspaces.dot(denominator, direction);
            double[] gradient = new double[numerator.length];
            Arrays.setAll(gradient, i -> (numerator[i] - ratio * denominator[i]) / below);
            return gradient;
        }
    }
}
