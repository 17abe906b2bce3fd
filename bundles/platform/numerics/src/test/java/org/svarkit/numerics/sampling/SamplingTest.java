package org.svarkit.numerics.sampling;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Posterior;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.HighestDensity;
import org.svarkit.numerics.statistics.PValues;

/** Variates, chains and their diagnostics against closed forms. */
class SamplingTest {
    private final RandomGenerator random = new SplittableRandom(1);

    private static double[] moments(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        return new double[] {
            mean,
            Arrays.stream(values)
                    .map(value -> (value - mean) * (value - mean))
                    .average()
                    .orElseThrow()
        };
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1, 7.5})
    void aGammasMeanAndVarianceAreItsShape(double shape) {
        assertArrayEquals(
                new double[] {shape, shape},
                moments(IntStream.range(0, 400_000)
                        .mapToDouble(i -> Variates.gamma(shape, random))
                        .toArray()),
                0.02 * shape);
    }

    @ParameterizedTest
    @CsvSource({"-0.5, 0.7", "-1, Infinity", "2, 2.3", "1, 4", "-Infinity, -6"})
    void aTruncatedNormalHasItsMean(double lower, double upper) {
        DoubleUnaryOperator above = x -> x > 0 ? PValues.normal(x) / 2 : 1 - PValues.normal(x) / 2;
        double mass = upper < 0
                ? above.applyAsDouble(-upper) - above.applyAsDouble(-lower)
                : above.applyAsDouble(lower) - above.applyAsDouble(upper);
        assertEquals(
                (Math.exp(-lower * lower / 2) - Math.exp(-upper * upper / 2)) / Math.sqrt(2 * Math.PI) / mass,
                IntStream.range(0, 200_000)
                        .mapToDouble(i -> Variates.truncatedNormal(lower, upper, random))
                        .average()
                        .orElseThrow(),
                0.006);
    }

    @Test
    void aBandedDrawHasTheMomentsOfItsPrecision() {
        Matrix precision = Matrix.of(6, 6, (i, j) -> i == j ? 3 + i : Math.abs(i - j) > 2 ? 0 : Math.cos(i + j));
        Matrix covariance = Algebra.inverse(precision).orElseThrow();
        BandedNormal normal = new BandedNormal(6, 2);
        double[][] draws = new double[100_000][6];
        for (double[] draw : draws) {
            for (int i = 0; i < 6; i++) {
                normal.addLinear(i, i);
                for (int j = Math.max(0, i - 2); j <= i; j++) {
                    normal.addPrecision(i, j, precision.get(i, j));
                }
            }
            normal.draw(draw, 0, random);
        }
        Matrix centred = Algebra.centred(Matrix.ofRows(draws));
        assertArrayEquals(
                Algebra.times(covariance, Stacks.column(0, 1, 2, 3, 4, 5)).toArray(),
                Algebra.columnMeans(Matrix.ofRows(draws)),
                0.008);
        assertArrayEquals(
                covariance.toArray(),
                Algebra.scaled(1e-5, Algebra.crossProduct(centred, centred)).toArray(),
                0.006);
    }

    private double[] autoregression(double slope, double mean, double drift) {
        double[] chain = new double[20_000];
        for (int t = 1; t < chain.length; t++) {
            chain[t] = slope * chain[t - 1] + Math.sqrt(1 - slope * slope) * random.nextGaussian();
        }
        return IntStream.range(0, chain.length)
                .mapToDouble(t -> chain[t] + mean + (t < 10_000 ? 0 : drift))
                .toArray();
    }

    @Test
    void effectiveSizeAndRHatFollowTheirClosedForms() {
        Convergence slow = Convergence.of(new double[][] {autoregression(0.8, 0, 0), autoregression(0.8, 0, 0)});
        assertEquals(40_000 * (1 - 0.8) / (1 + 0.8), slow.effectiveSize(), 450);
        assertEquals(1, slow.rHat(), 0.003);
        // Four halves with the means 0, 0, 1, 1 have the variance 1/3 between them.
        assertEquals(
                Math.sqrt(4.0 / 3),
                Convergence.of(new double[][] {autoregression(0, 0, 0), autoregression(0, 1, 0)})
                        .rHat(),
                0.01);
        assertEquals(
                Math.sqrt(1.5),
                Convergence.of(new double[][] {autoregression(0, 0, 1)}).rHat(),
                0.01);
    }

    @Test
    void metropolisRecoversTheConjugatePosterior() {
        // In (b, log σ²): σ² is inverse Wishart with S = 12 and 10 degrees of freedom, and b given σ² is N(2, 0.25σ²).
        Posterior.Kernel kernel = new Posterior.Kernel() {
            @Override
            public double[] centre() {
                return new double[2];
            }

            @Override
            public double logDensity(double[] state) {
                return -5.5 * state[1] - (12 + 4 * Math.pow(state[0] - 2, 2)) / 2 / Math.exp(state[1]);
            }

            @Override
            public String name(int cell) {
                return "cell " + cell;
            }
        };
        Metropolis chain = new Metropolis(kernel, StudentSource.of(kernel), 500);
        double[] state = chain.start(random);
        Matrix draws = Stacks.rows(
                Stream.generate(() -> {
                            chain.accept(state, random);
                            return new double[] {state[0], Math.exp(state[1])};
                        })
                        .skip(500)
                        .limit(200_000)
                        .toList(),
                2);
        assertArrayEquals(new double[] {2, 0.25 * 1.5}, moments(draws.column(0)), 0.012);
        assertEquals(1.5, moments(draws.column(1))[0], 0.015);
    }

    @Test
    void setsOfHighestDensityFollowSkewAndSplitAtAGap() {
        HighestDensity.Region skewed = new HighestDensity(IntStream.range(0, 50_000)
                        .mapToDouble(i -> random.nextExponential())
                        .toArray())
                .region(0.9);
        assertArrayEquals(
                new double[] {0, Math.log(10), Double.NaN},
                new double[] {skewed.lower(), skewed.upper(), skewed.gapLower()},
                0.04);
        HighestDensity.Region split = new HighestDensity(IntStream.range(0, 50_000)
                        .mapToDouble(i -> 10 * (i % 2) + random.nextGaussian())
                        .toArray())
                .region(0.9);
        assertArrayEquals(
                new double[] {-1.645, 1.645, 8.355, 11.645},
                new double[] {split.lower(), split.gapLower(), split.gapUpper(), split.upper()},
                0.1);
    }
}
