package org.svarkit.numerics.lanes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SieveTest {
    @Test
    void bothKindsOfLoopSortAsComparisonsDo() {
        SplittableRandom random = new SplittableRandom(1);
        double[] pool = {Double.NEGATIVE_INFINITY, -2, -1, -0.0, 0.0, 1, 2, Double.POSITIVE_INFINITY};
        for (int trial = 0; trial < 200; trial++) {
            double[] values = random.ints(random.nextInt(40), 0, pool.length)
                    .mapToDouble(i -> pool[i])
                    .toArray();
            double low = pool[random.nextInt(1, 5)];
            double high = pool[random.nextInt(3, 7)];
            Sieve sieve = new Sieve(values.length, trial % 2 == 0);
            sieve.sift(values, values.length, low, high);
            double[] inside = new double[sieve.count()];
            sieve.copyTo(inside, 0);
            assertArrayEquals(
                    Arrays.stream(values)
                            .filter(value -> value >= low && value <= high)
                            .toArray(),
                    inside);
            assertEquals(Arrays.stream(values).filter(value -> value < low).count(), sieve.below());
        }
    }
}
