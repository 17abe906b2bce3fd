package org.svarkit.zeros.solver;

import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Stacks;

/**
 * The distance between BB' and Σ, per observation. Near its minimum it is half the squared length of the misfit. 2T
 * times the minimum is the statistic for the overidentifying restrictions.
 */
public interface CovarianceMisfit {
    double value(Position<?> position);

    double[] misfit(Position<?> position);

    /** How much of the misfit a move along a tangent removes. */
    double[] effect(Position<?> position, double[] tangent);

    /** The lower triangle, row by row. */
    static double[] lowerTriangle(int size, Matrix.Element element) {
        double[] values = new double[size * (size + 1) / 2];
        for (int i = 0, at = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                values[at++] = element.at(i, j);
            }
        }
        return values;
    }

    /** [moment, tangent]. */
    default Matrix effects(Position<?> position) {
        int size = position.whitened().rows();
        return Stacks.rows(
                        position.tangents().stream()
                                .map(tangent -> effect(position, tangent))
                                .toList(),
                        size * (size + 1) / 2)
                .transpose();
    }
}
