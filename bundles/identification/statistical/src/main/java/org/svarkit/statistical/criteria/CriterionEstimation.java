package org.svarkit.statistical.criteria;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.uncertainty.SamplingTheory;
import org.svarkit.statistical.labels.Hypotheses;
import org.svarkit.statistical.labels.Labels;
import org.svarkit.statistical.labels.Naming;
import org.svarkit.statistical.likelihood.IncludedObservations;

/** Names the shocks of a {@link ShockCriterion} and imposes and tests restrictions on them. It is a facet of the estimate's model, where draws find it. */
public record CriterionEstimation(ShockCriterion criterion, Hypotheses hypotheses) {
    private static final int TEST_DRAWS = 200;

    public StructuralModel estimate(LinearModel model, RunContext context) {
        ShockCriterion.Best best = criterion.search(model, context);
        Optional<RestrictedCriterion.Fit> imposed = hypotheses.imposes()
                ? Optional.of(new RestrictedCriterion(criterion, hypotheses.own(), model).search(best.found(), context))
                : Optional.empty();
        ShockCriterion.Found end = imposed.map(RestrictedCriterion.Fit::found).orElse(best.found());
        ShockCriterion.Found usual = end.arranged(Labels.conventional(
                end.impact(), model.covariance(), k -> end.perShock().get(0, k)));
        List<String> shocks = hypotheses.shocks();
        Labels.Choice labels = Labels.choose(hypotheses.own().on(usual.model()), usual.impact(), shocks.size());
        labels.warn(shocks, context);
        ShockCriterion.Found found = usual.arranged(labels.arrangement());
        // The verdict and the tests are about the unrestricted shocks, under the names of the nearest restricted ones.
        ShockCriterion.Found free = imposed.isEmpty()
                ? found
                : best.found()
                        .arranged(Labels.toEstimate(
                                        new StructuralModel(found.model(), shocks, found.impact()),
                                        best.found().impact())
                                .arrangement());
        Optional<Volatility> volatility = criterion.volatility(model);
        UnaryOperator<LinearModel> resampled = fitted -> volatility
                .map(own -> IncludedObservations.withVolatility(fitted, own))
                .orElse(fitted);
        LinearModel handedOn = resampled.apply(found.model().with(CriterionEstimation.class, this));
        return new StructuralModel(
                handedOn,
                shocks,
                found.impact(),
                criterion
                        .report(free, shocks, context)
                        .withAll(best.starts().report(context))
                        .withAll(criterion.estimates(found, shocks))
                        .withAll(tests(
                                new StructuralModel(resampled.apply(free.model()), shocks, free.impact()),
                                imposed,
                                context))
                        .withAll(hypotheses.signChecks(handedOn, found.impact()))
                        .with(
                                "order_statistics",
                                LabelledArray.of(found.perShock().row(0), new Axis("shock", shocks))
                                        .shownAs(Chart.NONE, "What the shocks are ordered by"))
                        .with(Arrangement.MATCHING, Arrangement.events(false, false)));
    }

    public StructuralModel draw(LinearModel model, StructuralModel estimate) {
        return draw(model, estimate, hypotheses.imposes());
    }

    private StructuralModel draw(LinearModel model, StructuralModel estimate, boolean imposes) {
        ShockCriterion.Found free = criterion.refine(model, estimate.impact());
        Arrangement.Match match = Labels.toEstimate(estimate, free.impact());
        ShockCriterion.Found matched = free.arranged(match.arrangement());
        ShockCriterion.Found found = imposes
                ? new RestrictedCriterion(criterion, hypotheses.own(), model)
                        .from(matched.impact(), QuasiNewton.ROUGH)
                        .found()
                : matched;
        int[] usual = Labels.conventional(
                        found.impact(),
                        model.covariance(),
                        k -> found.perShock().get(0, k))
                .order();
        boolean reordered = estimate.details().find("order_statistics").orElse(null) instanceof LabelledArray ranks
                && !Arrays.equals(
                        usual,
                        Labels.conventional(found.impact(), model.covariance(), ranks::value)
                                .order());
        return new StructuralModel(
                found.model(),
                estimate.shocks(),
                found.impact(),
                criterion
                        .estimates(found, estimate.shocks())
                        .with(Arrangement.MATCHING, Arrangement.events(reordered, match.ambiguous())));
    }

    /** Wald tests of the equalities for the shocks as they are named, with the covariance from a bootstrap of the whole model. */
    private Findings tests(StructuralModel estimate, Optional<RestrictedCriterion.Fit> imposed, RunContext context) {
        Map<String, TestStatistic> table = new LinkedHashMap<>();
        imposed.flatMap(RestrictedCriterion.Fit::distanceTest)
                .ifPresent(test -> table.put(Naming.IMPOSED + ": distance", test));
        Map<String, Restrictions> byWald = new LinkedHashMap<>();
        if (imposed.isPresent()
                && table.isEmpty()
                && estimate.model().facet(Refit.class).isPresent()) {
            byWald.put(Naming.IMPOSED, hypotheses.own());
        }
        byWald.putAll(hypotheses.tests());
        byWald.values()
                .removeIf(restrictions -> Hypotheses.equalities(restrictions).isEmpty());
        List<StructuralModel> draws = byWald.isEmpty() ? List.of() : draws(estimate, context);
        for (Map.Entry<String, Restrictions> test : byWald.entrySet()) {
            Restrictions restrictions = test.getValue();
            double[] gaps = Hypotheses.gaps(restrictions, estimate.model(), estimate.impact());
            List<double[]> drawn = new ArrayList<>();
            int failed = 0;
            for (StructuralModel draw : draws) {
                try {
                    drawn.add(Hypotheses.gaps(restrictions, draw.model(), draw.impact()));
                } catch (NoSolutionException failure) {
                    if (2 * ++failed > draws.size()) {
                        throw failure;
                    }
                }
            }
            table.put(
                    test.getKey() + ": Wald",
                    TestStatistic.wald(
                            gaps,
                            LongRunCovariance.autocovariance(Algebra.centred(Stacks.rows(drawn, gaps.length)), 0)));
        }
        Stream.of(": distance", ": Wald")
                .flatMap(kind -> Stream.ofNullable(table.get(Naming.IMPOSED + kind)))
                .forEach(test -> Hypotheses.warnIfRejected(test, context));
        Findings findings = table.isEmpty()
                ? Findings.EMPTY
                : Findings.of(
                        "tests",
                        TestStatistic.table("Tests of restrictions against the statistical identification", table));
        return draws.isEmpty() ? findings : findings.with("test_draws", draws.size());
    }

    private List<StructuralModel> draws(StructuralModel estimate, RunContext context) {
        LinearModel model = estimate.model();
        Refit refit = SamplingTheory.refit(model, "tests", "Use a model such as 'var'.");
        ErrorDraws errors = model.facet(Volatility.class).isPresent()
                ? ErrorDraws.withVolatility(model, true)
                : ErrorDraws.independent(model, true);
        return context.resampler()
                .samples(
                        model,
                        errors.startingAs(model.sample()),
                        TEST_DRAWS,
                        sample -> draw(refit.fit(sample), estimate, false));
    }
}
