package org.svarkit.signs.bounds;

import java.util.Optional;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.rotations.Haar;

/** The points x with row_i·x + constant_i ≥ 0. Rows may be dependent. */
final class Polyhedron {
    private static final double MET = 1e-12;
    private static final double DEPENDENT = 1e-20;
    private static final int ROUNDS_FOR_A_ROW = 20;

    private final double[][] rows;
    private final double[] constants;

    /** @param rows each of length 1 */
    Polyhedron(double[][] rows, double[] constants) {
        this.rows = rows;
        this.constants = constants;
    }

    /** The projection of a point, by the dual method of Goldfarb and Idnani (1983). Empty if the polyhedron is. */
    Optional<double[]> nearest(double[] point) {
        Face face = new Face(point);
        for (int round = 0; round <= ROUNDS_FOR_A_ROW * rows.length; round++) {
            int broken = mostBroken(face.point);
            if (broken < 0) {
                return Optional.of(face.point);
            }
            if (!face.bind(broken)) {
                break;
            }
        }
        return Optional.empty();
    }

    private int mostBroken(double[] point) {
        double least = -MET * (1 + Subspaces.length(point));
        int broken = -1;
        for (int i = 0; i < rows.length; i++) {
            double margin = Subspaces.dot(rows[i], point) + constants[i];
            if (margin < least) {
                least = margin;
                broken = i;
            }
        }
        return broken;
    }

    /** The projection on the rows that bind so far, with their multipliers and their QR factors. */
    private final class Face {
        private final double[] point;
        private final int[] binding;
        private final double[] multipliers;
        private final double[][] basis;

        /** Each binding row in the coordinates of the basis. */
        private final double[][] coordinates;

        private int count;

        Face(double[] start) {
            point = start.clone();
            binding = new int[point.length];
            multipliers = new double[point.length];
            basis = new double[point.length][];
            coordinates = new double[point.length][];
        }

        /** Moves until the row holds, releasing those whose multipliers reach 0. False if it cannot hold. */
        boolean bind(int row) {
            double multiplier = 0;
            while (true) {
                double[] weights = new double[count + 1];
                double[] direction = offBasis(row, weights);
                solve(weights);
                double square = Subspaces.dot(direction, direction);
                double step = square > DEPENDENT && count < point.length
                        ? -(Subspaces.dot(rows[row], point) + constants[row]) / square
                        : Double.POSITIVE_INFINITY;
                int leaving = -1;
                for (int k = 0; k < count; k++) {
                    if (weights[k] > MET && multipliers[k] / weights[k] < step) {
                        step = multipliers[k] / weights[k];
                        leaving = k;
                    }
                }
                if (step == Double.POSITIVE_INFINITY) {
                    return false;
                }
                for (int i = 0; square > DEPENDENT && i < point.length; i++) {
                    point[i] += step * direction[i];
                }
                for (int k = 0; k < count; k++) {
                    multipliers[k] -= step * weights[k];
                }
                multiplier += step;
                if (leaving < 0) {
                    append(row, multiplier);
                    return true;
                }
                int before = count;
                count = leaving;
                for (int k = leaving + 1; k < before; k++) {
                    append(binding[k], multipliers[k]);
                }
            }
        }

        /** The part of a row that is orthogonal to the basis. Fills in the coordinates of the rest. */
        private double[] offBasis(int row, double[] along) {
            double[] rest = rows[row].clone();
            for (int k = 0; k < count; k++) {
                along[k] = Subspaces.dot(basis[k], rest);
                for (int i = 0; i < rest.length; i++) {
                    rest[i] -= along[k] * basis[k][i];
                }
            }
            return rest;
        }

        /** Turns coordinates in the basis into weights on the binding rows. */
        private void solve(double[] along) {
            for (int k = count - 1; k >= 0; k--) {
                along[k] /= coordinates[k][k];
                for (int j = 0; j < k; j++) {
                    along[j] -= along[k] * coordinates[k][j];
                }
            }
        }

        private void append(int row, double multiplier) {
            coordinates[count] = new double[count + 1];
            basis[count] = offBasis(row, coordinates[count]);
            coordinates[count][count] = Haar.orthonormalise(basis[count], basis, 0);
            binding[count] = row;
            multipliers[count++] = multiplier;
        }
    }
}
