package org.svarkit.regimes.transition;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;

class RecursiveResidualsTest {
    /** The last regressor is a dummy that stays zero for six dates. */
    @Test
    void theirSquaresAreThoseOfLeastSquaresOnEachStretch() {
        Random random = new Random(1);
        Matrix regressors = Matrix.of(20, 3, (t, j) -> j == 0 ? 1 : j == 1 ? random.nextGaussian() : t == 6 ? 1 : 0);
        Matrix targets = Matrix.of(20, 2, (t, i) -> random.nextGaussian());
        RecursiveResiduals recursion =
                new RecursiveResiduals(regressors, IntStream.range(0, 20).toArray());
        Matrix residuals = Matrix.ofRows(recursion.of(targets));
        assertFalse(recursion.determines(6));
        for (int dates = 7; dates <= 20; dates++) {
            Matrix first = residuals.block(0, 0, dates, 2);
            assertTrue(recursion.determines(dates));
            assertArrayEquals(
                    LeastSquares.of(regressors.block(0, 0, dates, 3), targets.block(0, 0, dates, 2))
                            .residualCrossProduct()
                            .toArray(),
                    Algebra.crossProduct(first, first).toArray(),
                    1e-10);
        }
    }
}
