package org.svarkit.projections;

import java.util.Random;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Simulated;

/** y1_t = ρ·y1_(t−1) + w_t with standard normal w, for which the errors of projections have closed forms. */
final class Autoregression {
    static final double RHO = 0.8;
    static final int DATES = 4000;

    /** With x, which is white noise and independent of y1. */
    static final Dataset DATA =
            withNoise(Simulated.var(3, DATES, Matrix.rowMajor(1, 1, new double[] {RHO}), Matrix.identity(1)));

    private Autoregression() {}

    private static Dataset withNoise(Dataset data) {
        Random random = new Random(4);
        return data.with(Series.of("x", data.dates(), t -> random.nextGaussian()));
    }

    /** Of the projection for ρ^h (Bhansali 1997) times the estimated σ, whose variance is 1/2T. */
    static double standardError(int h) {
        double power = Math.pow(RHO, 2 * h);
        double slope = (1 + RHO * RHO - (2 * h + 1) * power + (2 * h - 1) * power * RHO * RHO) / (1 - RHO * RHO);
        return Math.sqrt((slope + power / 2) / DATES);
    }

    /** The standard error that a cell's 90% band implies. */
    static double impliedError(LabelledArray array, int cell) {
        Band band = array.bands().get(1);
        return (band.upper(cell) - band.lower(cell)) / (2 * 1.6449);
    }
}
