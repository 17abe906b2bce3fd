package org.svarkit.numerics.statistics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Frequency;

class TurningPointsTest {
    private static final TurningPoints QUARTERLY = TurningPoints.usual(Frequency.QUARTERLY);

    @Test
    void datesASineWaveExactly() {
        double[] wave = IntStream.range(0, 30)
                .mapToDouble(t -> Math.sin(Math.PI * t / 8))
                .toArray();
        assertEquals(
                List.of(
                        new TurningPoints.Turn(4, true),
                        new TurningPoints.Turn(12, false),
                        new TurningPoints.Turn(20, true)),
                QUARTERLY.of(wave));
    }

    @Test
    void turnsOfRandomWalksKeepTheRules() {
        Random random = new Random(1);
        double[] walk = random.doubles(5000, -1, 1).toArray();
        Arrays.parallelPrefix(walk, Double::sum);
        List<TurningPoints.Turn> turns = QUARTERLY.of(walk);
        assertTrue(turns.size() > 500);
        for (int i = 2; i < turns.size(); i++) {
            assertNotEquals(turns.get(i).peak(), turns.get(i - 1).peak());
            assertEquals(
                    turns.get(i).peak(),
                    walk[turns.get(i).row()] > walk[turns.get(i - 1).row()]);
            assertTrue(turns.get(i).row() - turns.get(i - 1).row() >= 2);
            assertTrue(turns.get(i).row() - turns.get(i - 2).row() >= 5);
        }
    }
}
