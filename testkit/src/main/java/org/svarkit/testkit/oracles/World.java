package org.svarkit.testkit.oracles;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;

/**
 * A Gaussian VAR(1) of growth, inflation and rate, simulated without the code under test. Its samples have the other
 * series of {@link SmallData}, and three more: {@code drift}, which trends and is the same in every sample; {@code late},
 * an instrument for the last third of the dates; and the variables of two units, {@code A.growth} to {@code B.rate}.
 *
 * @param scale of the errors, by row
 * @param ofDrift the coefficient of {@code drift} in each equation
 */
record World(double[][] slopes, double[][] impact, IntToDoubleFunction scale, double ofDrift) {
    static final List<String> VARIABLES = List.of("growth", "inflation", "rate");

    private static final double[][] IDENTITY = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    private static final double[][] RECURSIVE = {{1, 0, 0}, {0.3, 1, 0}, {0.3, 0.3, 1}};
    private static final double[] CONSTANTS = {1, 0.5, 1.5};
    private static final int BURN_IN = 40;

    /** Growth is block exogenous. */
    static final World STATIONARY = of(new double[][] {{0.5, 0, 0}, {0.15, 0.6, -0.1}, {0.15, 0.2, 0.5}}, RECURSIVE);

    /** Every hypothesis of no effect is true. */
    static final World NOISE = of(new double[3][3], IDENTITY);

    static final World WALKS = of(IDENTITY, IDENTITY);

    /** One relation, with the weights 1, -0.5 and 1, and the loadings -0.2, 0.1 and -0.3. */
    static final World COINTEGRATED =
            of(new double[][] {{0.8, 0.1, -0.2}, {0.1, 0.95, 0.1}, {-0.3, 0.15, 0.7}}, RECURSIVE);

    private static World of(double[][] slopes, double[][] impact) {
        return new World(slopes, impact, row -> 1, 0);
    }

    World scaled(IntToDoubleFunction byRow) {
        return new World(slopes, impact, byRow, ofDrift);
    }

    World drifting() {
        return new World(slopes, impact, scale, 0.5);
    }

    /** From 1960Q1 on. */
    Dataset sample(long seed, int dates) {
        return sample(seed, dates, dates, 0);
    }

    /** The sample of this seed, with one more date that differs from one future to the next. */
    Dataset continued(long seed, int dates, int future) {
        return sample(seed, dates + 1, dates, future + 1);
    }

    private Dataset sample(long seed, int dates, int past, int future) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Random later = new Random(new SplittableRandom(1000 * seed + future).nextLong());
        Random second = new Random(random.nextLong());
        Random side = new Random(random.nextLong());
        double[] drift = walk(new Random(0), dates, 0.5);
        double[][] shocks = new double[dates][3];
        double[][] path = path(t -> t < past ? random : later, drift, shocks);
        double[][] other = path(t -> t < past ? second : later, drift, new double[dates][3]);
        double[] walk = walk(side, dates, 0);
        double[] wander = walk(side, dates, 0);
        Map<String, IntToDoubleFunction> series = new LinkedHashMap<>();
        for (int i = 0; i < 9; i++) {
            int main = i % 3;
            double cross = (i - 4) / 8.0;
            series.put(VARIABLES.get(main), t -> path[t][main]);
            series.put("A." + VARIABLES.get(main), t -> path[t][main]);
            series.put("B." + VARIABLES.get(main), t -> other[t][main]);
            series.put(
                    "p" + i,
                    t -> path[t][main] + cross * path[t][(main + 1) % 3] + (t < past ? side : later).nextGaussian());
        }
        series.put("news", t -> shocks[t][1] + 0.5 * side.nextGaussian());
        series.put("surprises", t -> shocks[t][2] + 0.5 * side.nextGaussian());
        series.put("late", t -> 3 * t < 2 * dates ? Double.NaN : shocks[t][2] + 0.5 * side.nextGaussian());
        series.put("meeting", t -> side.nextDouble() < 0.3 ? 1 : 0);
        series.put("recession", t -> t % 20 < 6 ? 1 : 0);
        series.put("outside", t -> side.nextGaussian());
        series.put("drift", t -> drift[t]);
        series.put("walk", t -> walk[t]);
        series.put("wander", t -> wander[t]);
        Timeline timeline = Timeline.from(Period.quarter(1960, 1), dates);
        return Dataset.of(
                timeline,
                series.entrySet().stream()
                        .map(one -> Series.of(one.getKey(), timeline, one.getValue()))
                        .toList());
    }

    private double[][] path(IntFunction<Random> random, double[] drift, double[][] shocks) {
        double[][] path = new double[drift.length][];
        double[] last = new double[3];
        for (int t = -BURN_IN; t < path.length; t++) {
            double[] drawn = DoubleStream.generate(random.apply(t)::nextGaussian)
                    .limit(3)
                    .toArray();
            double[] next = CONSTANTS.clone();
            for (int i = 0; i < 3; i++) {
                next[i] += t < 0 ? 0 : ofDrift * drift[t];
                for (int j = 0; j < 3; j++) {
                    next[i] += slopes[i][j] * last[j] + impact[i][j] * drawn[j] * (t < 0 ? 1 : scale.applyAsDouble(t));
                }
            }
            last = next;
            if (t >= 0) {
                path[t] = next;
                shocks[t] = drawn;
            }
        }
        return path;
    }

    private static double[] walk(Random random, int dates, double drift) {
        return DoubleStream.iterate(0, last -> last + drift + random.nextGaussian())
                .limit(dates)
                .toArray();
    }
}
