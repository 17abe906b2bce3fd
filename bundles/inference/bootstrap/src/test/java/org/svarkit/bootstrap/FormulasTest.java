package org.svarkit.bootstrap;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.bootstrap.bands.PointwiseIntervals;
import org.svarkit.bootstrap.options.Interval;
import org.svarkit.bootstrap.options.Shape;
import org.svarkit.numerics.resampling.Blocks;
import org.svarkit.numerics.resampling.ErrorDraws;

/** Interval and resampling formulas against hand calculations. */
class FormulasTest {
    private static final double[] SQUARES =
            IntStream.rangeClosed(0, 1000).mapToDouble(i -> i * i).toArray();

    @Test
    void intervalsFollowTheirDefinitions() {
        assertArrayEquals(
                new double[] {2500, 902_500},
                PointwiseIntervals.ends(Interval.PERCENTILE, 0.9, SQUARES, 0, 0, 0),
                1e-6);
        assertArrayEquals(
                new double[] {20 - 902_500, 20 - 2500},
                PointwiseIntervals.ends(Interval.HALL, 0.9, SQUARES, 10, 0, 0),
                1e-6);
        assertArrayEquals(
                new double[] {10 - 3.289707, 10 + 3.289707},
                PointwiseIntervals.ends(Interval.STANDARD_ERROR, 0.9, SQUARES, 10, 2, 0),
                1e-6);
        assertArrayEquals(
                new double[] {10 - 1_620_000, 10 + 1_620_000},
                PointwiseIntervals.ends(Interval.SYMMETRIC_T, 0.9, SQUARES, 10, 2, 0),
                1e-6);
        double[] studentised =
                Arrays.stream(SQUARES).map(value -> (value - 10) / 2).toArray();
        assertArrayEquals(
                PointwiseIntervals.ends(Interval.HALL, 0.9, SQUARES, 10, 0, 0),
                PointwiseIntervals.ends(Interval.PERCENTILE_T, 0.9, studentised, 10, 2, 0),
                1e-6);
    }

    /** By R: z0 = qnorm(700.5 / 1001), and the levels are pnorm(z0 + (z0 ± z) / (1 − a (z0 ± z))). */
    @Test
    void biasCorrectionShiftsTheQuantiles() {
        double[] ranks = IntStream.rangeClosed(0, 1000).asDoubleStream().toArray();
        assertArrayEquals(new double[] {50, 950}, PointwiseIntervals.ends(Interval.BCA, 0.9, ranks, 500, 0, 0), 1e-6);
        assertArrayEquals(
                new double[] {314.1222, 999.5045},
                PointwiseIntervals.ends(Interval.BCA, 0.9, ranks, 700, 0, 0.1),
                1e-3);
    }

    @ParameterizedTest
    @CsvSource({"RADEMACHER, 0, 1", "MAMMEN, 1, 2", "NORMAL, 0, 3"})
    void multipliersHaveTheirMoments(WildBootstrap.Multiplier multiplier, double third, double fourth) {
        RandomGenerator random = new SplittableRandom(1);
        double[] draws = IntStream.range(0, 400_000)
                .mapToDouble(i -> multiplier.draw(random))
                .toArray();
        assertArrayEquals(
                new double[] {0, 1, third, fourth},
                IntStream.rangeClosed(1, 4)
                        .mapToDouble(power -> Arrays.stream(draws)
                                .map(draw -> Math.pow(draw, power))
                                .average()
                                .orElseThrow())
                        .toArray(),
                0.05);
    }

    @Test
    void blocksAreConsecutiveStartAnywhereAndHaveTheirMeanLength() {
        RandomGenerator random = new SplittableRandom(1);
        int[] rows = Blocks.fixed(3001, 5, 3, random);
        assertTrue(IntStream.range(0, 3001).allMatch(t -> t % 3 == 0 || rows[t] == rows[t - 1] + 1));
        assertEquals(
                Set.of(0, 1, 2),
                IntStream.range(0, 1000).mapToObj(block -> rows[3 * block]).collect(Collectors.toSet()));
        int[] runs = Blocks.geometric(100_000, 8, random);
        assertEquals(
                12_500,
                IntStream.range(1, runs.length)
                        .filter(t -> runs[t] != runs[t - 1] + 1)
                        .count(),
                400);
    }

    @Test
    void movingBlocksAreCentredAtEveryPositionAndKeepTheInstrumentsZeros() {
        Sample sample = new Sample(
                List.of("y"),
                Timeline.from(Period.row(1), 6),
                Matrix.rowMajor(6, 1, new double[] {9, 1, 2, 3, 4, 20}),
                0,
                List.of());
        LinearModel model = new LinearModel(
                sample, Matrix.zeros(1, 0), Matrix.zeros(1, 0), new LinearModel.Covariance(Matrix.identity(1), 6, 0));
        ErrorDraws errors = ErrorDraws.movingBlocks(model, false, 2);
        RandomGenerator random = new SplittableRandom(1);
        for (int draw = 0; draw < 20; draw++) {
            Resample resample = errors.draw(Matrix.zeros(0, 1), random);
            double[] side = resample.side().apply(sample.values().toArray());
            // The five blocks start with 9, 1, 2, 3, 4 and end with 1, 2, 3, 4, 20.
            assertArrayEquals(
                    IntStream.range(0, 6)
                            .mapToDouble(t -> side[t] - (t % 2 == 0 ? 3.8 : 6))
                            .toArray(),
                    resample.errors().toArray(),
                    1e-12);
        }
    }

    @Test
    void shapesAreToldApart() {
        assertTrue(Shape.Form.HUMP.holds(new double[] {0, 2, 1}) && Shape.Form.TROUGH.holds(new double[] {1, -2, -1}));
        assertFalse(Shape.Form.HUMP.holds(new double[] {2, 1, 0})
                || Shape.Form.HUMP.holds(new double[] {-3, -1, -2})
                || Shape.Form.POSITIVE.holds(new double[] {0, 1}));
    }
}
