package org.svarkit.numerics.statistics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RunningQuantilesTest {
    private static final double[] PROBABILITIES = {0.001, 0.05, 0.16, 0.5, 0.975};
    private static final int COUNT = 9001;

    private static RunningQuantiles fed(double[][] cells, SplittableRandom random) {
        RunningQuantiles running = new RunningQuantiles(COUNT, cells.length, PROBABILITIES);
        for (int first = 0; first < COUNT; ) {
            int draws = Math.min(COUNT - first, 1 + random.nextInt(40));
            double[] block = new double[draws * cells.length];
            for (int cell = 0; cell < cells.length; cell++) {
                System.arraycopy(cells[cell], first, block, cell * draws, draws);
            }
            running.read(block, draws);
            first += draws;
        }
        return running;
    }

    @Test
    void theyAreThoseOfTheSortedDrawsToTheBit() {
        SplittableRandom random = new SplittableRandom(5);
        List<IntToDoubleFunction> kinds = List.of(
                draw -> random.nextGaussian(),
                draw -> random.nextGaussian() / random.nextGaussian(),
                draw -> 1012 + 1e-9 * random.nextGaussian(),
                draw -> random.nextInt(3),
                draw -> 7,
                draw -> random.nextGaussian() * 1e307,
                draw -> random.nextGaussian() * 1e-310,
                draw -> random.nextInt(5000) == 0 ? Double.POSITIVE_INFINITY : random.nextDouble(),
                draw -> random.nextInt(2000) == 0 ? random.nextGaussian() : 1,
                draw -> Math.max(0, random.nextGaussian()) * (random.nextBoolean() ? 1 : -1));
        double[][] cells = IntStream.range(0, 5 * kinds.size())
                .mapToObj(cell -> IntStream.range(0, COUNT)
                        .mapToDouble(kinds.get(cell % kinds.size()))
                        .toArray())
                .toArray(double[][]::new);
        double[][] found = fed(cells, random).of(0, cells.length).orElseThrow();
        for (int cell = 0; cell < cells.length; cell++) {
            Arrays.sort(cells[cell]);
            for (int q = 0; q < PROBABILITIES.length; q++) {
                assertEquals(
                        Quantiles.ofSorted(cells[cell], PROBABILITIES[q]) + 0.0, found[q][cell] + 0.0, "cell " + cell);
            }
        }
    }

    @Test
    void drawsThatDriftGiveNoAnswerRatherThanAWrongOne() {
        double[][] cells = {IntStream.range(0, COUNT).asDoubleStream().toArray()};
        assertTrue(fed(cells, new SplittableRandom(1)).of(0, 1).isEmpty());
    }

    @Test
    void aMissingDrawMakesTheQuantilesMissing() {
        double[][] cells = {new SplittableRandom(2).doubles(COUNT).toArray()};
        cells[0][4000] = Double.NaN;
        assertEquals(Double.NaN, fed(cells, new SplittableRandom(1)).of(0, 1).orElseThrow()[2][0]);
    }
}
