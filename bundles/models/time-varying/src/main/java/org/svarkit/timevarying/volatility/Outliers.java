package org.svarkit.timevarying.volatility;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.sampling.Variates;

/**
 * A shock's standard deviation is multiplied by o, which is 1 with probability 1 − p and otherwise uniform on 2, …, 20 (Carriero,
 * Clark, Marcellino and Mertens 2024).
 */
public record Outliers(
        @Option(
                value = "The prior expects one outlier in this many years, with the weight of ten years.",
                byDefault = "4",
                min = 0.2,
                max = 1e12)
        double every,

        @Option(value = "Whether one outlier strikes all shocks at once, and not each by itself.", byDefault = "false")
        boolean common) {
    private static final int LARGEST = 20;
    private static final double[] LOGS =
            IntStream.rangeClosed(1, LARGEST).mapToDouble(Math::log).toArray();
    private static final double PRIOR_YEARS = 10;
    private static final double MEAN_SQUARE =
            IntStream.rangeClosed(2, LARGEST).map(size -> size * size).average().orElseThrow();

    /** How many probabilities p there are. */
    int count(int size) {
        return common ? 1 : size;
    }

    /** The prior mean of p. Undated data count as quarters, and days as 250 a year. */
    double usual(Timeline dates) {
        return Math.min(0.5, 1 / (every * perYear(dates)));
    }

    private static int perYear(Timeline dates) {
        return dates.frequency() == Frequency.DAILY
                ? 250
                : dates.frequency() == Frequency.UNDATED ? 4 : dates.frequency().seasons();
    }

    double drawProbability(int outliers, Timeline dates, RandomGenerator random) {
        double weight = PRIOR_YEARS * perYear(dates);
        return Variates.dirichlet(
                new double[] {weight * usual(dates) + outliers, weight * (1 - usual(dates)) + dates.size() - outliers},
                random)[0];
    }

    /**
     * The posterior of o, from 1 on.
     *
     * @param squares of so many shocks, each over its persistent variance
     */
    static double[] chances(double probability, double squares, int shocks) {
        double[] chances = new double[LARGEST];
        double logOdds = Math.log(probability / (LARGEST - 1) / (1 - probability));
        Arrays.setAll(chances, k -> (k == 0 ? 0 : logOdds) - shocks * LOGS[k] - squares / (2.0 * (k + 1) * (k + 1)));
        double highest = Arrays.stream(chances).max().orElseThrow();
        Arrays.setAll(chances, k -> Math.exp(chances[k] - highest));
        double total = Arrays.stream(chances).sum();
        Arrays.setAll(chances, k -> chances[k] / total);
        return chances;
    }

    static int drawFuture(double probability, RandomGenerator random) {
        return random.nextDouble() < probability ? random.nextInt(2, LARGEST + 1) : 1;
    }

    /** The mean of o². */
    static double meanSquare(double probability) {
        return 1 - probability + probability * MEAN_SQUARE;
    }
}
