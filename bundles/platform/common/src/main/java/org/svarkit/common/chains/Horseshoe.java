package org.svarkit.common.chains;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalOptions;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;

/**
 * The horseshoe prior on a VAR's lags (Makalic and Schmidt 2016). A coefficient's deviation from its mean is N(0, κψC), where C is
 * its Minnesota variance without λ, and √ψ and √κ are half-Cauchy. Own lags share one κ, and the others another. Its part of a state holds
 * the two log κ, and then each log ψ.
 */
public final class Horseshoe {
    public static final String HELP =
            "Whether the data choose how far each lag is shrunk, by the horseshoe prior, in place of lambda and cross_variable.";

    /** Against underflow and overflow. */
    private static final double WIDEST_LOG = 40;

    private final List<String> names =
            new ArrayList<>(List.of("log tightness of own lags", "log tightness of other lags"));
    private final Matrix means;
    private final double[][] variances;
    private final List<Lag> lags = new ArrayList<>();

    /** @param group 0 for an own lag, and 1 for another variable's */
    public record Lag(int equation, int regressor, int group, double variance) {}

    /** @param variances under the options, 0 for a coefficient that is zero */
    public Horseshoe(
            NormalOptions options, Sample sample, int order, Matrix means, double[][] variances, RunContext context) {
        this.means = means;
        this.variances = variances;
        Stream.of("lambda", "cross_variable")
                .forEach(option -> context.ignores(option, "the horseshoe takes the tightness from the data"));
        List<String> regressors = Coefficients.names(sample, order);
        int size = sample.variables().size();
        for (int equation = 0; equation < size; equation++) {
            for (int lag = 0, j = sample.terms().size(); lag < order; lag++) {
                for (int variable = 0; variable < size; variable++, j++) {
                    double tightness = options.variance().isPresent()
                            ? 1
                            : options.lambda() * (variable == equation ? 1 : options.crossVariable());
                    if (variances[equation][j] > 0 && Double.isFinite(variances[equation][j])) {
                        lags.add(new Lag(
                                equation,
                                j,
                                variable == equation ? 0 : 1,
                                variances[equation][j] / (tightness * tightness)));
                        names.add("log local variance of " + regressors.get(j) + " in "
                                + sample.variables().get(equation));
                    }
                }
            }
        }
    }

    /** On the coefficients listed, each with its variance C; the others keep the variances given. */
    public Horseshoe(List<Lag> shrunk, Matrix means, double[][] variances) {
        this.means = means;
        this.variances = variances;
        lags.addAll(shrunk);
        shrunk.forEach(lag -> names.add("a log local variance"));
    }

    /** Of the cells of its part. */
    public List<String> names() {
        return names;
    }

    /** All prior variances, [equation][regressor], given its part of a state from an offset on. */
    public double[][] variances(double[] state, int offset) {
        double[][] current = Dense.copy(variances);
        for (int k = 0; k < lags.size(); k++) {
            Lag lag = lags.get(k);
            current[lag.equation()][lag.regressor()] =
                    lag.variance() * Math.exp(state[offset + lag.group()] + state[offset + 2 + k]);
        }
        return current;
    }

    /** Draws each ψ and both κ. Each takes a fresh auxiliary z ~ IG(1, 1 + 1/ψ), given which it is inverse gamma. */
    public void draw(Matrix.Element coefficients, double[] state, int offset, RandomGenerator random) {
        double[] squares = new double[2];
        int[] counts = new int[2];
        for (int k = 0; k < lags.size(); k++) {
            Lag lag = lags.get(k);
            double square = Math.pow(
                            coefficients.at(lag.equation(), lag.regressor())
                                    - means.get(lag.equation(), lag.regressor()),
                            2)
                    / lag.variance();
            state[offset + 2 + k] =
                    logScale(state[offset + 2 + k], 1, square * Math.exp(-state[offset + lag.group()]), random);
            squares[lag.group()] += square * Math.exp(-state[offset + 2 + k]);
            counts[lag.group()]++;
        }
        for (int group = 0; group < 2; group++) {
            state[offset + group] = logScale(state[offset + group], counts[group], squares[group], random);
            shift(state, offset, group, random);
        }
    }

    private static double logScale(double current, int count, double squares, RandomGenerator random) {
        double inverseAuxiliary = random.nextExponential() / (1 + Math.exp(-current));
        return Math.max(
                -WIDEST_LOG,
                Math.min(
                        WIDEST_LOG,
                        Math.log((inverseAuxiliary + squares / 2) / Variates.gamma((count + 1) / 2.0, random))));
    }

    /** Moves κ one way and all its ψ the other. The data see only their products, along which the steps above crawl. */
    private void shift(double[] state, int offset, int group, RandomGenerator random) {
        int[] own = IntStream.range(0, lags.size())
                .filter(k -> lags.get(k).group() == group)
                .map(k -> offset + 2 + k)
                .toArray();
        double by = Slices.draw(
                step -> logHalfCauchy(state[offset + group] + step)
                        + Arrays.stream(own)
                                .mapToDouble(cell -> logHalfCauchy(state[cell] - step))
                                .sum(),
                0,
                1,
                random);
        state[offset + group] += by;
        Arrays.stream(own).forEach(cell -> state[cell] -= by);
    }

    /** The density of the log of a squared half-Cauchy number. */
    private static double logHalfCauchy(double log) {
        return -Math.abs(log) / 2 - Math.log1p(Math.exp(-Math.abs(log)));
    }

    /** @param offset of its part in each state */
    public Findings summary(List<double[]> states, int offset, List<Double> levels) {
        return Findings.of(
                "horseshoe",
                Summaries.medians(
                                states,
                                (state, group) -> Math.exp(state[offset + group] / 2),
                                levels,
                                new Axis("lags", List.of("own", "other")))
                        .shownAs(Chart.TABLE, "The overall tightness that the data choose"));
    }
}
