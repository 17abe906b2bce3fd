package org.svarkit.projections.quantiles;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Findings;
import org.svarkit.fixtures.Product;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Against the published slopes, R's quantreg and sn, and a search over all exact fits. */
class GrowthAtRiskTest {
    private static Findings adrian(String options) {
        return Product.run("""
  {"data": {"sample": ["1973Q1", "2015Q4"]}, "outputs": [{"method": "growth-at-risk", "target": "growth", %s}]}""".formatted(options), Product.sharedData("adrian-2019.csv"))
                .findings()
                .group("outputs/growth-at-risk");
    }

    @Test
    void theSlopesAreThePublishedOnesAndQuantregs() {
        assertEquals(
                0.2247191, adrian("\"predictors\": [\"nfci\"]").array("slopes").get("0.95", "nfci"), 1e-7);
        Findings found = adrian("\"predictors\": [\"growth\", \"nfci\"]");
        assertArrayEquals(
                new double[] {
                    -0.9848855359,
                    0.2379032258,
                    -1.9810093652,
                    1.2204733172,
                    0.0789356546,
                    -1.1580691429,
                    2.5091052114,
                    0.0776466732,
                    -0.7445099967,
                    3.6068329177,
                    0.1618453865,
                    -0.2830423940,
                    5.7150524617,
                    0.1776634383,
                    1.3776230831
                },
                found.array("slopes").toArray(),
                1e-8);
        // The paper's finding: the lower tail moves with financial conditions.
        assertTrue(found.array("shortfall").get("2008Q4")
                < found.array("shortfall").get("2006Q2") - 5);
    }

    @Test
    void oneStepAheadTheErrorsAreQuantregsKernelOnes() {
        assertArrayEquals(
                new double[] {0.437179434872, 0.112731950069, 0.351772797900},
                adrian("\"predictors\": [\"growth\", \"nfci\"], \"horizon\": 1, \"quantiles\": [0.25]")
                        .array("slopes_standard_error")
                        .toArray(),
                1e-8);
    }

    @Test
    void noLineThroughTwoObservationsDoesBetterEvenWithTies() {
        for (int seed = 0; seed < 100; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Matrix x = Matrix.of(15, 2, (t, j) -> j == 0 ? 1 : random.nextInt(5));
            double[] y = random.ints(15, 0, 4).asDoubleStream().toArray();
            double quantile = (1 + random.nextInt(9)) / 10.0;
            ToDoubleFunction<double[]> loss = line -> IntStream.range(0, 15)
                    .mapToDouble(t -> y[t] - Subspaces.dot(x.row(t), line))
                    .map(r -> r * (r < 0 ? quantile - 1 : quantile))
                    .sum();
            double least = IntStream.range(0, 15)
                    .boxed()
                    .flatMap(s -> IntStream.range(0, s)
                            .filter(t -> x.get(t, 1) != x.get(s, 1))
                            .mapToObj(t -> Algebra.solve(x.selectRows(new int[] {s, t}), Stacks.column(y[s], y[t]))
                                    .orElseThrow()
                                    .toArray()))
                    .mapToDouble(loss)
                    .min()
                    .orElseThrow();
            assertEquals(
                    least, loss.applyAsDouble(new QuantileRegression(y, x).slopes(quantile)), 1e-8, "seed " + seed);
        }
    }

    @Test
    void theSkewTIsThatOfSnAndIsFoundFromItsQuantiles() {
        SkewT left = new SkewT(-1.7, 5);
        assertArrayEquals(
                new double[] {0.100908642637, 0.919688429746, 0.996896796533},
                DoubleStream.of(-2, 0.3, 1.5).map(left::probability).toArray(),
                1e-9);
        assertArrayEquals(
                new double[] {0.000393264080, 0.264054070429, 0.793089797468},
                DoubleStream.of(-2, 0.3, 1.5)
                        .map(new SkewT(2.5, 4)::probability)
                        .toArray(),
                1e-9);
        assertEquals(-3.5164310104, left.shortfall(0.05), 1e-7);
        FittedDensity found = FittedDensity.of(FittedDensity.MATCHED.stream()
                .mapToDouble(probability -> 3 + 2 * left.quantile(probability))
                .toArray());
        assertArrayEquals(
                new double[] {3, 2, -1.7, 5},
                new double[] {
                    found.location(),
                    found.scale(),
                    found.standard().shape(),
                    found.standard().freedom()
                },
                0.01);
    }
}
