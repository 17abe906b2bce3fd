package org.svarkit.timevarying.volatility;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.common.volatility.WeightedVar;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regimes.MarkovChain;
import org.svarkit.numerics.regression.LagRegression;

/** One Gibbs sweep of a VAR with stochastic volatility: outliers, coefficients, links, volatilities. Holds working storage for one chain. */
final class VolatilitySweep implements BiConsumer<double[], RandomGenerator> {

    private final VolatilityLayout layout;

    private final int size;
    private final int dates;
    /** The regressors of Γ come last, and the shocks are A u_t. */
    private final WeightedVar model;

    private final Particles particles;
    private final VolatilityExtras extras;
    /** [variable][date]: 1/o², which is 1 without outliers. */
    private final double[][] outlierWeights;

    private double[][] priorVariances;

    VolatilitySweep(VolatilityLayout layout, VolatilityExtras extras) {
        this.extras = extras;
        priorVariances = layout.variances();
        this.layout = layout;

        size = layout.size();
        dates = layout.sample().fittedRows();
        model = new WeightedVar(
                Stacks.beside(
                        LagRegression.rawRegressors(layout.sample(), layout.lags()),
                        Matrix.zeros(dates, layout.inMean().length)),
                LagRegression.rawTargets(layout.sample()),
                layout.inMean().length > 0,
                layout::coefficient);
        outlierWeights = new double[size][dates];
        Arrays.stream(outlierWeights).forEach(row -> Arrays.fill(row, 1));

        particles = new Particles(dates);
    }

    @Override
    public void accept(double[] state, RandomGenerator random) {
        extras.outliers().ifPresent(rule -> drawOutliers(rule, state, random));
        extras.horseshoe().ifPresent(prior -> priorVariances = prior.variances(state, extras.horseshoeStart()));
        findPrecisions(state);
        model.drawSlopes(layout.errors().links(state), layout.means(), priorVariances, state, random);
        extras.horseshoe()
                .ifPresent(prior ->
                        prior.draw((i, j) -> state[layout.coefficient(i, j)], state, extras.horseshoeStart(), random));
        layout.errors().drawLinks(model, state, random);
        for (int i = 0; i < size; i++) {
            int variable = i;
            int column = IntStream.range(0, layout.inMean().length)
                    .filter(k -> layout.inMean()[k] == variable)
                    .findFirst()
                    .orElse(-1);
            if (column < 0) {
                layout.errors().drawVolatility(i, withoutOutliers(i), state, random);
            } else {
                drawByParticles(i, column, state, random);
                layout.errors().walks().get(i).drawStepCovariance(state, random);
            }
            if (layout.inMean().length > 0) {
                refresh(state);
            }
        }
    }

    /** [shock, or one row if they are struck together][date][o − 1]: the posterior of the outliers, given a state. */
    double[][][] outlierChances(Outliers rule, double[] state) {
        refresh(state);
        double[][][] chances = new double[rule.count(size)][dates][];
        for (int row = 0; row < chances.length; row++) {
            int end = rule.common() ? size : row + 1;
            for (int t = 0; t < dates; t++) {
                double squares = 0;
                for (int i = row; i < end; i++) {
                    squares += model.shock(i)[t] * model.shock(i)[t] * model.precisions(i)[t] / outlierWeights[i][t];
                }
                chances[row][t] = Outliers.chances(state[extras.probability(row)], squares, end - row);
            }
        }
        return chances;
    }

    private void drawOutliers(Outliers rule, double[] state, RandomGenerator random) {
        double[][][] chances = outlierChances(rule, state);
        for (int row = 0; row < chances.length; row++) {
            int count = 0;
            for (int t = 0; t < dates; t++) {
                double outlier = 1 + MarkovChain.pick(chances[row][t], random.nextDouble());
                count += outlier > 1 ? 1 : 0;
                for (int i = row; i < (rule.common() ? size : row + 1); i++) {
                    outlierWeights[i][t] = 1 / (outlier * outlier);
                }
            }
            state[extras.probability(row)] =
                    rule.drawProbability(count, layout.sample().fittedDates(), random);
        }
    }

    private void refresh(double[] state) {
        findPrecisions(state);
        model.findResiduals(state);
        model.findShocks(layout.errors().links(state));
    }

    private void findPrecisions(double[] state) {
        layout.errors().findPrecisions(model, state);
        for (int i = 0; extras.outliers().isPresent() && i < size; i++) {
            for (int t = 0; t < dates; t++) {
                model.precisions(i)[t] *= outlierWeights[i][t];
            }
        }
        for (int k = 0; k < layout.inMean().length; k++) {
            double[] own = model.precisions(layout.inMean()[k]);
            Arrays.setAll(model.regressor(layout.count() + k), t -> 1 / Math.sqrt(own[t]));
        }
    }

    private double[] withoutOutliers(int variable) {
        double[] shocks = model.shock(variable).clone();
        for (int t = 0; extras.outliers().isPresent() && t < dates; t++) {
            shocks[t] *= Math.sqrt(outlierWeights[variable][t]);
        }
        return shocks;
    }

    /** Shock i is c_i − g_i·σ with g = AΓ, so a date's log-likelihood is −log σ plus powers of σ from −2 to 2. */
    private void drawByParticles(int variable, int column, double[] state, RandomGenerator random) {
        double[] deviations = model.regressor(layout.count() + column);
        double[][] powers = new double[4][dates];
        for (int i = 0; i < size; i++) {
            double effect = state[layout.coefficient(i, layout.count() + column)];
            for (int k = 0; k < i; k++) {
                effect += state[layout.errors().link(i, k)] * state[layout.coefficient(k, layout.count() + column)];
            }
            for (int t = 0; t < dates; t++) {
                double rest = model.shock(i)[t] + effect * deviations[t];
                if (i == variable) {
                    powers[0][t] = -rest * rest / 2;
                    powers[1][t] = rest * effect;
                } else {
                    powers[2][t] += rest * effect * model.precisions(i)[t];
                    powers[3][t] -= effect * effect * model.precisions(i)[t] / 2;
                }
            }
        }
        particles.draw(
                layout.errors().walks().get(variable),
                layout.errors().stepSize(state, variable),
                state,
                random,
                (t, logVariance) -> {
                    double sd = Math.exp(logVariance / 2);
                    return -logVariance / 2
                            + (powers[0][t] / sd + powers[1][t]) / sd
                            + (powers[2][t] + powers[3][t] * sd) * sd;
                });
    }
}
