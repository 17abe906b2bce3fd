package org.svarkit.statistical.criteria;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.optimise.Curvature;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.distributions.KnownRegimes;
import org.svarkit.statistical.distributions.RegimeSamples;
import org.svarkit.statistical.likelihood.LikelihoodMaximum;
import org.svarkit.statistical.likelihood.ShockLikelihood;

/** GMM for Σ_m = BΛ_mB' in known regimes, each weighted by its size (Kilian and Lütkepohl 2017, equation 14.3.7). Points are those of {@link KnownRegimes}. */
public record RegimeMoments(RegimeSamples regimes, CovarianceDistance.Weights weights, int starts)
        implements ShockCriterion {

    private Objective objective(LinearModel model) {
        int size = model.size();
        int cells = size * size;
        int later = regimes.count() - 1;
        List<Objective> distances = CovarianceDistance.inRegimes(model, regimes, weights).stream()
                .map(distance -> distance.ofFactors(size))
                .toList();
        return (point, gradient) -> {
            double value = 0;
            for (int m = 0; m <= later; m++) {
                int regime = m;
                double[] own = ShockLikelihood.point(
                        Arrays.copyOf(point, cells),
                        IntStream.range(0, size)
                                .mapToDouble(k -> regime == 0 ? 0 : point[cells + k * later + regime - 1])
                                .toArray());
                double[] slopes = new double[own.length];
                value += distances.get(m).at(own, slopes);
                for (int cell = 0; cell < cells; cell++) {
                    gradient[cell] += slopes[cell];
                }
                for (int k = 0; m > 0 && k < size; k++) {
                    gradient[cells + k * later + m - 1] = slopes[cells + k];
                }
            }
            return value;
        };
    }

    @Override
    public Best search(LinearModel model, RunContext context) {
        KnownRegimes distribution = new KnownRegimes(regimes);
        ShockLikelihood layout = new ShockLikelihood(model, distribution, Optional.empty());
        Starts found = Starts.run(
                starts,
                context,
                "Raise 'starts', or set 'weighting' to \"gaussian\".",
                (start, random) -> QuasiNewton.maximise(
                        objective(model), distribution.start(layout, start, starts, random), QuasiNewton.PRECISE));
        return new Best(found(model, found.best()), found);
    }

    @Override
    public Found refine(LinearModel model, Matrix impact) {
        LocalCriterion local = around(model, impact);
        return found(
                model,
                ShockCriterion.converged(QuasiNewton.maximise(local.objective(), local.start(), QuasiNewton.ROUGH)));
    }

    @Override
    public LocalCriterion around(LinearModel model, Matrix impact) {
        KnownRegimes distribution = new KnownRegimes(regimes);
        double[] start = distribution.at(
                new ShockLikelihood(model, distribution, Optional.empty()),
                Cholesky.ofResiduals(model.covariance()).whiten(impact));
        return new LocalCriterion(
                LocalCriterion.Kind.GMM,
                start,
                point -> impact(model, point),
                objective(model),
                end -> found(model, end));
    }

    private static Matrix impact(LinearModel model, double[] point) {
        int size = model.size();
        return Algebra.times(
                Cholesky.ofResiduals(model.covariance()).lower(),
                Matrix.adopt(size, size, Arrays.copyOf(point, size * size)));
    }

    private Found found(LinearModel model, Optimum end) {
        int size = model.size();
        Matrix impact = impact(model, end.point());
        Matrix logs = Matrix.adopt(
                size, regimes.count() - 1, Arrays.copyOfRange(end.point(), size * size, end.point().length));
        return new Found(Found.fitting(model, impact), impact, logs.transpose(), -2 * end.value());
    }

    @Override
    public Findings estimates(Found found, List<String> shocks) {
        return new KnownRegimes(regimes).estimates(found.perShock().transpose().toArray(), shocks);
    }

    @Override
    public Findings report(Found found, List<String> shocks, RunContext context) {
        LinearModel model = found.model();
        int cells = model.size() * model.size();
        double[] logs = found.perShock().transpose().toArray();
        Matrix covariance = Curvature.covariance(
                objective(model),
                ShockLikelihood.point(
                        Cholesky.ofResiduals(model.covariance())
                                .whiten(found.impact())
                                .toArray(),
                        logs));
        LikelihoodMaximum fit = new LikelihoodMaximum(
                model,
                shocks,
                found.impact(),
                logs,
                found.shocks(),
                covariance.block(cells, cells, logs.length, logs.length));
        KnownRegimes distribution = new KnownRegimes(regimes);
        double degrees = (regimes.count() - 2) * model.size() * (model.size() - 1) / 2.0;
        return distribution
                .separation(fit)
                .report(context)
                .withAll(distribution.errors(fit))
                .with(
                        "overidentification_test",
                        TestStatistic.table(
                                "Test that the impact is the same in all regimes",
                                Map.of(
                                        "J",
                                        degrees == 0
                                                ? new TestStatistic(found.value(), 0, Double.NaN)
                                                : TestStatistic.chiSquare(found.value(), degrees))))
                .withAll(regimes.report(model));
    }

    @Override
    public Optional<Volatility> volatility(LinearModel model) {
        return Optional.of(regimes.resampling(model.regression().residuals()));
    }
}
