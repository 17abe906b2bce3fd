package org.svarkit.numerics.regimes;

/**
 * The variance recursion σ²_t = constant + arch · w²_(t-1) + garch · σ²_(t-1) (Kilian and Lütkepohl 2017, equation
 * 14.3.18). Two unconstrained parameters stand for the weights, which keeps both positive and their sum below 1.
 *
 * @param arch the weight of the last squared shock
 * @param garch the weight of the last variance
 */
public record Garch(double arch, double garch) {
    private static final double MOST_PERSISTENT = 0.9999;

    /** The weights for the two unconstrained parameters from an offset on. */
    public static Garch ofFree(double[] free, int offset) {
        double arch = Math.exp(free[offset]);
        double garch = Math.exp(free[offset + 1]);
        double scale = MOST_PERSISTENT / (1 + arch + garch);
        return new Garch(scale * arch, scale * garch);
    }

    /** Writes those two parameters: the inverse of {@link #ofFree}. */
    public void writeFree(double[] free, int offset) {
        free[offset] = Math.log(arch / (MOST_PERSISTENT - arch - garch));
        free[offset + 1] = Math.log(garch / (MOST_PERSISTENT - arch - garch));
    }

    /** Adds to the derivatives in the unconstrained parameters, given those in the two weights. */
    public void addGradient(double byArch, double byGarch, double[] gradient, int offset) {
        double mean = (byArch * arch + byGarch * garch) / MOST_PERSISTENT;
        gradient[offset] += arch * (byArch - mean);
        gradient[offset + 1] += garch * (byGarch - mean);
    }

    /** The next variance of a shock whose unconditional variance is 1. */
    public double next(double shock, double variance) {
        return 1 - arch - garch + arch * shock * shock + garch * variance;
    }

    /** The conditional variances of such a shock, from 1 at the first date. */
    public double[] variances(double[] shocks) {
        double[] variances = new double[shocks.length];
        variances[0] = 1;
        for (int t = 1; t < shocks.length; t++) {
            variances[t] = next(shocks[t - 1], variances[t - 1]);
        }
        return variances;
    }

    /** Its Gaussian log-likelihood. Sets the derivatives in the shocks, and adds those in the unconstrained parameters. */
    public double logLikelihood(double[] shocks, double[] byShock, double[] gradient, int offset) {
        double[] variances = variances(shocks);
        double sum = 0;
        double byNextVariance = 0;
        double byArch = 0;
        double byGarch = 0;
        for (int t = shocks.length - 1; t >= 0; t--) {
            double square = shocks[t] * shocks[t];
            sum += Math.log(2 * Math.PI * variances[t]) + square / variances[t];
            byShock[t] = shocks[t] * (2 * arch * byNextVariance - 1 / variances[t]);
            byArch += byNextVariance * (square - 1);
            byGarch += byNextVariance * (variances[t] - 1);
            byNextVariance = garch * byNextVariance + (square / variances[t] - 1) / (2 * variances[t]);
        }
        addGradient(byArch, byGarch, gradient, offset);
        return -sum / 2;
    }
}
