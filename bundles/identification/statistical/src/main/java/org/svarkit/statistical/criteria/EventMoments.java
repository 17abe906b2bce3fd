package org.svarkit.statistical.criteria;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.linear.Vech;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.distributions.RegimeSamples;
import org.svarkit.statistical.distributions.TwoCovariances;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.ShockLikelihood;

/**
 * Minimum distance on Σ_event − Σ_other = c·bb' (Wright 2012). The impact b is scaled to a shock of unit variance over
 * all dates.
 *
 * @param regimes the other dates, then the events
 */
public record EventMoments(RegimeSamples regimes, CovarianceDistance.Weights weights) implements ShockCriterion {

    private CovarianceDistance difference(LinearModel model) {
        List<CovarianceDistance> both = CovarianceDistance.inRegimes(model, regimes, weights);
        return both.get(1).less(both.get(0));
    }

    /** From each direction in which the variance is larger on event dates. */
    @Override
    public Best search(LinearModel model, RunContext context) {
        List<CovarianceDistance> both = CovarianceDistance.inRegimes(model, regimes, weights);
        TwoCovariances split =
                TwoCovariances.of(both.get(0).estimate(), both.get(1).estimate());
        int larger = (int) Arrays.stream(split.relativeVariances())
                .filter(ratio -> ratio > 1)
                .count();
        if (larger == 0) {
            throw new NoSolutionException(
                    "No combination of the residuals varies more on the event dates than on the others, so the events show no shock. Check the dates.");
        }
        Starts found = Starts.run(
                larger,
                context,
                "Set 'weighting' to \"gaussian\".",
                (start, random) -> QuasiNewton.maximise(
                        difference(model).ofFactors(1),
                        ShockLikelihood.point(
                                split.impact().column(start),
                                new double[] {Math.log(split.relativeVariances()[start] - 1)}),
                        QuasiNewton.PRECISE));
        // Each start has its own mode, so there is nothing to learn from how many agree.
        return new Best(found(model, found.best()), new Starts(found.best(), 1, 1, 1));
    }

    @Override
    public Found refine(LinearModel model, Matrix impact) {
        double[] start = ShockLikelihood.point(
                Cholesky.ofResiduals(model.covariance()).whiten(impact).toArray(), new double[1]);
        return found(
                model,
                ShockCriterion.converged(
                        QuasiNewton.maximise(difference(model).ofFactors(1), start, QuasiNewton.ROUGH)));
    }

    @Override
    public LocalCriterion around(LinearModel model, Matrix impact) {
        CovarianceDistance difference = difference(model);
        Matrix white = Cholesky.ofResiduals(model.covariance()).whiten(impact);
        double extra = Algebra.crossProduct(white, Algebra.times(difference.estimate(), white))
                .get(0, 0);
        return new LocalCriterion(
                LocalCriterion.Kind.GMM,
                ShockLikelihood.point(white.toArray(), new double[] {Math.log(Math.max(0.1, extra))}),
                point -> impact(model, point),
                difference.ofFactors(1),
                end -> found(model, end));
    }

    private static Matrix impact(LinearModel model, double[] point) {
        double[] white = Arrays.copyOf(point, model.size());
        return Algebra.times(
                Cholesky.ofResiduals(model.covariance()).lower(),
                Algebra.scaled(1 / Subspaces.length(white), Stacks.column(white)));
    }

    private static Found found(LinearModel model, Optimum end) {
        double[] white = Arrays.copyOf(end.point(), model.size());
        double length = Subspaces.length(white);
        double extra = length * length * Math.exp(end.point()[model.size()]);
        if (!(extra > 1e-4)) {
            throw new NoSolutionException("The variance is no larger on the event dates.");
        }
        return new Found(model, impact(model, end.point()), Stacks.column(extra), -2 * end.value());
    }

    @Override
    public Findings estimates(Found found, List<String> shocks) {
        return Findings.of(
                "extra_variance",
                LabelledArray.of(found.perShock().row(0), new Axis("shock", shocks))
                        .shownAs(Chart.TABLE, "How much larger the shock's variance is on event dates")
                        .uncertain());
    }

    @Override
    public Findings report(Found found, List<String> shocks, RunContext context) {
        CovarianceDistance difference = difference(found.model());
        int size = found.model().size();
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        TestStatistic equal = TestStatistic.wald(Vech.of(size, difference.estimate()::get), difference.variance());
        TestStatistic single = TestStatistic.chiSquare(found.value(), size * (size - 1) / 2.0);
        tests.put("equal covariances", equal);
        tests.put("one shock", single);
        if (single.pValue() < Separation.LEVEL) {
            context.warn(
                    "several-event-shocks",
                    "More than one shock seems to vary more on the event dates, so the one found is a mixture. Consider volatility-break with 'regimes'.");
        }
        return new Separation(
                        equal.pValue() < Separation.LEVEL ? List.of() : List.of(shocks),
                        "the residuals vary no more on the event dates",
                        Findings.of("event_tests", TestStatistic.table("Tests on the event dates", tests)))
                .report(context)
                .withAll(regimes.report(found.model()));
    }

    @Override
    public Optional<Volatility> volatility(LinearModel model) {
        return Optional.of(regimes.resampling(model.regression().residuals()));
    }
}
