package org.svarkit.vecm.fractional;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;

class LongDifferenceTest {
    /** Orders add up, so two fractional differences, which take the Fourier transform, make a whole one, which does not. */
    @Test
    void twoFractionsMakeAFirstDifference() {
        Random random = new Random(1);
        for (int dates : new int[] {301, 511, 512, 700}) {
            Matrix series = Matrix.of(dates, 3, (t, i) -> 0.1 * t + random.nextGaussian());
            assertArrayEquals(
                    Matrix.of(dates, 3, (t, i) -> series.get(t, i) - (t == 0 ? 0 : series.get(t - 1, i)))
                            .toArray(),
                    FractionalFit.difference(FractionalFit.difference(series, 1.4), -0.4)
                            .toArray(),
                    1e-10);
        }
    }
}
