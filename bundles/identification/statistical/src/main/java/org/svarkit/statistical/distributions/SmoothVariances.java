package org.svarkit.statistical.distributions;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.Range;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.LikelihoodMaximum;
import org.svarkit.statistical.likelihood.ShockLikelihood;
import org.svarkit.statistical.likelihood.StartingRotations;

/**
 * Variances 1 − G_t + G_t·λ with G_t = 1 / (1 + exp(−exp(γ)(s_t − c))) (Kilian and Lütkepohl 2017, section 14.3.3). The
 * shared parameters place γ and c within their ranges.
 */
public final class SmoothVariances extends RelativeVariances {
    private static final int LOCATIONS = 100;
    private static final int SLOPES = 4;

    private final double[] values;
    private final Range logSlope;
    private final Range location;

    /** @param trim the share of the values at each end in which c may not lie */
    public SmoothVariances(
            double[] values, Optional<Double> givenLogSlope, Optional<Double> givenLocation, double trim) {
        super(List.of(1, 2), 1e-6);
        this.values = values;
        double unit = -Math.log(Separation.centralMoment(values, 2)) / 2;
        // From nearly linear over the sample to a step between neighbouring values.
        this.logSlope = Range.of(givenLogSlope, unit - 1.5, unit + Math.log(10.0 * values.length));
        this.location = Range.trimmed(givenLocation, values, trim);
    }

    @Override
    public int shared() {
        return 2;
    }

    @Override
    public int estimated(int size) {
        return size + (logSlope.isFree() ? 1 : 0) + (location.isFree() ? 1 : 0);
    }

    private double[] transition(double[] parameters) {
        double slope = Math.exp(logSlope.at(parameters[0]));
        double middle = location.at(parameters[1]);
        double[] weights = new double[values.length];
        for (int t = 0; t < weights.length; t++) {
            weights[t] = 1 / (1 + Math.exp(-slope * (values[t] - middle)));
        }
        return weights;
    }

    @Override
    public double logDensity(double[][] shocks, double[] parameters, double[][] byShock, double[] byParameter) {
        double[] weights = transition(parameters);
        double[] byWeight = new double[weights.length];
        double sum = 0;
        for (int k = 0; k < shocks.length; k++) {
            double relative = Math.exp(logVariance(parameters, k, 1));
            for (int t = 0; t < weights.length; t++) {
                double variance = 1 - weights[t] + weights[t] * relative;
                double square = shocks[k][t] * shocks[k][t] / variance;
                double byVariance = (square - 1) / (2 * variance);
                sum += LOG_TWO_PI + Math.log(variance) + square;
                byShock[k][t] = -shocks[k][t] / variance;
                byParameter[place(k, 1)] += byVariance * weights[t] * relative;
                byWeight[t] += byVariance * (relative - 1);
            }
        }
        double slope = Math.exp(logSlope.at(parameters[0]));
        double middle = location.at(parameters[1]);
        double logSlopeRate = logSlope.slope(parameters[0]);
        double locationRate = location.slope(parameters[1]);
        for (int t = 0; t < weights.length; t++) {
            double byIndex = byWeight[t] * weights[t] * (1 - weights[t]) * slope;
            byParameter[0] += byIndex * (values[t] - middle) * logSlopeRate;
            byParameter[1] -= byIndex * locationRate;
        }
        return isAdmissible(parameters) ? -sum / 2 : Double.NEGATIVE_INFINITY;
    }

    /** Each search takes the best point of its own stretch of a grid of γ and c, with the shocks that the two weighted covariances give. */
    @Override
    public double[] start(ShockLikelihood likelihood, int index, int count, RandomGenerator random) {
        Objective objective = likelihood.objective();
        Matrix residuals = likelihood.residuals();
        int each = location.isFree() ? Math.max(1, LOCATIONS / count) : 1;
        Optimum best = Optimum.failed(new double[0]);
        for (int place = index * each; place < (index + 1) * each; place++) {
            for (int step = 0; step < (logSlope.isFree() ? SLOPES : 1); step++) {
                double[] shared = {Range.middle(step, SLOPES), Range.middle(place, count * each)};
                double[] weights = transition(shared);
                TwoCovariances fit = TwoCovariances.of(
                        TwoCovariances.weighted(residuals, t -> 1 - weights[t]),
                        TwoCovariances.weighted(residuals, t -> weights[t]));
                double[] point = ShockLikelihood.point(fit.impact().toArray(), shared, fit.logs());
                double value = objective.at(point, new double[point.length]);
                best = value > best.value() ? new Optimum(point, value, false) : best;
            }
        }
        if (best.point().length == 0) {
            throw new NoSolutionException("The transition leaves a regime without dates.");
        }
        return location.isFree() || index == 0
                ? best.point()
                : likelihood.with(
                        best.point(),
                        Algebra.times(
                                likelihood.whitenedImpact(best.point()),
                                StartingRotations.random(likelihood.size(), random)),
                        likelihood.parameters(best.point()));
    }

    private LabelledArray shape(double[] parameters) {
        return LabelledArray.of(
                        new double[] {logSlope.at(parameters[0]), location.at(parameters[1])},
                        new Axis("parameter", List.of("log_slope", "location")))
                .shownAs(Chart.TABLE, "The transition");
    }

    @Override
    public Findings estimates(double[] parameters, List<String> shocks) {
        return super.estimates(parameters, shocks)
                .with("transition", shape(parameters).uncertain());
    }

    private double[][] variances(LikelihoodMaximum fit) {
        double[] weights = transition(fit.parameters());
        return variances(fit, new double[][] {
            Arrays.stream(weights).map(weight -> 1 - weight).toArray(), weights
        });
    }

    @Override
    public Findings report(LikelihoodMaximum fit, RunContext context) {
        if (location.isAtEnd(fit.parameters()[1])) {
            context.warn(
                    "transition-at-edge",
                    "The transition lies at the edge of its range, so one regime is barely observed. Lower 'trim', or try another transition variable.");
        }
        if (logSlope.isAtEnd(fit.parameters()[0])) {
            context.warn(
                    "slope-at-edge",
                    fit.parameters()[0] > 0
                            ? "The transition is as sharp as the data can show, so its slope is not determined. A break fits as well: consider volatility-break."
                            : "The transition is nearly linear over the sample, so the two regimes' variances are extrapolations.");
        }
        return errors(fit)
                .with(
                        "transition_function",
                        LabelledArray.of(
                                        Matrix.ofRows(transition(fit.parameters())),
                                        new Axis("regime", List.of(2)),
                                        fit.dateAxis())
                                .shownAs(Chart.PROBABILITIES, "Weight of the second regime"))
                .withAll(fit.variances(variances(fit)));
    }

    /** The transition variable keeps its actual values. */
    @Override
    public Optional<Volatility> volatility(LikelihoodMaximum fit) {
        double[][] variances = variances(fit);
        Matrix pool = fit.standardised(variances);
        return Optional.of(random -> {
            Matrix drawn =
                    pool.selectRows(random.ints(pool.rows(), 0, pool.rows()).toArray());
            return Algebra.times(
                    Matrix.of(pool.rows(), pool.columns(), (t, k) -> drawn.get(t, k) * Math.sqrt(variances[k][t])),
                    fit.impact().transpose());
        });
    }
}
