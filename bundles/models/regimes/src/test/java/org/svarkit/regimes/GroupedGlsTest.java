package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.common.groups.GroupedFit;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

class GroupedGlsTest {
    /** Ten equations are solved iteratively. At the maximum the score X'UΣ⁻¹ vanishes: in each group for its own intercept, and in sum for the slopes. */
    @Test
    void aLargeFitMeetsItsFirstOrderConditions() {
        Random random = new Random(1);
        Matrix x = Matrix.of(180, 11, (t, j) -> j == 0 ? 1 : 50 + random.nextGaussian());
        Matrix y = Matrix.of(180, 10, (t, i) -> x.get(t, i + 1) + Math.pow(3, (t + i) % 3) * random.nextGaussian());
        List<int[]> dates = IntStream.range(0, 3)
                .mapToObj(g -> IntStream.range(0, 60).map(t -> 3 * t + g).toArray())
                .toList();
        GroupedFit fit = GroupedFit.of(
                dates.stream().map(own -> GroupedFit.Group.of(x, y, own)).toList(), List.of(0), true);
        List<Matrix> scores = IntStream.range(0, 3)
                .mapToObj(g -> {
                    Matrix own = x.selectRows(dates.get(g));
                    return Algebra.times(
                            Algebra.crossProduct(
                                    own,
                                    Algebra.minus(
                                            y.selectRows(dates.get(g)),
                                            Algebra.times(
                                                    own, fit.coefficients().get(g)))),
                            Cholesky.ofResiduals(fit.covariances().get(g)).inverse());
                })
                .toList();
        scores.forEach(score -> assertArrayEquals(new double[10], score.row(0), 1e-6));
        assertTrue(Algebra.maxAbs(scores.get(0)) > 1);
        assertArrayEquals(
                new double[110],
                scores.stream().reduce(Algebra::plus).orElseThrow().toArray(),
                1e-4);
    }
}
