package org.svarkit.numerics.dynamics;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Subspaces;

class ArrangementTest {

    @Test
    void matchingIsTheBestOfAllOrders() {
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            Matrix impact = Subspaces.unitRows(Matrix.of(4, 4, (i, j) -> random.nextGaussian()))
                    .transpose();
            double best = IntStream.range(0, 256)
                    .mapToObj(code ->
                            IntStream.range(0, 4).map(i -> code >> 2 * i & 3).toArray())
                    .filter(order -> Arrays.stream(order).distinct().count() == 4)
                    .mapToDouble(order -> IntStream.range(0, 4)
                            .mapToDouble(i -> Math.abs(impact.get(i, order[i])))
                            .sum())
                    .max()
                    .orElseThrow();
            Matrix matched = Arrangement.matching(Matrix.identity(4), impact)
                    .arrangement()
                    .columnsOf(impact);
            assertEquals(
                    best,
                    IntStream.range(0, 4).mapToDouble(i -> matched.get(i, i)).sum(),
                    1e-12);
        }
    }
}
