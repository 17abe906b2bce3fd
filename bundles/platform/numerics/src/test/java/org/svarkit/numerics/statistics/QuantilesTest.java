package org.svarkit.numerics.statistics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class QuantilesTest {

    @Test
    void equalInterpolatedOrderStatisticsWithTiesAndHeavyTails() {
        Random random = new Random(1);

        for (int trial = 0; trial < 300; trial++) {
            int kind = trial % 3;
            double[] probabilities =
                    trial % 2 == 0 ? new double[] {0, 0.05, 0.16, 0.16, 0.5, 0.95, 1} : new double[] {0.16, 0.5};
            double[] values = random.doubles(1 + random.nextInt(1 + trial * trial / 20))
                    .map(u -> kind == 0 ? u : kind == 1 ? Math.rint(4 * u) : Math.pow(u - 0.5, -9))
                    .toArray();
            double[] sorted = Arrays.stream(values).sorted().toArray();
            double[] expected = Arrays.stream(probabilities)
                    .map(p -> {
                        double at = p * (sorted.length - 1);
                        return sorted[(int) at] + (at - (int) at) * (sorted[(int) Math.ceil(at)] - sorted[(int) at]);
                    })
                    .toArray();

            assertArrayEquals(expected, new Quantiles(values.length, probabilities).of(values));
        }
    }

    @Test
    void keepInfiniteAndMissingValuesApart() {
        Quantiles quantiles = new Quantiles(3, 0.25, 0.75);
        assertArrayEquals(
                new double[] {1.5, Double.POSITIVE_INFINITY},
                quantiles.of(new double[] {2, Double.POSITIVE_INFINITY, 1}));
        assertArrayEquals(new double[] {Double.NaN, Double.NaN}, quantiles.of(new double[] {2, Double.NaN, 1}));
    }
}
