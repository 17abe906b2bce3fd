package org.svarkit.numerics.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;

/**
 * The solutions x = origin + basis · z of linear equations. The coordinates z are those elements of x that stay free,
 * so fixed elements are exact.
 *
 * @param origin the solution where all coordinates are 0
 * @param basis [element, coordinate]
 * @param equations independent rows R, with R · basis = 0
 * @param free for each coordinate, the element of x that it is
 */
public record AffineSpace(double[] origin, Matrix basis, Matrix equations, int[] free) {
    private static final double CANCELLED = 1e-11;

    /**
     * Solves equations in so many elements.
     *
     * @param equations each holds the weights of the elements, then the value of their sum; redundant ones are allowed
     * @return empty if the equations contradict each other
     */
    public static Optional<AffineSpace> of(int size, List<double[]> equations) {
        List<double[]> rows = new ArrayList<>();
        List<Integer> pivots = new ArrayList<>();
        for (double[] equation : equations) {
            double[] row = equation.clone();
            for (int k = 0; k < rows.size(); k++) {
                eliminate(row, rows.get(k), pivots.get(k));
            }
            int pivot = IntStream.range(0, size)
                    .reduce((best, next) -> Math.abs(row[next]) >= Math.abs(row[best]) ? next : best)
                    .orElse(size);
            if (pivot < size && row[pivot] != 0) {
                double weight = row[pivot];
                Arrays.setAll(row, j -> row[j] / weight);
                rows.forEach(earlier -> eliminate(earlier, row, pivot));
                rows.add(row);
                pivots.add(pivot);
            } else if (row[size] != 0) {
                return Optional.empty();
            }
        }
        int[] rowOf = IntStream.range(0, size).map(pivots::indexOf).toArray();
        int[] free = IntStream.range(0, size).filter(j -> rowOf[j] < 0).toArray();
        return Optional.of(new AffineSpace(
                Arrays.stream(rowOf)
                        .mapToDouble(k -> k < 0 ? 0 : rows.get(k)[size])
                        .toArray(),
                Matrix.of(
                        size,
                        free.length,
                        (j, z) -> rowOf[j] < 0 ? (free[z] == j ? 1 : 0) : 0 - rows.get(rowOf[j])[free[z]]),
                Stacks.rows(rows, size),
                free));
    }

    /** The equation x_element = value. */
    public static double[] fixing(int size, int element, double value) {
        double[] equation = new double[size + 1];
        equation[element] = 1;
        equation[size] = value;
        return equation;
    }

    private static void eliminate(double[] row, double[] by, int pivot) {
        double factor = row[pivot];
        for (int j = 0; factor != 0 && j < row.length; j++) {
            double rest = row[j] - factor * by[j];
            row[j] = Math.abs(rest) <= CANCELLED * Math.abs(row[j]) ? 0 : rest;
        }
    }

    /** The number of coordinates. */
    public int dimension() {
        return free.length;
    }

    /** The solution with these coordinates. */
    public double[] at(double[] coordinates) {
        double[] point = origin.clone();
        for (int j = 0; j < point.length; j++) {
            for (int z = 0; z < free.length; z++) {
                point[j] += basis.get(j, z) * coordinates[z];
            }
        }
        return point;
    }

    /** The free elements of a solution: the inverse of {@link #at}. */
    public double[] coordinates(double[] point) {
        return Arrays.stream(free).mapToDouble(j -> point[j]).toArray();
    }

    /** Whether a point meets the equations, up to rounding. */
    public boolean contains(double[] point) {
        double[] nearest = at(coordinates(point));
        return IntStream.range(0, point.length)
                .allMatch(j -> Math.abs(nearest[j] - point[j]) <= 1e-9 * (Math.abs(nearest[j]) + Math.abs(point[j])));
    }
}
