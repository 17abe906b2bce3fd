package org.svarkit.timevarying.volatility;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regimes.MarkovChain;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.timevarying.LogChiSquareMixture;
import org.svarkit.timevarying.SimulationSmoother;
import org.svarkit.timevarying.WeightedMoments;

/**
 * One Gibbs sweep of a VAR with stochastic volatility. An equation's coefficients are drawn given all others', from its
 * own row of A u_t and from every later row: the corrected algorithm of Carriero, Chan, Clark and Marcellino (2022).
 * Holds working storage for one chain.
 */
final class VolatilitySweep implements BiConsumer<double[], RandomGenerator> {

    private final VolatilityLayout layout;
    private final VolatilityOptions options;
    private final int size;
    private final int dates;
    /** [regressor][date], those of Γ last. */
    private final double[][] regressors;
    /** These are [variable][date]; the shocks are A u_t. */
    private final double[][] targets;

    private final double[][] residuals;
    private final double[][] shocks;
    private final double[][] precisions;
    private final List<SimulationSmoother> smoothers;
    private final LogChiSquareMixture mixture = new LogChiSquareMixture();
    private final Particles particles;
    private final VolatilityExtras extras;
    /** [variable][date]: 1/o², which is 1 without outliers. */
    private final double[][] outlierWeights;

    private double[][] priorVariances;

    VolatilitySweep(VolatilityLayout layout, VolatilityOptions options, VolatilityExtras extras) {
        this.extras = extras;
        priorVariances = layout.variances();
        this.layout = layout;
        this.options = options;
        size = layout.size();
        dates = layout.sample().fittedRows();
        regressors = Dense.rows(Stacks.beside(
                        LagRegression.rawRegressors(layout.sample(), layout.lags()),
                        Matrix.zeros(dates, layout.inMean().length))
                .transpose());
        targets = Dense.rows(LagRegression.rawTargets(layout.sample()).transpose());
        residuals = new double[size][dates];
        shocks = new double[size][dates];
        precisions = new double[size][dates];
        outlierWeights = new double[size][dates];
        Arrays.stream(outlierWeights).forEach(row -> Arrays.fill(row, 1));
        smoothers = layout.walks().stream()
                .map(walk -> SimulationSmoother.of(walk, 1))
                .toList();
        particles = new Particles(dates);
    }

    @Override
    public void accept(double[] state, RandomGenerator random) {
        extras.outliers().ifPresent(rule -> drawOutliers(rule, state, random));
        extras.horseshoe().ifPresent(prior -> priorVariances = prior.variances(state, extras.horseshoeStart()));
        refresh(state);
        for (int i = 0; i < size; i++) {
            drawEquation(i, state, random);
        }
        extras.horseshoe()
                .ifPresent(prior ->
                        prior.draw((i, j) -> state[layout.coefficient(i, j)], state, extras.horseshoeStart(), random));
        for (int i = 1; i < size; i++) {
            drawLinks(i, state, random);
        }
        refresh(state);
        for (int i = 0; i < size; i++) {
            int variable = i;
            int column = IntStream.range(0, layout.inMean().length)
                    .filter(k -> layout.inMean()[k] == variable)
                    .findFirst()
                    .orElse(-1);
            if (column < 0) {
                drawByMixture(i, state, random);
            } else {
                drawByParticles(i, column, state, random);
            }
            layout.walks().get(i).drawStepCovariance(state, random);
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
                    squares += shocks[i][t] * shocks[i][t] * precisions[i][t] / outlierWeights[i][t];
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
        for (int i = 0; i < size; i++) {
            int first = layout.walks().get(i).at(0);
            double[] weights = outlierWeights[i];
            Arrays.setAll(precisions[i], t -> weights[t] * Math.exp(-state[first + t]));
        }
        for (int k = 0; k < layout.inMean().length; k++) {
            double[] own = precisions[layout.inMean()[k]];
            Arrays.setAll(regressors[layout.count() + k], t -> 1 / Math.sqrt(own[t]));
        }
        for (int i = 0; i < size; i++) {
            findResiduals(i, state);
            System.arraycopy(residuals[i], 0, shocks[i], 0, dates);
            Dense.addAll(
                    shocks[i],
                    Arrays.copyOfRange(state, layout.contemporaneous(i, 0), layout.contemporaneous(i, i)),
                    residuals,
                    i,
                    0,
                    dates);
        }
    }

    private void findResiduals(int equation, double[] state) {
        double[] factors = new double[regressors.length];
        Arrays.setAll(factors, j -> -state[layout.coefficient(equation, j)]);
        System.arraycopy(targets[equation], 0, residuals[equation], 0, dates);
        Dense.addAll(residuals[equation], factors, regressors, factors.length, 0, dates);
    }

    private void drawEquation(int equation, double[] state, RandomGenerator random) {
        double[] weights = new double[dates];
        double[] target = new double[dates];
        double[] own = residuals[equation];
        for (int i = equation; i < size; i++) {
            double coefficient = i == equation ? 1 : state[layout.contemporaneous(i, equation)];
            for (int t = 0; t < dates; t++) {
                shocks[i][t] -= coefficient * own[t];
                weights[t] += coefficient * coefficient * precisions[i][t];
                target[t] += coefficient * precisions[i][t] * (shocks[i][t] + coefficient * targets[equation][t]);
            }
        }
        double[] variances = priorVariances[equation];
        int[] free = IntStream.range(0, regressors.length)
                .filter(j -> variances[j] > 0)
                .toArray();
        double[][] system = WeightedMoments.of(
                Arrays.stream(free).mapToObj(j -> regressors[j]).toArray(double[][]::new), weights, target);
        for (int r = 0; r < free.length; r++) {
            system[r][r] += 1 / variances[free[r]];
            system[r][free.length] += layout.means()[equation][free[r]] / variances[free[r]];
        }
        double[] drawn = Variates.normal(system, random);
        for (int r = 0; r < free.length; r++) {
            state[layout.coefficient(equation, free[r])] = drawn[r];
        }
        findResiduals(equation, state);
        for (int i = equation; i < size; i++) {
            Dense.add(shocks[i], i == equation ? 1 : state[layout.contemporaneous(i, equation)], own, 0, dates);
        }
    }

    private void drawLinks(int equation, double[] state, RandomGenerator random) {
        double[] target = new double[dates];
        Arrays.setAll(target, t -> -precisions[equation][t] * residuals[equation][t]);
        double[][] system = WeightedMoments.of(Arrays.copyOf(residuals, equation), precisions[equation], target);
        for (int k = 0; k < equation; k++) {
            system[k][k] += layout.scales()[k] / layout.scales()[equation] / options.linkVariance();
        }
        System.arraycopy(Variates.normal(system, random), 0, state, layout.contemporaneous(equation, 0), equation);
    }

    private void drawByMixture(int variable, double[] state, RandomGenerator random) {
        double offset = options.volatility().offset(layout.scales()[variable]);
        SimulationSmoother smoother = smoothers.get(variable);
        for (int t = 0; t < dates; t++) {
            double logSquare =
                    Math.log(shocks[variable][t] * shocks[variable][t] * outlierWeights[variable][t] + offset);
            mixture.observe(
                    smoother,
                    t,
                    0,
                    logSquare,
                    mixture.component(
                            logSquare - state[layout.walks().get(variable).at(t)], random));
        }
        smoother.draw(state, random);
    }

    /** Shock i is c_i − g_i·σ with g = AΓ, so a date's log-likelihood is −log σ plus powers of σ from −2 to 2. */
    private void drawByParticles(int variable, int column, double[] state, RandomGenerator random) {
        double[] deviations = regressors[layout.count() + column];
        double[][] powers = new double[4][dates];
        for (int i = 0; i < size; i++) {
            double effect = state[layout.coefficient(i, layout.count() + column)];
            for (int k = 0; k < i; k++) {
                effect += state[layout.contemporaneous(i, k)] * state[layout.coefficient(k, layout.count() + column)];
            }
            for (int t = 0; t < dates; t++) {
                double rest = shocks[i][t] + effect * deviations[t];
                if (i == variable) {
                    powers[0][t] = -rest * rest / 2;
                    powers[1][t] = rest * effect;
                } else {
                    powers[2][t] += rest * effect * precisions[i][t];
                    powers[3][t] -= effect * effect * precisions[i][t] / 2;
                }
            }
        }
        particles.draw(
                layout.walks().get(variable), layout.stepSize(state, variable), state, random, (t, logVariance) -> {
                    double sd = Math.exp(logVariance / 2);
                    return -logVariance / 2
                            + (powers[0][t] / sd + powers[1][t]) / sd
                            + (powers[2][t] + powers[3][t] * sd) * sd;
                });
    }
}
