package org.svarkit.posterior;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Variates;

/** The closed form for fewer shocks than variables, against draws. */
class ResponseDensityTest {
    /** An impact of a length between the first two numbers, and later responses within the third of those of the mean slopes. */
    private static final double[][] PARTS = {{0.55, 0.75, 0.45}, {0.75, 1.1, 0.4}, {0.75, 1.1, 0.7}, {1.1, 1.6, 0.7}};

    private final RandomGenerator random = new SplittableRandom(1);
    private final NormalWishart posterior =
            NormalWishart.flat(4, 2, 0).updated(Dense.rows(Matrix.of(12, 6, (t, j) -> random.nextGaussian())), 12);
    private final Matrix mean = posterior.mean();

    @Test
    void theDensityOfOneShocksResponsesIntegratesToTheShareOfDraws() {
        Sample layout =
                new Sample(List.of("a", "b"), Timeline.from(Period.row(1), 3), Matrix.zeros(3, 2), 2, List.of());
        double[] ratios = new double[PARTS.length];
        for (int draw = 0; draw < 200_000; draw++) {
            LinearModel model = posterior.draw(layout, random);
            Matrix impact =
                    Algebra.times(Cholesky.ofResiduals(model.covariance()).lower(), Stacks.column(direction(2, 1)));
            double[] gap = Paths.responses(model.slopes(), impact, 2);
            Dense.add(gap, -1, Paths.responses(mean, impact, 2), 0, gap.length);
            double length = Subspaces.length(impact.toArray());
            for (int p = 0; p < PARTS.length; p++) {
                ratios[p] +=
                        length > PARTS[p][0] && length < PARTS[p][1] && Subspaces.length(gap) < PARTS[p][2] ? 1 : 0;
            }
        }
        Arrays.setAll(ratios, p -> ratios[p] / integral(PARTS[p]));
        assertArrayEquals(
                new double[] {1, 1, 1},
                new double[] {ratios[1] / ratios[0], ratios[2] / ratios[0], ratios[3] / ratios[0]},
                0.05);
    }

    /** Up to a constant, from uniform points of the part. */
    private double integral(double[] part) {
        ResponseDensity density = new ResponseDensity(posterior);
        double sum = 0;
        for (int point = 0; point < 30_000; point++) {
            Matrix impact =
                    Stacks.column(direction(2, Math.sqrt(random.nextDouble(part[0] * part[0], part[1] * part[1]))));
            double[] paths = Paths.responses(mean, impact, 2);
            double[] gap = direction(4, part[2] * Math.pow(random.nextDouble(), 0.25));
            Matrix later = Matrix.of(2, 2, (i, h) -> paths[3 * i + h + 1] + gap[2 * i + h]);
            Matrix earlier = Stacks.above(
                    Stacks.beside(impact, Stacks.columns(later, 0)), Stacks.beside(Matrix.zeros(2, 1), impact));
            // Any slopes with these responses will do.
            Matrix slopes = Algebra.times(
                    later,
                    Algebra.solve(Algebra.crossProduct(earlier, earlier), earlier.transpose())
                            .orElseThrow());
            sum += Math.exp(density.log(slopes, impact));
        }
        return sum * (part[1] * part[1] - part[0] * part[0]) * Math.pow(part[2], 4);
    }

    private double[] direction(int size, double length) {
        double[] point = Variates.normals(size, random);
        return Algebra.scaled(length / Subspaces.length(point), Stacks.column(point))
                .toArray();
    }
}
