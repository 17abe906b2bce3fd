package org.svarkit.testkit.oracles;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;

/**
 * Forty years of quarters with all that any method identifies from: three variables whose skewed, fat-tailed shocks
 * have GARCH, two breaks in variance and event days; instruments; two random walks; a panel that loads on the variables; and two units.
 */
public final class SmallData {
    private static final int[] BREAKS = {52, 96};
    private static final double[][] DEVIATIONS = {{1, 1, 1}, {2, 0.9, 0.6}, {0.5, 1, 2}};
    private static final double[][] IMPACT = {{1, 0, 0}, {0.3, 1, 0}, {0.3, 0.3, 1}};
    private static final double[][] SLOPES = {{0.5, 0.1, -0.15}, {0.15, 0.6, -0.1}, {0.15, 0.2, 0.5}};
    private static final List<String> VARIABLES = List.of("growth", "inflation", "rate");

    private SmallData() {}

    public static Dataset of(long seed) {
        return of(seed, 160);
    }

    public static Dataset of(long seed, int dates) {
        Random random = new Random(seed);
        double[][] shocks = shocks(random, dates);
        double[][] path = new double[dates][3];
        for (int t = 1; t < dates; t++) {
            for (int i = 0; i < 3; i++) {
                for (int j = 0; j < 3; j++) {
                    path[t][i] += SLOPES[i][j] * path[t - 1][j] + IMPACT[i][j] * shocks[t][j];
                }
            }
        }
        Dataset data = Dataset.of(Period.quarter(1960, 1), VARIABLES, Matrix.ofRows(path));
        Map<String, IntToDoubleFunction> side = new TreeMap<>(Map.of(
                "news", t -> shocks[t][1] + 0.5 * random.nextGaussian(),
                "surprises", t -> shocks[t][2] + 0.5 * random.nextGaussian(),
                "meeting", t -> isMeeting(t) ? 1 : 0,
                "recession", t -> t % 20 < 6 ? 1 : 0,
                "outside", t -> random.nextGaussian()));
        for (int j = 0; j < 9; j++) {
            int main = j % 3;
            double other = random.nextDouble(-0.5, 0.5);
            side.put("p" + j, t -> path[t][main] + other * path[t][(main + 1) % 3] + 0.5 * random.nextGaussian());
        }
        for (Map.Entry<String, IntToDoubleFunction> series : side.entrySet()) {
            data = data.with(Series.of(series.getKey(), data.dates(), series.getValue()));
        }
        for (String name : List.of("walk", "wander")) {
            double[] walk = DoubleStream.iterate(0, last -> last + random.nextGaussian())
                    .limit(dates)
                    .toArray();
            data = data.with(Series.of(name, data.dates(), t -> walk[t]));
        }
        for (int i = 0; i < 3; i++) {
            data = data.with(data.get(VARIABLES.get(i)).named("A." + VARIABLES.get(i)))
                    .with(data.get("p" + i).named("B." + VARIABLES.get(i)));
        }
        return data;
    }

    /** The data with these series observed only in the last quarter of each year. */
    public static Dataset yearly(Dataset data, Collection<?> names) {
        Dataset mixed = data;
        for (Object name : names) {
            Series full = data.get(name.toString());
            mixed = mixed.with(Series.of(full.name(), data.dates(), t -> t % 4 == 3 ? full.get(t) : Double.NaN));
        }
        return mixed;
    }

    private static double[][] shocks(Random random, int dates) {
        double[][] shocks = new double[dates][3];
        for (int j = 0; j < 3; j++) {
            double variance = 1;
            for (int t = 0; t < dates; t++) {
                double own = Math.sqrt(variance) * (0.6 * random.nextGaussian() + 0.8 * (random.nextExponential() - 1));
                variance = 0.2 + 0.2 * own * own + 0.6 * variance;
                int regime = t < BREAKS[0] ? 0 : t < BREAKS[1] ? 1 : 2;
                shocks[t][j] = own * DEVIATIONS[regime][j] * (j == 2 && isMeeting(t) ? 2 : 0.8);
            }
        }
        return shocks;
    }

    private static boolean isMeeting(int date) {
        return date % 5 == 2 || date % 7 == 3;
    }
}
