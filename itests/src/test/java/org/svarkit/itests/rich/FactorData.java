package org.svarkit.itests.rich;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/** A seeded panel x_i = λ_i'(f_t, f_(t-1)) + noise, whose factors y1, y2, … follow a known VAR(1). */
public record FactorData(Matrix slopes, Matrix impact, Matrix loadings, double noise, double persistence) {
    static final Matrix SLOPES = Matrix.ofRows(new double[] {0.7, 0.1}, new double[] {-0.2, 0.5});
    static final Matrix IMPACT = Matrix.ofRows(new double[] {1, 0}, new double[] {0.4, 0.8});

    /** Two factors; x1 and x2 load on one each, and on no lag. */
    public static FactorData of(int series, boolean lagged, double noise) {
        Random random = new Random(7);
        return new FactorData(
                SLOPES,
                IMPACT,
                Matrix.of(series, 4, (i, k) -> i < 2 ? (i == k ? 1 : 0) : k < 2 || lagged ? random.nextGaussian() : 0),
                noise,
                0);
    }

    FactorData withPersistentNoise(double slope) {
        return new FactorData(slopes, impact, loadings, noise, slope);
    }

    public Dataset sample(long seed, int dates) {
        Dataset data = Simulated.var(seed, dates + 1, slopes, impact).startingIn(Period.month(1949, 12));
        RandomGenerator random = new SplittableRandom(seed);
        int count = slopes.rows();
        List<Series> all = new ArrayList<>(data.series());
        for (int i = 0; i < loadings.rows(); i++) {
            double[] values = new double[dates + 1];
            double own = 0;
            for (int t = 1; t <= dates; t++) {
                own = persistence * own + noise * random.nextGaussian();
                values[t] = 3 + own;
                for (int k = 0; k < loadings.columns(); k++) {
                    values[t] += loadings.get(i, k) * all.get(k % count).get(t - k / count);
                }
            }
            all.add(new Series("x" + (i + 1), data.dates(), values));
        }
        return Dataset.of(data.dates().slice(1, dates + 1), all);
    }

    /** Of x_series, counted from 1, to a shock, counted from 0. */
    double response(int series, int shock, int horizon) {
        Matrix before = Matrix.zeros(impact.rows(), impact.columns());
        Matrix now = impact;
        for (int h = 0; h < horizon; h++) {
            before = now;
            now = Algebra.times(slopes, now);
        }
        return Algebra.times(loadings, Stacks.above(now, before)).get(series - 1, shock);
    }

    static Dataset blanked(Dataset data, String name, java.util.function.IntPredicate missing) {
        Series whole = data.get(name);
        return data.with(Series.of(name, data.dates(), row -> missing.test(row) ? Double.NaN : whole.get(row)));
    }

    static double correlation(double[] first, double[] second) {
        int[] both = IntStream.range(0, first.length)
                .filter(t -> Double.isFinite(first[t] + second[t]))
                .toArray();
        Matrix pair = Algebra.centred(Matrix.of(both.length, 2, (t, j) -> (j == 0 ? first : second)[both[t]]));
        Matrix products = Algebra.crossProduct(pair, pair);
        return products.get(0, 1) / Math.sqrt(products.get(0, 0) * products.get(1, 1));
    }
}
