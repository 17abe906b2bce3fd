package org.svarkit.numerics.dynamics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;

/** The roots of a sparse model, which are found group by group, against those of its whole companion matrix. */
class FeedbackGroupsTest {
    @Test
    void groupsHaveTheRootsOfTheWhole() {
        Random random = new Random(1);
        int split = 0;
        for (int trial = 0; trial < 100; trial++) {
            Matrix slopes = Matrix.of(
                    6, 12, (i, j) -> i == j % 6 || random.nextDouble() < 0.12 ? 0.35 * random.nextGaussian() : 0);
            double[] whole = Companion.eigenvalues(Companion.matrix(slopes)).stream()
                    .mapToDouble(Companion.Root::modulus)
                    .sorted()
                    .toArray();
            List<Matrix> groups = FeedbackGroups.slopes(slopes);
            assertArrayEquals(
                    whole,
                    groups.stream()
                            .flatMap(group -> Companion.eigenvalues(Companion.matrix(group)).stream())
                            .mapToDouble(Companion.Root::modulus)
                            .sorted()
                            .toArray(),
                    1e-7);
            assertEquals(Optional.of(whole[11] < 1), Stability.quickVerdict(slopes));
            split += groups.size() > 1 ? 1 : 0;
        }
        assertTrue(split > 50 && split < 100, split + " of the models have several groups");
    }
}
