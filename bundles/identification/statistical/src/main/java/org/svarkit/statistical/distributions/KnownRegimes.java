package org.svarkit.statistical.distributions;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.Estimation;
import org.svarkit.statistical.likelihood.LagCoefficients;
import org.svarkit.statistical.likelihood.LikelihoodMaximum;
import org.svarkit.statistical.likelihood.ShockLikelihood;

/** Variances that change at known dates (Kilian and Lütkepohl 2017, section 14.3.1). */
public final class KnownRegimes extends RelativeVariances {
    private final RegimeSamples known;

    public KnownRegimes(RegimeSamples known) {
        super(known.labels(), 1e-9);
        this.known = known;
    }

    @Override
    public int shared() {
        return 0;
    }

    @Override
    public double logDensity(double[][] shocks, double[] parameters, double[][] byShock, double[] byParameter) {
        double sum = 0;
        for (int k = 0; k < shocks.length; k++) {
            for (int m = 0; m < known.count(); m++) {
                int[] rows = known.rows()[m];
                double precision = Math.exp(-logVariance(parameters, k, m));
                double squares = 0;
                for (int t : rows) {
                    byShock[k][t] = -precision * shocks[k][t];
                    squares += precision * shocks[k][t] * shocks[k][t];
                }
                sum += rows.length * (LOG_TWO_PI + logVariance(parameters, k, m)) + squares;
                if (m > 0) {
                    byParameter[place(k, m)] = (squares - rows.length) / 2;
                }
            }
        }
        return isAdmissible(parameters) ? -sum / 2 : Double.NEGATIVE_INFINITY;
    }

    /** The exact decomposition of the first regime and a random mixture of the others. */
    @Override
    public double[] start(ShockLikelihood likelihood, int index, int count, RandomGenerator random) {
        List<Matrix> covariances = known.covariances(likelihood.residuals().transpose());
        Matrix mixture = covariances.stream()
                .skip(1)
                .map(own -> Algebra.scaled(Math.exp(2 * random.nextGaussian()), own))
                .reduce(Algebra::plus)
                .orElseThrow();
        return at(likelihood, TwoCovariances.of(covariances.get(0), mixture).impact());
    }

    /** The point with this whitened impact, and the variances that its shocks have. */
    public double[] at(ShockLikelihood likelihood, Matrix impact) {
        List<Matrix> covariances = known.covariances(likelihood.residuals().transpose());
        Matrix weights = Algebra.inverse(impact).orElseThrow();
        double[] parameters = new double[likelihood.size() * perShock()];
        for (int m = 1; m < known.count(); m++) {
            Matrix variances = Algebra.times(Algebra.times(weights, covariances.get(m)), weights.transpose());
            for (int k = 0; k < likelihood.size(); k++) {
                parameters[place(k, m)] = admissibleLog(variances.get(k, k));
            }
        }
        return ShockLikelihood.point(impact.toArray(), parameters);
    }

    @Override
    public Optional<double[]> solve(ShockLikelihood likelihood) {
        return known.count() == 2 ? Optional.of(TwoRegimeGls.solve(likelihood, known)) : Optional.empty();
    }

    @Override
    public String advice() {
        return "The likelihood has no maximum if the coefficients can fit a short regime exactly. Set 'coefficients' to \"two-step\", or use longer regimes or fewer lags.";
    }

    @Override
    public Findings report(LikelihoodMaximum fit, RunContext context) {
        int size = fit.model().size();
        Findings findings = errors(fit);
        if (known.count() > 2 && size > 1) {
            findings = findings.with(
                    "constant_impact_test",
                    TestStatistic.table(
                            "Test that the impact is the same in all regimes",
                            Map.of("LR", constantImpact(fit, context))));
        }
        Matrix equations = Algebra.inverse(fit.impact()).orElseThrow();
        return findings.with(
                        "unit_diagonal/equations",
                        LabelledArray.of(
                                        Matrix.of(size, size, (k, i) -> equations.get(k, i) / equations.get(k, k)),
                                        fit.shockAxis(),
                                        new Axis("variable", fit.model().variables()))
                                .shownAs(Chart.NONE, "Structural equations with a unit diagonal"))
                .with(
                        "unit_diagonal/variances",
                        LabelledArray.of(
                                        Matrix.of(
                                                known.count(),
                                                size,
                                                (m, k) -> Math.exp(logVariance(fit.parameters(), k, m))
                                                        / Math.pow(equations.get(k, k), 2)),
                                        new Axis("regime", regimes),
                                        fit.shockAxis())
                                .shownAs(Chart.NONE, "Variances of their shocks"))
                .withAll(known.report(fit.model()))
                .withAll(fit.variances(variances(fit, known.indicators())));
    }

    /**
     * Against a free covariance in each regime. Both sides use the fit's residuals, which does not change the limit as
     * the information is block diagonal, and keeps the free side bounded.
     */
    private TestStatistic constantImpact(LikelihoodMaximum fit, RunContext context) {
        int size = fit.model().size();
        double free = known.freeLogLikelihood(fit.model().regression().residuals());
        // Searched again, since the fit may be under restrictions.
        double constant = Estimation.maximum(fit.model(), this, LagCoefficients.KEPT, 5, context)
                .starts()
                .best()
                .value();
        return TestStatistic.chiSquare(2 * (free - constant), (known.count() - 2) * size * (size - 1) / 2.0);
    }

    @Override
    public Separation separation(LikelihoodMaximum fit) {
        Separation pairs = super.separation(fit);
        return known.count() == 2 ? EqualVariances.withGroups(pairs, fit, known) : pairs;
    }

    @Override
    Optional<TestStatistic> simulated(LikelihoodMaximum fit, int first, int second, TestStatistic wald) {
        return Optional.of(SimulatedEquality.byPermutation(fit.shocks()[first], fit.shocks()[second], known));
    }

    @Override
    TestStatistic equality(LikelihoodMaximum fit, int first, int second) {
        return known.count() == 2 ? EqualVariances.test(fit, known, first, second) : super.equality(fit, first, second);
    }

    @Override
    public Optional<Volatility> volatility(LikelihoodMaximum fit) {
        return Optional.of(known.resampling(fit.model().regression().residuals()));
    }
}
