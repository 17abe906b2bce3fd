package org.svarkit.statistical.likelihood;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.optimise.Curvature;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.labels.Hypotheses;
import org.svarkit.statistical.labels.Labels;
import org.svarkit.statistical.labels.Naming;

/** Likelihood-ratio and Wald tests of economic restrictions (Kilian and Lütkepohl 2017, tables 14.2 and 14.5). */
final class RestrictionTests {
    private final ShockLikelihood likelihood;
    private final Optimum free;
    private final SearchOptions search;
    private final RunContext context;
    private final Map<String, Tested> tested = new LinkedHashMap<>();

    /** @param point with its shocks named */
    record Tested(Restricted restricted, Starts starts, double[] point, Labels.Choice labels, int equalities) {

        double logLikelihood() {
            return starts.best().value();
        }

        Set<String> lines() {
            return Hypotheses.equalities(restricted.restrictions()).stream()
                    .map(line -> line.text().replaceAll("\\s", ""))
                    .collect(Collectors.toSet());
        }
    }

    RestrictionTests(ShockLikelihood likelihood, Optimum free, SearchOptions search, RunContext context) {
        this.likelihood = likelihood;
        this.free = free;
        this.search = search;
        this.context = context;
    }

    Tested add(String name, Restrictions restrictions) {
        Restricted restricted = new Restricted(likelihood, restrictions, search.holdDynamics());
        Starts starts = restricted.search(free.point(), search.starts(), context);
        Labels.Choice labels = restricted.labels(starts.best().point());
        double[] point = likelihood.arranged(starts.best().point(), labels.arrangement());
        if (restricted.isDynamic() && !restricted.movesDynamics()) {
            context.warn(
                    "dynamics-taken-as-known",
                    "The restrictions '" + name + "' depend on the lag coefficients, which their tests take as known,"
                            + " so they reject too often. Set 'coefficients' to ml, without hold_dynamics.");
        }
        if (starts.best().value() > free.value() + 1e-3) {
            context.warn(
                    "not-the-maximum",
                    "The restrictions '" + name
                            + "' fit better than no restrictions, so the unrestricted search missed the maximum. Raise 'starts'.");
        }
        Tested test = new Tested(
                restricted,
                starts,
                point,
                labels,
                restricted.surface().tangent(point).independent().length);
        tested.put(name, test);
        return test;
    }

    /** The unrestricted fit, with its shocks in the places of the restricted ones that they resemble. */
    double[] freeLike(double[] point, List<String> shocks) {
        StructuralModel like = new StructuralModel(
                likelihood.dynamicsAt(point),
                shocks,
                likelihood.impact(point).block(0, 0, likelihood.size(), shocks.size()));
        return likelihood.arranged(
                free.point(),
                Labels.toEstimate(like, likelihood.impact(free.point())).arrangement());
    }

    Findings report(List<String> shocks) {
        Map<String, TestStatistic> table = new LinkedHashMap<>();
        Findings fits = Findings.EMPTY;
        for (Map.Entry<String, Tested> entry : tested.entrySet()) {
            String name = entry.getKey();
            Tested test = entry.getValue();
            TestStatistic ratio = ratio(free.value() - test.logLikelihood(), test.equalities());
            table.put(name + ": LR", ratio);
            table.put(name + ": Wald", wald(test, shocks));
            tested.forEach((other, weaker) -> {
                if (weaker.equalities() < test.equalities() && test.lines().containsAll(weaker.lines())) {
                    table.put(
                            name + " against " + other + ": LR",
                            ratio(
                                    weaker.logLikelihood() - test.logLikelihood(),
                                    test.equalities() - weaker.equalities()));
                }
            });
            if (name.equals(Naming.IMPOSED)) {
                Hypotheses.warnIfRejected(ratio, context);
            } else {
                fits = fits.with(
                        "restricted/" + name,
                        Findings.EMPTY
                                .with("log_likelihood", test.logLikelihood())
                                .with("starts_at_best", test.starts().atBest())
                                .with(
                                        "impact",
                                        LabelledArray.of(
                                                        likelihood
                                                                .impact(test.point())
                                                                .block(0, 0, likelihood.size(), shocks.size()),
                                                        new Axis(
                                                                "variable",
                                                                likelihood
                                                                        .model()
                                                                        .variables()),
                                                        new Axis("shock", shocks))
                                                .shownAs(Chart.NONE, "Responses on impact")));
            }
        }
        return table.isEmpty()
                ? fits
                : Findings.of(
                                "tests",
                                TestStatistic.table(
                                        "Tests of restrictions against the statistical identification", table))
                        .with("unrestricted_log_likelihood", free.value())
                        .withAll(fits);
    }

    private static TestStatistic ratio(double gain, int equalities) {
        return TestStatistic.chiSquare(Math.max(0, 2 * gain), equalities);
    }

    private TestStatistic wald(Tested test, List<String> shocks) {
        double[] point = freeLike(test.point(), shocks);
        Surface surface = test.restricted().surface();
        Surface.Tangent tangent = surface.tangent(point);
        Matrix covariance = Algebra.times(
                Algebra.times(tangent.slopes(), Curvature.covariance(likelihood.objective(), point)),
                tangent.slopes().transpose());
        return Cholesky.of(covariance).isPresent()
                ? TestStatistic.wald(
                        tangent.standardGaps(surface.gaps().apply(point)).toArray(), covariance)
                : new TestStatistic(Double.NaN, test.equalities(), Double.NaN);
    }
}
