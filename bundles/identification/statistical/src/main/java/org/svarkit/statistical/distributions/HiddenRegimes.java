package org.svarkit.statistical.distributions;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regimes.HamiltonFilter;
import org.svarkit.numerics.regimes.MarkovChain;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.LikelihoodMaximum;
import org.svarkit.statistical.likelihood.ShockLikelihood;
import org.svarkit.statistical.likelihood.StartingRotations;

/**
 * Variances that follow a hidden Markov chain (Kilian and Lütkepohl 2017, section 14.3.2), or with independent states
 * a normal mixture (section 14.5.2). The shared parameters are the logits of the chain, or of the mixing weights.
 */
public final class HiddenRegimes extends RelativeVariances {
    private static final int EM_ROUNDS = 25;
    private static final int FEW_DATES = 10;

    private final int states;
    private final boolean independent;

    public HiddenRegimes(int states, boolean independent, double floor) {
        super(IntStream.rangeClosed(1, states).boxed().toList(), floor);
        this.states = states;
        this.independent = independent;
    }

    @Override
    public int shared() {
        return (independent ? 1 : states) * (states - 1);
    }

    private MarkovChain chain(double[] parameters) {
        return independent
                ? MarkovChain.ofWeights(Matrix.of(states, states, (i, j) -> j == 0 ? 1 : Math.exp(parameters[j - 1])))
                : MarkovChain.ofLogits(states, parameters, 0);
    }

    private void write(MarkovChain chain, double[] parameters) {
        if (independent) {
            for (int j = 1; j < states; j++) {
                parameters[j - 1] = Math.log(
                        chain.transition().get(0, j) / chain.transition().get(0, 0));
            }
        } else {
            chain.writeLogits(parameters, 0);
        }
    }

    private HamiltonFilter filter(double[][] shocks, double[] parameters) {
        double[][] densities = new double[states][shocks[0].length];
        for (int m = 0; m < states; m++) {
            for (int k = 0; k < shocks.length; k++) {
                double log = logVariance(parameters, k, m);
                double precision = Math.exp(-log);
                for (int t = 0; t < densities[m].length; t++) {
                    densities[m][t] -= (LOG_TWO_PI + log + precision * shocks[k][t] * shocks[k][t]) / 2;
                }
            }
        }
        return chain(parameters).filter(densities);
    }

    @Override
    public double logDensity(double[][] shocks, double[] parameters, double[][] byShock, double[] byParameter) {
        HamiltonFilter filter = filter(shocks, parameters);
        for (int k = 0; k < shocks.length; k++) {
            Arrays.fill(byShock[k], 0);
            for (int m = 0; m < states; m++) {
                double precision = Math.exp(-logVariance(parameters, k, m));
                double[] weights = filter.smoothed()[m];
                double excess = 0;
                for (int t = 0; t < weights.length; t++) {
                    byShock[k][t] -= weights[t] * precision * shocks[k][t];
                    excess += weights[t] * (precision * shocks[k][t] * shocks[k][t] - 1);
                }
                if (m > 0) {
                    byParameter[place(k, m)] = excess / 2;
                }
            }
        }
        MarkovChain chain = chain(parameters);
        if (independent) {
            for (int m = 1; m < states; m++) {
                byParameter[m - 1] =
                        filter.dates(m) - shocks[0].length * chain.transition().get(0, m);
            }
        } else {
            chain.addGradient(filter, byParameter, 0);
        }
        return isAdmissible(parameters) ? filter.logLikelihood() : Double.NEGATIVE_INFINITY;
    }

    @Override
    public double[] start(ShockLikelihood likelihood, int index, int count, RandomGenerator random) {
        double[] parameters =
                random.doubles(estimated(likelihood.size()), -1.5, 1.5).toArray();
        if (!independent) {
            write(MarkovChain.staying(states, random.nextDouble(0.7, 0.98)), parameters);
        }
        double[] point = ShockLikelihood.point(
                StartingRotations.random(likelihood.size(), random).toArray(), parameters);
        for (int round = 0; round < EM_ROUNDS; round++) {
            point = improved(likelihood, point);
        }
        return point;
    }

    /** One round of EM from a short point. Each structural equation and then its variances maximise the expected likelihood. */
    public double[] improved(ShockLikelihood likelihood, double[] point) {
        int size = likelihood.size();
        double[] parameters = likelihood.parameters(point);
        HamiltonFilter filter = filter(likelihood.shocks(point), parameters);
        Matrix residuals = likelihood.residuals();
        List<Matrix> covariances = Arrays.stream(filter.smoothed())
                .map(weights -> TwoCovariances.weighted(residuals, t -> weights[t]))
                .toList();
        double[][] equations = Dense.rows(inverse(likelihood.whitenedImpact(point)));
        for (int k = 0; k < size; k++) {
            Matrix pooled = Matrix.zeros(size, size);
            for (int m = 0; m < states; m++) {
                pooled = Algebra.plus(
                        pooled,
                        Algebra.scaled(
                                filter.dates(m) / residuals.columns() / Math.exp(logVariance(parameters, k, m)),
                                covariances.get(m)));
            }
            double[] direction =
                    inverse(Algebra.times(Matrix.ofRows(equations), pooled)).column(k);
            equations[k] = Algebra.scaled(1 / Math.sqrt(variance(direction, pooled)), Stacks.column(direction))
                    .toArray();
            for (int m = 1; m < states; m++) {
                parameters[place(k, m)] = admissibleLog(variance(equations[k], covariances.get(m)));
            }
        }
        write(
                independent
                        ? MarkovChain.ofWeights(Matrix.of(states, states, (i, j) -> filter.dates(j)))
                        : chain(parameters).improved(filter),
                parameters);
        return ShockLikelihood.point(inverse(Matrix.ofRows(equations)).toArray(), parameters);
    }

    private static double variance(double[] weights, Matrix covariance) {
        return Subspaces.dot(
                weights, Algebra.times(covariance, Stacks.column(weights)).toArray());
    }

    private static Matrix inverse(Matrix square) {
        return Algebra.inverse(square).orElseThrow(() -> new NoSolutionException("A regime lost all its dates."));
    }

    /** By ascending determinant of the covariance, so the calmest regime has the unit variances. */
    @Override
    public double[] relabelled(ShockLikelihood likelihood, double[] point) {
        int size = likelihood.size();
        double[] old = likelihood.parameters(point);
        int[] order = IntStream.range(0, states)
                .boxed()
                .sorted(Comparator.comparingDouble(m -> IntStream.range(0, size)
                        .mapToDouble(k -> logVariance(old, k, m))
                        .sum()))
                .mapToInt(m -> m)
                .toArray();
        double[] parameters = new double[old.length];
        write(chain(old).reordered(order), parameters);
        for (int k = 0; k < size; k++) {
            for (int m = 1; m < states; m++) {
                parameters[place(k, m)] = logVariance(old, k, order[m]) - logVariance(old, k, order[0]);
            }
        }
        Matrix impact = likelihood.whitenedImpact(point);
        return likelihood.with(
                point,
                Matrix.of(size, size, (i, k) -> impact.get(i, k) * Math.exp(logVariance(old, k, order[0]) / 2)),
                parameters);
    }

    @Override
    public String advice() {
        return "A search fails when a regime's variance falls to the floor, as on a few dates that the model fits exactly."
                + " Use fewer regimes, set 'coefficients' to \"kept\", or lower variance_floor.";
    }

    @Override
    public Findings estimates(double[] parameters, List<String> shocks) {
        MarkovChain chain = chain(parameters);
        return super.estimates(parameters, shocks)
                .withAll(
                        independent
                                ? Findings.of(
                                        "weights",
                                        LabelledArray.of(chain.transition().row(0), new Axis("regime", regimes))
                                                .shownAs(Chart.TABLE, "Mixing weights")
                                                .uncertain())
                                : Findings.of("transition", chain.table(regimes).uncertain()));
    }

    @Override
    public Findings report(LikelihoodMaximum fit, RunContext context) {
        HamiltonFilter filter = filter(fit.shocks(), fit.parameters());
        for (int m = 0; m < states; m++) {
            if (filter.dates(m) < FEW_DATES + fit.shocks().length) {
                context.warn(
                        "small-regime",
                        "Regime " + (m + 1) + " holds only about " + Math.round(filter.dates(m))
                                + " dates, so its variances rest on a few outliers or on chance. Consider fewer regimes.");
            }
        }
        Findings findings = errors(fit);
        if (independent) {
            double statistic = Arrays.stream(Dense.rows(Cholesky.ofResiduals(Algebra.crossProduct(
                                    fit.model().regression().residuals(),
                                    fit.model().regression().residuals()))
                            .whiten(fit.model().regression().residuals().transpose())))
                    .mapToDouble(values -> Separation.jarqueBera(values).statistic())
                    .sum();
            TestStatistic normality = TestStatistic.chiSquare(statistic, 2.0 * fit.shocks().length);
            if (!(normality.pValue() < Separation.LEVEL)) {
                context.warn(
                        "gaussian-residuals",
                        "A Jarque-Bera test does not reject that the residuals are Gaussian, and then a mixture identifies nothing. Use another scheme.");
            }
            findings = findings.with(
                    "normality_test",
                    TestStatistic.table("Test that the residuals are Gaussian", Map.of("Jarque-Bera", normality)));
        }
        return findings.withAll(filter.report(new Axis("regime", regimes), fit.dateAxis()))
                .withAll(fit.variances(variances(fit, filter.smoothed())));
    }

    /** A new path of the chain; each date takes the residuals of a date that was probably in its regime. */
    @Override
    public Optional<Volatility> volatility(LikelihoodMaximum fit) {
        if (independent) {
            return Optional.empty();
        }
        MarkovChain chain = chain(fit.parameters());
        Matrix residuals = Algebra.centred(fit.model().regression().residuals());
        double[][] pools = filter(fit.shocks(), fit.parameters()).smoothed();
        Arrays.stream(pools).forEach(pool -> Paths.cumulate(pool, 0, pool.length));
        double[] ergodic = chain.ergodic();
        return Optional.of(random -> {
            int[] rows = new int[residuals.rows()];
            int state = MarkovChain.pick(ergodic, random.nextDouble());
            for (int t = 0; t < rows.length; t++) {
                int place = Arrays.binarySearch(pools[state], random.nextDouble() * pools[state][rows.length - 1]);
                rows[t] = place < 0 ? -place - 1 : place;
                state = MarkovChain.pick(chain.transition().row(state), random.nextDouble());
            }
            return residuals.selectRows(rows);
        });
    }
}
