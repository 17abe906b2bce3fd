package org.svarkit.numerics.linear;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.Matrix;

class ProductsTest {
    private final Random random = new Random(1);

    /** The small shapes are multiplied in place and the others packed, with rows and columns left over. */
    @ParameterizedTest
    @CsvSource({"10,131,43", "48,24,48", "51,131,61", "263,259,75"})
    void aProductRoundsAsThePlainLoopDoesAndChangesOnlyItsBlock(int rows, int depth, int columns) {
        Matrix left = normal(rows + 3, depth + 2);
        Matrix right = normal(depth + 2, columns + 5);
        Matrix before = normal(rows + 3, columns + 5);
        double[][] found = Dense.rows(before);
        Products.add(
                found,
                Dense.rows(left),
                Dense.rows(right),
                new Products.Span(2, 2 + rows),
                new Products.Span(1, 1 + depth),
                new Products.Span(3, 3 + columns));
        assertEquals(
                Matrix.of(
                        before.rows(),
                        before.columns(),
                        (i, j) -> i < 2 || i >= 2 + rows || j < 3 || j >= 3 + columns
                                ? before.get(i, j)
                                : inOrder(
                                        before.get(i, j),
                                        left.block(i, 1, 1, depth).toArray(),
                                        right.block(1, j, depth, 1).toArray())),
                Matrix.ofRows(found));
    }

    @ParameterizedTest
    @CsvSource({"1,1", "130,8", "257,19", "40,32"})
    void aSquareIsTheSameOnVectorsAndInPlainLoops(int rows, int columns) {
        Matrix values = normal(rows, columns);
        Strips strips = new Strips(rows, columns);
        IntStream.range(0, rows).forEach(t -> strips.setRow(t, values.row(t), 0, columns));
        for (boolean onVectors : new boolean[] {false, true}) {
            double[][] found = new double[Products.padded(columns)][Products.padded(columns)];
            strips.addSquare(rows, found, onVectors);
            assertEquals(
                    Matrix.of(columns, columns, (i, j) -> inOrder(0, values.column(i), values.column(j))),
                    Matrix.of(columns, columns, (i, j) -> found[Math.min(i, j)][Math.max(i, j)]));
        }
    }

    private static double inOrder(double start, double[] first, double[] second) {
        double sum = start;
        for (int k = 0; k < first.length; k++) {
            sum = Fused.multiplyAdd(first[k], second[k], sum);
        }
        return sum;
    }

    private Matrix normal(int rows, int columns) {
        return Matrix.of(rows, columns, (i, j) -> random.nextGaussian());
    }
}
