package org.svarkit.common.volatility;

import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.svarkit.common.chains.Slices;
import org.svarkit.numerics.linear.Dense;

/**
 * A scalar path x_t = ρ·x_t−1 + step, seen through normal noise. Its likelihood has the path integrated out, so a chain can draw
 * the size of the steps and the path as one block. Holds working storage for one chain.
 */
public final class HiddenPath {
    private static final double RESCALE_ABOVE = 1e100;

    private final double[] values;
    private final double[] precisions;
    private final double[] filteredMeans;
    private final double[] filteredVariances;

    /** @param mean of the first date's value, and {@code variance} likewise */
    public record Law(double mean, double variance, double persistence, double stepVariance) {
        public Law withStepVariance(double other) {
            return new Law(mean, variance, persistence, other);
        }
    }

    public HiddenPath(int dates) {
        values = new double[dates];
        precisions = new double[dates];
        filteredMeans = new double[dates];
        filteredVariances = new double[dates];
    }

    /** @param precision of the noise; 0 where nothing is seen */
    public void observe(int date, double value, double precision) {
        values[date] = value;
        precisions[date] = precision;
    }

    /**
     * Up to a term that is free of the law. The Kalman filter's variance is kept as a fraction, so that no date waits for a division,
     * and the denominator ends as the determinant.
     */
    public double logLikelihood(Law law) {
        double persistence = law.persistence();
        double decay = persistence * persistence;
        double step = law.stepVariance();
        double numerator = law.variance();
        double denominator = 1;
        double mean = law.mean();
        double sum = 0;
        for (int t = 0; t < values.length; t++) {
            double signal = numerator * precisions[t];
            double next = denominator + signal;
            double kept = denominator / next;
            double error = values[t] - mean;
            sum += precisions[t] * kept * error * error;
            mean = persistence * values[t] - persistence * kept * error;
            numerator = decay * numerator + step * next;
            denominator = next;
            if (denominator > RESCALE_ABOVE) {
                sum += Math.log(denominator);
                numerator /= denominator;
                denominator = 1;
            }
        }
        return -(sum + Math.log(denominator)) / 2;
    }

    /** A step for the law's step variance q, under a prior ∝ q^(−shape − 1)·exp(−scale/q). */
    public Law drawStepVariance(Law law, double shape, double scale, RandomGenerator random) {
        DoubleUnaryOperator logDensity = log -> {
            double variance = Math.exp(log);
            return logLikelihood(law.withStepVariance(variance)) - shape * log - scale / variance;
        };
        return law.withStepVariance(
                Math.exp(Slices.draw(logDensity, Math.log(law.stepVariance()), 3 / Math.sqrt(1 + shape), random)));
    }

    /** The upper triangle of [X'Ω⁻¹X X'Ω⁻¹y], for observations y = Xγ + path + noise, whose covariance given γ is Ω. */
    public double[][] regression(Law law, double[][] regressors) {
        int count = regressors.length;
        double[][] system = new double[count][count + 1];
        double[] means = new double[count + 1];
        double[] errors = new double[count + 1];
        means[count] = law.mean();
        double variance = law.variance();
        for (int t = 0; t < values.length; t++) {
            double kept = 1 / (1 + variance * precisions[t]);
            for (int k = count; k >= 0; k--) {
                double value = k < count ? regressors[k][t] : values[t];
                errors[k] = value - means[k];
                means[k] = law.persistence() * (value - kept * errors[k]);
                for (int j = k; j <= count && k < count; j++) {
                    system[k][j] += precisions[t] * kept * errors[k] * errors[j];
                }
            }
            variance = law.persistence() * law.persistence() * variance * kept + law.stepVariance();
        }
        return system;
    }

    /** Takes an effect off the observations. */
    public void subtract(double factor, double[] regressor) {
        Dense.add(values, -factor, regressor, 0, values.length);
    }

    /** The normal equation [x'Wx, x'Wy] of the observations on a path that starts at an offset. */
    public double[] regressionOn(double[] path, int offset) {
        double squares = 0;
        double products = 0;
        for (int t = 0; t < values.length; t++) {
            double weighted = precisions[t] * path[offset + t];
            squares += weighted * path[offset + t];
            products += weighted * values[t];
        }
        return new double[] {squares, products};
    }

    /** Writes a path from an offset on, by filtering forward and sampling backward. */
    public void draw(Law law, double[] target, int offset, RandomGenerator random) {
        double persistence = law.persistence();
        double step = law.stepVariance();
        double mean = law.mean();
        double variance = law.variance();
        for (int t = 0; t < values.length; t++) {
            double kept = 1 / (1 + variance * precisions[t]);
            filteredMeans[t] = values[t] - kept * (values[t] - mean);
            filteredVariances[t] = variance * kept;
            mean = persistence * filteredMeans[t];
            variance = persistence * persistence * filteredVariances[t] + step;
        }
        int last = values.length - 1;
        double later = filteredMeans[last] + Math.sqrt(filteredVariances[last]) * random.nextGaussian();
        target[offset + last] = later;
        for (int t = last - 1; t >= 0; t--) {
            double share = filteredVariances[t] / (persistence * persistence * filteredVariances[t] + step);
            later = filteredMeans[t]
                    + Math.sqrt(share * step) * random.nextGaussian()
                    + persistence * share * (later - persistence * filteredMeans[t]);
            target[offset + t] = later;
        }
    }
}
