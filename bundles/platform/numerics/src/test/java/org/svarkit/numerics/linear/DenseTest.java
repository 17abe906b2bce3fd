package org.svarkit.numerics.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.Matrix;

/** The defining equations, on both sides of the size at which the blocked code takes over. */
class DenseTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({"1, 1", "7, 3", "40, 90", "301, 50", "290, 330"})
    void absorbingRowsAddsTheirCrossProductAndSolvingUndoesTheFactor(int size, int count) {
        Matrix before = Matrix.of(
                size, size, (i, j) -> j == i ? 1 + random.nextDouble() : j > i ? random.nextGaussian() / size : 0);
        Matrix rows = Matrix.of(count, size, (t, j) -> j < t / 2 || j < 2 ? 0 : random.nextGaussian());
        double[][] upper = Dense.rows(before);
        Dense.absorb(upper, Dense.rows(rows));
        Matrix expected = Algebra.plus(Algebra.crossProduct(before, before), Algebra.crossProduct(rows, rows));
        assertArrayEquals(expected.toArray(), Dense.square(upper).toArray(), 1e-10);

        Matrix solutions = Matrix.of(11, size, (v, j) -> random.nextGaussian());
        double[][] vectors =
                Dense.rows(Algebra.times(solutions, Matrix.ofRows(upper).transpose()));
        Dense.solveAll(upper, vectors);
        assertArrayEquals(solutions.toArray(), Matrix.ofRows(vectors).toArray(), 1e-10);
    }
}
