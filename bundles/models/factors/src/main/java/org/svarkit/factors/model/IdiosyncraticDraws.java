package org.svarkit.factors.model;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.linear.Dense;

/** Draws a panel's idiosyncratic errors, independently of the factors (Kilian and Lütkepohl 2017, section 16.2.2). */
@FunctionalInterface
interface IdiosyncraticDraws {
    int BURN_IN = 50;

    /** Overwrites the leading cells of each row [date][series]. */
    void draw(double[][] rows, RandomGenerator random);

    /**
     * Whole dates, which keeps the correlation across series. A gap takes another date's residual of its series.
     *
     * @param series [series][date], centred, with NaN at the gaps
     */
    static Resampled resampled(double[][] series) {
        int dates = series[0].length;
        double[][] complete = Dense.copy(series);
        for (double[] one : complete) {
            double[] present = Arrays.stream(one).filter(Double::isFinite).toArray();
            int[] gaps = Vectors.gaps(one);
            IntStream.range(0, gaps.length)
                    .forEach(k -> one[gaps[k]] = present[(int) ((long) k * present.length / gaps.length)]);
        }
        return new Resampled(Vectors.columns(complete, dates));
    }

    /** @param pool [date][series] */
    record Resampled(double[][] pool) implements IdiosyncraticDraws {
        /** The pool's date for each date. */
        int[] pick(RandomGenerator random) {
            int[] picks = new int[pool.length];
            Arrays.setAll(picks, t -> random.nextInt(pool.length));
            return picks;
        }

        @Override
        public void draw(double[][] rows, RandomGenerator random) {
            int[] picks = pick(random);
            for (int t = 0; t < rows.length; t++) {
                System.arraycopy(pool[picks[t]], 0, rows[t], 0, pool[0].length);
            }
        }
    }

    /** Stock and Watson (2016): keeps each series' persistence, and nothing across series. */
    static IdiosyncraticDraws autoregressive(double[][] series, int lags) {
        int dates = series[0].length;
        double[][] slopes = new double[series.length][];
        double[] deviations = new double[series.length];
        for (int i = 0; i < series.length; i++) {
            // A quarterly series has no neighbouring months to regress on.
            List<double[]> past = Vectors.lags(
                    series[i],
                    2 * Vectors.gaps(series[i]).length > dates || Vectors.meanSquare(series[i]) < 1e-20
                            ? 0
                            : Math.min(lags, dates / 3));
            slopes[i] = Vectors.regress(series[i], past);
            double[] rest = series[i].clone();
            for (int lag = 0; lag < past.size(); lag++) {
                Dense.add(rest, -slopes[i][lag], past.get(lag), 0, dates);
            }
            deviations[i] = Math.sqrt(Vectors.meanSquare(rest));
        }
        return (kept, random) -> {
            double[][] rows = new double[BURN_IN + dates][];
            Arrays.setAll(rows, t -> t < BURN_IN ? new double[series.length] : kept[t - BURN_IN]);
            for (int t = 0; t < rows.length; t++) {
                for (int i = 0; i < series.length; i++) {
                    double value = deviations[i] * random.nextGaussian();
                    for (int lag = 1; lag <= Math.min(t, slopes[i].length); lag++) {
                        value += slopes[i][lag - 1] * rows[t - lag][i];
                    }
                    rows[t][i] = value;
                }
            }
        };
    }
}
