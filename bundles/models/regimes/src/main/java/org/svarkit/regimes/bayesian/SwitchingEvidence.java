package org.svarkit.regimes.bayesian;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regimes.HamiltonFilter;

/**
 * Chib's (1995) marginal likelihood. Averaging the density of any θ given the path s over the draws gives
 * 1/p(y) = E[p(s | y, θ) / p(y, s)], where the {@link RegimePrior} gives p(y | s). The draws are numbered by a rule,
 * so each is averaged over all numberings of its regimes (Berkhof, van Mechelen and Gelman 2003).
 *
 * @param weights the Dirichlet prior of each row of the transition matrix
 */
record SwitchingEvidence(Matrix weights) {
    /** With more regimes the numberings are too many. */
    static final int MOST_REGIMES = 5;

    /**
     * @param givenPath log p(y | s) for each path
     * @param filter and {@code transition} at θ, which should be near the posterior's centre
     */
    double logMarginalLikelihood(List<int[]> paths, double[] givenPath, HamiltonFilter filter, Matrix transition) {
        List<int[]> numberings = numberings(weights.rows());
        double[] terms = IntStream.range(0, paths.size())
                .boxed()
                .flatMapToDouble(draw -> {
                    int[] path = paths.get(draw);
                    double joint = logPrior(path) + givenPath[draw];
                    return numberings.stream()
                            .mapToDouble(
                                    numbering -> logChance(path, numbering, filter.filtered(), transition) - joint);
                })
                .toArray();
        double largest = Arrays.stream(terms).max().orElseThrow();
        return -largest
                - Math.log(Arrays.stream(terms)
                        .map(term -> Math.exp(term - largest))
                        .average()
                        .orElseThrow());
    }

    private static List<int[]> numberings(int regimes) {
        return IntStream.range(0, (int) Math.pow(regimes, regimes))
                .mapToObj(code -> IntStream.range(0, regimes)
                        .map(digit -> code / (int) Math.pow(regimes, digit) % regimes)
                        .toArray())
                .filter(numbering -> Arrays.stream(numbering).distinct().count() == regimes)
                .toList();
    }

    /** log p(s | y, θ), backwards as it is sampled. */
    private static double logChance(int[] path, int[] numbering, double[][] filtered, Matrix transition) {
        double sum = Math.log(filtered[numbering[path[path.length - 1]]][path.length - 1]);
        for (int t = 0; t < path.length - 1; t++) {
            int own = numbering[path[t]];
            int next = numbering[path[t + 1]];
            double all = 0;
            for (int m = 0; m < numbering.length; m++) {
                all += filtered[m][t] * transition.get(m, next);
            }
            sum += Math.log(filtered[own][t] * transition.get(own, next) / all);
        }
        return sum;
    }

    /** log p(s). */
    private double logPrior(int[] path) {
        int regimes = weights.rows();
        double[][] after = Dense.rows(weights);
        for (int t = 1; t < path.length; t++) {
            after[path[t - 1]][path[t]]++;
        }
        double sum = -Math.log(regimes);
        for (int m = 0; m < regimes; m++) {
            sum += logBeta(after[m]) - logBeta(weights.row(m));
        }
        return sum;
    }

    private static double logBeta(double[] weights) {
        return Arrays.stream(weights).map(Gamma::logGamma).sum()
                - Gamma.logGamma(Arrays.stream(weights).sum());
    }
}
