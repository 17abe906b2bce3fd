package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;
import org.svarkit.numerics.linear.Stacks;

/** The marginal likelihood of a Markov-switching model, against the sum over all paths of its regimes. */
class SwitchingEvidenceTest {
    private static final double[] VALUES = {0.2, -0.4, 0.1, 0.3, 3.1, 4.4, 2.2, 3.9, -0.2, 0.1};

    /** Date by date, from each regime's Student forecast with 4 + n degrees of freedom, and the urn of transitions. */
    private static double joint(int path, double staying) {
        double[][] regimes = {{0, 0.25, 2, 4}, {0, 0.25, 2, 4}};
        double[][] urn = {{staying, 1}, {1, staying}};
        double density = 0.5;
        for (int t = 0; t < VALUES.length; t++) {
            int now = path >> t & 1;
            if (t > 0) {
                double[] moves = urn[path >> t - 1 & 1];
                density *= moves[now] / (moves[0] + moves[1]);
                moves[now]++;
            }
            // The mean, its weight in observations, the scale and the degrees of freedom.
            double[] own = regimes[now];
            double gap = VALUES[t] - own[0];
            double spread = own[2] * (1 + 1 / own[1]);
            density *= gammaRatio((int) own[3])
                    / Math.sqrt(Math.PI * spread)
                    * Math.pow(1 + gap * gap / spread, -(own[3] + 1) / 2);
            regimes[now] = new double[] {
                own[0] + gap / (own[1] + 1), own[1] + 1, own[2] + gap * gap / (1 + 1 / own[1]), own[3] + 1
            };
        }
        return density;
    }

    /** Γ((n + 1)/2) / Γ(n/2). */
    private static double gammaRatio(int n) {
        return n == 1 ? 1 / Math.sqrt(Math.PI) : (n - 1) / 2.0 / gammaRatio(n - 1);
    }

    @Test
    void aSweepComparesOneRegimeWithTwo() {
        LabelledArray cells = Product.run("""
                {"model": {"method": "bvar", "variables": ["y"], "lags": 0,
                           "prior": {"method": "normal-wishart", "variance": 4, "covariance_scale": [[2]], "degrees_of_freedom": 4}},
                 "inference": {"method": "posterior", "draws": 2000}, "outputs": [],
                 "sweep": {"model.method": {"one": "bvar", "two": "markov-switching-bvar"}}}""", Dataset.of(Period.quarter(2000, 1), List.of("y"), Stacks.column(VALUES)))
                .array("sweep/cells");
        // The path that never moves has the prior probability 0.5 · 4/5 · 5/6 ⋯ 12/13.
        assertEquals(Math.log(joint(0, 4) / (0.5 * 4 / 13)), cells.get("one", "log_marginal_likelihood"), 1e-9);
        assertEquals(evidence(9), cells.get("two", "log_marginal_likelihood"), 0.08);
    }

    private static double evidence(double staying) {
        return Math.log(IntStream.range(0, 1 << VALUES.length)
                .mapToDouble(path -> joint(path, staying))
                .sum());
    }

    @Test
    void chibsEstimateIsTheSumOverAllPaths() {
        Results results = Product.run("""
                {"model": {"method": "markov-switching-bvar", "variables": ["y"], "lags": 0, "persistence": 0.8, "order_by": "y",
                           "prior": {"method": "normal-wishart", "variance": 4, "covariance_scale": [[2]], "degrees_of_freedom": 4}},
                 "inference": {"method": "posterior", "draws": 4000, "burn_in": 100}, "outputs": []}""", Dataset.of(Period.quarter(2000, 1), List.of("y"), Stacks.column(VALUES)));
        assertEquals(evidence(4), results.number("model/posterior/log_marginal_likelihood"), 0.05);
    }

    /** Given a path, the shared parameter is integrated on a grid, and each regime's own in closed form. */
    @ParameterizedTest
    @ValueSource(strings = {"intercept", "covariance"})
    void soItIsWhereTheRegimesShareAParameter(String varying) {
        double sum = 0;
        for (int path = 0; path < 1 << VALUES.length; path++) {
            double[][] moments = new double[2][3];
            double[][] urn = {{4, 1}, {1, 4}};
            double chance = 0.5;
            for (int t = 0; t < VALUES.length; t++) {
                int now = path >> t & 1;
                for (int power = 0; power < 3; power++) {
                    moments[now][power] += Math.pow(VALUES[t], power);
                }
                if (t > 0) {
                    double[] moves = urn[path >> t - 1 & 1];
                    chance *= moves[now] / (moves[0] + moves[1]);
                    moves[now]++;
                }
            }
            for (double x = -8; x < 8; x += 0.1) {
                sum += 0.1
                        * chance
                        * (varying.equals("intercept") ? atVariance(moments, Math.exp(x)) : atMean(moments, x));
            }
        }
        Results results = Product.run(
                """
{"model": {"method": "markov-switching-bvar", "variables": ["y"], "lags": 0, "persistence": 0.8, "varying": ["%s"],
 "prior": {"method": "normal-wishart", "variance": 4, "covariance_scale": [[2]], "degrees_of_freedom": 4}},
 "inference": {"method": "posterior", "draws": 4000, "burn_in": 100}, "outputs": []}""".formatted(varying), Dataset.of(Period.quarter(2000, 1), List.of("y"), Stacks.column(VALUES)));
        assertEquals(Math.log(sum), results.number("model/posterior/log_marginal_likelihood"), 0.1);
    }

    /** The density of the data and of log σ², which is inverse gamma (2, 1). Each mean is N(0, 4). */
    private static double atVariance(double[][] moments, double variance) {
        double density = Math.exp(-1 / variance) / (variance * variance);
        for (double[] own : moments) {
            density *= Math.pow(2 * Math.PI * variance, -own[0] / 2)
                    / Math.sqrt(1 + 4 * own[0] / variance)
                    * Math.exp(-(own[2] - own[1] * own[1] / (own[0] + variance / 4)) / (2 * variance));
        }
        return density;
    }

    /** The density of the data and of their common mean. */
    private static double atMean(double[][] moments, double mean) {
        double density = Math.exp(-mean * mean / 8) / Math.sqrt(8 * Math.PI);
        for (double[] own : moments) {
            for (int n = 0; n < own[0]; n++) {
                density *= gammaRatio(4 + n) / Math.sqrt(2 * Math.PI);
            }
            density *= Math.pow(1 + (own[2] - 2 * mean * own[1] + own[0] * mean * mean) / 2, -2 - own[0] / 2);
        }
        return density;
    }
}
