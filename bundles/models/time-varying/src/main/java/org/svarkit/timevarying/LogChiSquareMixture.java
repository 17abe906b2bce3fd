package org.svarkit.timevarying;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.svarkit.numerics.regimes.MarkovChain;

/** Seven normals that stand in for log χ²(1), so that log w² is linear and Gaussian in the log variance (Kim, Shephard and Chib 1998). */
public final class LogChiSquareMixture {
    private static final double MEAN = -1.2704;
    private static final double[] WEIGHTS = {0.00730, 0.10556, 0.00002, 0.04395, 0.34001, 0.24566, 0.25750};
    private static final double[] MEANS = {-10.12999, -3.97281, -8.56686, 2.77786, 0.61942, 1.79518, -1.08819};
    private static final double[] VARIANCES = {5.79596, 2.61369, 5.17950, 0.16735, 0.64009, 0.34023, 1.26261};
    /** A component whose exponent is below this is left out, which saves its exponential. */
    private static final double NEGLIGIBLE = -30;

    private final double[] roots =
            Arrays.stream(VARIANCES).map(variance -> 1 / Math.sqrt(variance)).toArray();
    private final double[] chances = new double[WEIGHTS.length];

    /** @param gap log w² less the log variance */
    public int component(double gap, RandomGenerator random) {
        double total = 0;
        for (int c = 0; c < chances.length; c++) {
            double standard = (gap - MEAN - MEANS[c]) * roots[c];
            double exponent = -standard * standard / 2;
            chances[c] = c > 0 && exponent < NEGLIGIBLE ? 0 : WEIGHTS[c] * roots[c] * Math.exp(exponent);
            total += chances[c];
        }
        return MarkovChain.pick(chances, total * random.nextDouble());
    }

    /** The mean of log w² less the log variance, in a component. */
    public double mean(int component) {
        return MEAN + MEANS[component];
    }

    public double precision(int component) {
        return 1 / VARIANCES[component];
    }

    /** Tells the smoother what log w² says of one element of the log variances. */
    public void observe(SimulationSmoother smoother, int date, int element, double logSquare, int component) {
        smoother.observe(date, element, (logSquare - MEAN - MEANS[component]) * roots[component])[element] =
                roots[component];
    }
}
