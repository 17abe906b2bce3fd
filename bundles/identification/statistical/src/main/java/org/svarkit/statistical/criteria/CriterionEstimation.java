package org.svarkit.statistical.criteria;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.uncertainty.SamplingTheory;
import org.svarkit.statistical.labels.Hypotheses;
import org.svarkit.statistical.labels.Labels;
import org.svarkit.statistical.likelihood.IncludedObservations;

/** Names the shocks of a {@link ShockCriterion} and tests restrictions on them. It is a facet of the estimate's model, where draws find it. */
public record CriterionEstimation(ShockCriterion criterion, Hypotheses hypotheses) {
    private static final int TEST_DRAWS = 200;

    public StructuralModel estimate(LinearModel model, RunContext context) {
        ShockCriterion.Best best = criterion.search(model, context);
        ShockCriterion.Found usual = best.found()
                .arranged(Labels.conventional(
                        best.found().impact(),
                        model.covariance(),
                        k -> best.found().perShock().get(0, k)));
        List<String> shocks = hypotheses.shocks();
        Labels.Choice labels = Labels.choose(hypotheses.own().on(usual.model()), usual.impact(), shocks.size());
        labels.warn(shocks, context);
        ShockCriterion.Found found = usual.arranged(labels.arrangement());
        LinearModel marked = found.model().with(CriterionEstimation.class, this);
        LinearModel handedOn = criterion
                .volatility(model)
                .map(volatility -> IncludedObservations.withVolatility(marked, volatility))
                .orElse(marked);
        return new StructuralModel(
                handedOn,
                shocks,
                found.impact(),
                criterion
                        .report(found, shocks, context)
                        .withAll(best.starts().report(context))
                        .withAll(criterion.estimates(found, shocks))
                        .withAll(tests(new StructuralModel(handedOn, shocks, found.impact()), context))
                        .withAll(hypotheses.signChecks(handedOn, found.impact()))
                        .with(
                                "order_statistics",
                                LabelledArray.of(found.perShock().row(0), new Axis("shock", shocks))
                                        .shownAs(Chart.NONE, "What the shocks are ordered by"))
                        .with(Arrangement.MATCHING, Arrangement.events(false, false)));
    }

    public StructuralModel draw(LinearModel model, StructuralModel estimate) {
        ShockCriterion.Found free = criterion.refine(model, estimate.impact());
        Arrangement.Match match = Labels.toEstimate(estimate, free.impact());
        ShockCriterion.Found found = free.arranged(match.arrangement());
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
    private Findings tests(StructuralModel estimate, RunContext context) {
        List<String> names = hypotheses.tests().entrySet().stream()
                .filter(test -> !Hypotheses.equalities(test.getValue()).isEmpty())
                .map(Map.Entry::getKey)
                .toList();
        if (names.isEmpty()) {
            return Findings.EMPTY;
        }
        List<StructuralModel> draws = draws(estimate, context);
        Map<String, TestStatistic> table = new LinkedHashMap<>();
        for (String name : names) {
            Restrictions restrictions =
                    Objects.requireNonNull(hypotheses.tests().get(name));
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
                    name + ": Wald",
                    TestStatistic.wald(
                            gaps,
                            LongRunCovariance.autocovariance(Algebra.centred(Stacks.rows(drawn, gaps.length)), 0)));
        }
        return Findings.of(
                        "tests",
                        TestStatistic.table("Tests of restrictions against the statistical identification", table))
                .with("test_draws", draws.size());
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
                        sample -> draw(refit.fit(sample), estimate));
    }
}
