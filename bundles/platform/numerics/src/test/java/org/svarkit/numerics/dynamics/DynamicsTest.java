package org.svarkit.numerics.dynamics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;

class DynamicsTest {

    private static LinearModel model(Matrix slopes) {
        int size = slopes.rows();
        Sample sample = new Sample(
                IntStream.range(0, size).mapToObj(i -> "y" + i).toList(),
                Timeline.from(Period.row(1), 30),
                Matrix.zeros(30, size),
                29,
                List.of());
        return new LinearModel(
                sample, slopes, Matrix.zeros(size, 0), new LinearModel.Covariance(Matrix.identity(size), 1, 0));
    }

    @Test
    void responsesArePowersOfTheCompanionMatrix() {
        Random random = new Random(1);
        for (int size = 1; size <= 11; size++) {
            Matrix slopes = Matrix.of(size, size * (1 + size % 4), (i, j) -> 0.15 * random.nextGaussian());
            Matrix impact = Matrix.of(size, Math.max(1, size - 1), (i, j) -> random.nextGaussian());
            double[] responses = Paths.responses(slopes, impact, 7);
            Matrix power = Matrix.identity(slopes.columns());
            for (int h = 0; h <= 7; h++) {
                double[] expected =
                        Algebra.times(power.block(0, 0, size, size), impact).toArray();
                for (int cell = 0; cell < expected.length; cell++) {
                    assertEquals(expected[cell], responses[cell * 8 + h], 1e-12);
                }
                power = Algebra.times(power, Companion.matrix(slopes));
            }
        }
    }

    /** Scaling A_l by c^l scales every root by c, which puts the largest wherever we want it. */
    @Test
    void theQuickVerdictIsRightNearTheUnitCircleAndWithClusteredRoots() {
        Random random = new Random(2);
        int decided = 0;
        for (int trial = 0; trial < 1200; trial++) {
            int size = 1 + trial % 7;
            double persistence = trial % 2;
            double spread = trial % 2 == 0 ? 0.2 : 0.002;
            Matrix raw = Matrix.of(
                    size,
                    size * (1 + random.nextInt(12)),
                    (i, j) -> (i == j ? persistence : 0) + spread * random.nextGaussian());
            double target = 1 + (random.nextBoolean() ? 1 : -1) * Math.pow(10, -1 - random.nextInt(5));
            double factor = target / Companion.roots(model(raw)).get(0).modulus();
            Matrix slopes = Matrix.of(size, raw.columns(), (i, j) -> raw.get(i, j) * Math.pow(factor, 1 + j / size));

            assertEquals(target < 1, Stability.isStable(model(slopes)), "trial " + trial);
            assertEquals(target > 1, Stability.isExplosive(model(slopes)), "trial " + trial);
            decided += Stability.quickVerdict(slopes).isPresent() ? 1 : 0;
        }
        assertTrue(decided > 800, "decided " + decided);
    }

    @Test
    void aUnitRootIsNeitherStableNorExplosive() {
        LinearModel walk = model(Matrix.identity(2));
        assertFalse(Stability.isStable(walk) || Stability.isExplosive(walk));
        assertTrue(Companion.longRun(walk).isEmpty());
    }
}
