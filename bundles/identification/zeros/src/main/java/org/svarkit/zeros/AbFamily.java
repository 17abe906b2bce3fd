package org.svarkit.zeros;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.dynamics.SignRule;
import org.svarkit.numerics.linear.AffineSpace;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.zeros.solver.Family;
import org.svarkit.zeros.solver.Position;

/**
 * The matrices A and B of A u = B w under linear restrictions. Their elements form one vector: A, then B, row by row.
 *
 * @param estimate in a draw, the point estimate
 */
record AbFamily(AffineSpace space, Matrix covariance, Matrix factor, Optional<StructuralModel> estimate)
        implements Family<AbFamily.Pair> {

    record Pair(
            AbFamily family, double[] elements, Matrix impact, Matrix whitened, Matrix inverse, List<double[]> tangents)
            implements Position<Pair> {
        @Override
        public Optional<Pair> moved(double[] step) {
            double[] coordinates = family.space.coordinates(elements);
            Arrays.setAll(coordinates, k -> coordinates[k] + step[k]);
            return family.at(family.space.at(coordinates));
        }
    }

    private int size() {
        return factor.rows();
    }

    /** A for part 0, B for part 1. */
    Matrix part(double[] elements, int part) {
        int cells = size() * size();
        return Matrix.adopt(size(), size(), Arrays.copyOfRange(elements, part * cells, (part + 1) * cells));
    }

    private Optional<Pair> at(double[] elements) {
        Matrix a = part(elements, 0);
        Matrix b = part(elements, 1);
        return Algebra.inverse(b).flatMap(inverseB -> {
            Matrix inverse = Algebra.times(inverseB, Algebra.times(a, factor));
            return Position.invert(inverse).map(whitened -> {
                Matrix impact = Algebra.times(factor, whitened);
                List<double[]> tangents = IntStream.range(0, space.dimension())
                        .mapToObj(k -> tangent(k, impact, inverseB))
                        .toList();
                return new Pair(this, elements, impact, whitened, inverse, tangents);
            });
        });
    }

    /** D = B⁻¹(dB − dA · A⁻¹B). */
    private double[] tangent(int coordinate, Matrix impact, Matrix inverseB) {
        int size = size();
        double[] tangent = new double[size * size];
        for (int element = 0; element < 2 * tangent.length; element++) {
            double weight = space.basis().get(element, coordinate);
            int row = rowOf(element, size);
            int column = columnOf(element, size);
            for (int i = 0; weight != 0 && i < size; i++) {
                for (int j = 0; j < size; j++) {
                    double change = element < tangent.length ? -impact.get(column, j) : j == column ? 1 : 0;
                    tangent[i * size + j] += weight * inverseB.get(i, row) * change;
                }
            }
        }
        return tangent;
    }

    /** Each equation takes its scale from its fixed elements, and A's columns theirs from the residuals. */
    @Override
    public Optional<Pair> random(RandomGenerator random) {
        int size = size();
        double[] scales = new double[size];
        for (int element = 0; element < 2 * size * size; element++) {
            int row = rowOf(element, size);
            scales[row] = Math.max(scales[row], Math.abs(space.origin()[element]) * deviation(element));
        }
        return at(space.at(Arrays.stream(space.free())
                .mapToDouble(element -> {
                    int row = rowOf(element, size);
                    return random.nextGaussian() * (scales[row] > 0 ? scales[row] : 1) / deviation(element);
                })
                .toArray()));
    }

    private double deviation(int element) {
        return element < size() * size()
                ? Math.sqrt(covariance.get(columnOf(element, size()), columnOf(element, size())))
                : 1;
    }

    @Override
    public Optional<Pair> near(Pair known) {
        return at(known.elements());
    }

    /** Makes the diagonals positive wherever the restrictions leave the sign open. */
    @Override
    public Optional<Pair> signed(Pair pair) {
        int size = size();
        double[] elements = pair.elements();
        for (int j = 0; j < size; j++) {
            double[] impact = pair.impact().column(j);
            double diagonalA = elements[j * size + j];
            double diagonalB = elements[(size + j) * size + j];
            // Negating the equation changes both diagonals, and reversing the shock only B's. A zero on either
            // leaves the sign to the largest impact.
            boolean reverse = diagonalA * diagonalB == 0
                    ? impact[SignRule.anchor(covariance, impact, j, estimate)] < 0
                    : diagonalA * diagonalB < 0;
            for (boolean equation : List.of(diagonalA < 0, diagonalA >= 0)) {
                double[] flipped = flipped(elements, j, equation, reverse);
                if (space.contains(flipped)) {
                    elements = flipped;
                    break;
                }
            }
        }
        return Arrays.equals(elements, pair.elements()) ? Optional.of(pair) : at(elements);
    }

    /** Negates row j of both matrices, column j of B, or both. */
    private double[] flipped(double[] elements, int j, boolean equation, boolean shock) {
        int size = size();
        double[] flipped = elements.clone();
        for (int element = 0; element < flipped.length; element++) {
            if ((equation && rowOf(element, size) == j)
                    != (shock && element >= size * size && columnOf(element, size) == j)) {
                flipped[element] = 0 - flipped[element];
            }
        }
        return flipped;
    }

    /** The row of an element; those of A come first, row by row, and then those of B. */
    static int rowOf(int element, int size) {
        return element / size % size;
    }

    private static int columnOf(int element, int size) {
        return element % size;
    }
}
