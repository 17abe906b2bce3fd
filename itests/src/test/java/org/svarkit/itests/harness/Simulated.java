package org.svarkit.itests.harness;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;

/** Seeded data with a known truth, made without the code under test. */
public final class Simulated {
    private static final int BURN_IN = 100;

    private Simulated() {}

    /** Quarterly series y1, y2, … from y_t = [A_1 … A_p] · lags + impact · w_t, with standard normal w. */
    public static Dataset var(long seed, int dates, Matrix slopes, Matrix impact) {
        Random random = new Random(seed);
        int size = slopes.rows();
        double[][] path = new double[BURN_IN + dates][size];
        for (int t = slopes.columns() / size; t < path.length; t++) {
            double[] shocks = IntStream.range(0, size)
                    .mapToDouble(j -> random.nextGaussian())
                    .toArray();
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    path[t][i] += impact.get(i, j) * shocks[j];
                }
                for (int j = 0; j < slopes.columns(); j++) {
                    path[t][i] += slopes.get(i, j) * path[t - 1 - j / size][j % size];
                }
            }
        }
        return Dataset.of(
                Period.quarter(1950, 1), names("y", size), Matrix.of(dates, size, (t, i) -> path[BURN_IN + t][i]));
    }

    /** A random stable VAR(2) of y1, y2, …, and two noise series x1 and x2 to serve as exogenous ones. */
    public static Dataset random(long seed, int size, int dates) {
        Random random = new Random(~seed);
        Dataset data = var(
                seed,
                dates,
                Matrix.of(size, 2 * size, (i, j) -> (i == j ? 0.5 : 0) + random.nextDouble(-0.2, 0.2) / size),
                Matrix.of(size, size, (i, j) -> i == j ? 1 : random.nextDouble(-0.5, 0.5)));
        for (String name : names("x", 2)) {
            data = data.with(Series.of(name, data.dates(), row -> random.nextGaussian()));
        }
        return data;
    }

    public static List<String> names(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> prefix + i).toList();
    }
}
