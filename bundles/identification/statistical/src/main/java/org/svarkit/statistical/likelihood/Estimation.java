package org.svarkit.statistical.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.statistical.labels.Hypotheses;
import org.svarkit.statistical.labels.Labels;
import org.svarkit.statistical.labels.Naming;

/**
 * Maximum likelihood under any distribution of the shocks. It is a facet of the estimate's model, where draws find it.
 *
 * @param lagCoefficients what was done, which for a restricted model is not what was asked
 * @param impact the estimate's, with all K columns
 */
public record Estimation(
        ShockDistribution distribution,
        Hypotheses hypotheses,
        SearchOptions search,
        LagCoefficients lagCoefficients,
        Matrix impact,
        double[] parameters) {

    /** An unrestricted maximum, and the likelihood that it maximises. */
    public record Maximum(ShockLikelihood likelihood, Starts starts, boolean solved) {}

    public static StructuralModel estimate(
            LinearModel model,
            ShockDistribution distribution,
            Hypotheses hypotheses,
            SearchOptions search,
            LagCoefficients wanted,
            RunContext context) {
        LagCoefficients used = feasible(model, wanted, context);
        Maximum maximum = maximum(model, distribution, used, search.starts(), context);
        ShockLikelihood likelihood = maximum.likelihood();
        if (maximum.solved() && !hypotheses.imposes() && hypotheses.tests().isEmpty()) {
            context.ignores("starts", "the maximum is found without a search");
        }
        double[] best =
                distribution.relabelled(likelihood, maximum.starts().best().point());
        double[] free = likelihood.arranged(best, usual(likelihood, best));
        RestrictionTests tests = new RestrictionTests(
                likelihood, new Optimum(free, maximum.starts().best().value(), true), search, context);
        List<String> shocks = hypotheses.shocks();
        Restricted own = new Restricted(likelihood, hypotheses.own(), search.holdDynamics() && hypotheses.imposes());
        Optional<RestrictionTests.Tested> imposed =
                hypotheses.imposes() ? Optional.of(tests.add(Naming.IMPOSED, hypotheses.own())) : Optional.empty();
        Labels.Choice labels = imposed.map(RestrictionTests.Tested::labels).orElseGet(() -> own.labels(free));
        labels.warn(shocks, context);
        double[] point = imposed.map(RestrictionTests.Tested::point)
                .orElseGet(() -> likelihood.arranged(free, labels.arrangement()));
        hypotheses.tests().forEach((name, restrictions) -> {
            if (!Hypotheses.equalities(restrictions).isEmpty()) {
                try {
                    tests.add(name, restrictions);
                } catch (NoSolutionException failure) {
                    context.warn(
                            "test-without-fit",
                            "The restrictions '" + name + "' could not be tested. " + failure.getMessage());
                }
            }
        });
        Uncertainty fitted = Uncertainty.at(likelihood, point, shocks, imposed.map(test -> hypotheses.own()));
        LikelihoodMaximum fit = fitted.fit();
        LikelihoodMaximum unrestricted = imposed.isEmpty()
                ? fit
                : Uncertainty.at(likelihood, tests.freeLike(point, shocks), shocks, Optional.empty())
                        .fit();
        Starts starts = imposed.map(RestrictionTests.Tested::starts).orElse(maximum.starts());
        int identified = distribution.identified(model.size());
        long count = Math.round(model.size() * model.regression().coefficients())
                + model.size() * model.size()
                + distribution.estimated(model.size())
                - (model.size() - identified) * (model.size() - identified - 1) / 2
                - imposed.map(RestrictionTests.Tested::equalities).orElse(0);
        Findings details = distribution
                .separation(unrestricted)
                .report(context)
                .with("log_likelihood", starts.best().value())
                .with("parameters", count)
                .withAll(starts.report(context))
                .withAll(distribution.estimates(fit.parameters(), shocks))
                .with("impact_standard_errors", fitted.impactErrors())
                .withAll(tests.report(shocks))
                .withAll(hypotheses.signChecks(fit.model(), fit.impact()))
                .withAll(distribution.report(fit, context))
                .with(Arrangement.MATCHING, Arrangement.events(false, false));
        if (used != LagCoefficients.KEPT) {
            details = details.with(
                            "lag_coefficients",
                            Coefficients.ofLags(model.variables(), fit.model().slopes())
                                    .shownAs(Chart.TABLE, "Lag coefficients, estimated anew"))
                    .with(
                            "other_coefficients",
                            Coefficients.ofTerms(model.sample(), fit.model().termCoefficients())
                                    .shownAs(Chart.TABLE, "Other coefficients, estimated anew"));
        }
        Estimation estimation = new Estimation(distribution, hypotheses, search, used, fit.impact(), fit.parameters());
        LinearModel handedOn = fit.model().with(Estimation.class, estimation);
        return estimation.structure(
                distribution
                        .volatility(fit)
                        .map(volatility -> IncludedObservations.withVolatility(handedOn, volatility))
                        .orElse(handedOn),
                fit.impact(),
                details);
    }

    private static LagCoefficients feasible(LinearModel model, LagCoefficients wanted, RunContext context) {
        if (wanted == LagCoefficients.KEPT
                || CoefficientSpace.of(model)
                        .map(space -> space.isFittedBy(model))
                        .orElse(true)) {
            return wanted;
        }
        context.warn(
                "coefficients-kept",
                "The model is restricted, shrunk or corrected, which estimating its lag coefficients anew would undo, so they are kept."
                        + " Set 'coefficients' to \"kept\" to say so.");
        return LagCoefficients.KEPT;
    }

    public static Maximum maximum(
            LinearModel model,
            ShockDistribution distribution,
            LagCoefficients coefficients,
            int starts,
            RunContext context) {
        ShockLikelihood likelihood = likelihood(model, distribution, coefficients);
        Optional<double[]> solved = distribution.solve(likelihood);
        Starts found = Starts.run(
                solved.isPresent() ? 1 : starts,
                context,
                distribution.advice(),
                (start, random) -> likelihood.climb(
                        solved.orElseGet(() -> distribution.start(likelihood, start, starts, random)),
                        QuasiNewton.PRECISE));
        return coefficients == LagCoefficients.TWO_STEP
                ? maximum(
                        afterOneStep(likelihood, found.best().point(), QuasiNewton.PRECISE),
                        distribution,
                        LagCoefficients.KEPT,
                        starts,
                        context)
                : new Maximum(likelihood, found, solved.isPresent());
    }

    private static ShockLikelihood likelihood(
            LinearModel model, ShockDistribution distribution, LagCoefficients coefficients) {
        return new ShockLikelihood(
                model,
                distribution,
                coefficients == LagCoefficients.ML ? CoefficientSpace.of(model) : Optional.empty());
    }

    private static LinearModel afterOneStep(ShockLikelihood first, double[] point, double tolerance) {
        ShockLikelihood free = likelihood(first.model(), first.distribution(), LagCoefficients.ML);
        LinearModel moved = free.modelAt(converged(free.coefficientsGiven(point, tolerance), first.distribution()));
        return moved.withEstimates(
                        moved.slopes(), moved.termCoefficients(), first.model().covariance())
                .withResiduals(moved.rawResiduals());
    }

    private static double[] converged(Optimum end, ShockDistribution distribution) {
        if (!end.converged()) {
            throw new NoSolutionException(
                    "The search for the maximum of the likelihood did not converge. " + distribution.advice());
        }
        return end.point();
    }

    private static Arrangement usual(ShockLikelihood likelihood, double[] point) {
        double[] parameters = likelihood.parameters(point);
        return Labels.conventional(
                likelihood.impact(point),
                likelihood.model().covariance(),
                shock -> likelihood.distribution().rank(parameters, shock));
    }

    /** One search from the estimate, whose shocks the draw's are then matched to. */
    public StructuralModel draw(LinearModel model, StructuralModel estimate) {
        ShockLikelihood likelihood = likelihood(model, distribution, lagCoefficients);
        if (lagCoefficients == LagCoefficients.TWO_STEP) {
            likelihood = likelihood(
                    afterOneStep(likelihood, unrestricted(likelihood), QuasiNewton.ROUGH),
                    distribution,
                    LagCoefficients.KEPT);
        }
        Restricted own = new Restricted(likelihood, hypotheses.own(), search.holdDynamics());
        double[] found = hypotheses.imposes()
                ? converged(
                        own.surface()
                                .maximise(
                                        likelihood,
                                        Arrays.copyOf(likelihood.pointAt(impact, parameters), likelihood.longLength()),
                                        QuasiNewton.ROUGH),
                        distribution)
                : unrestricted(likelihood);
        Arrangement.Match match = Labels.toEstimate(estimate, likelihood.impact(found));
        double[] matched = likelihood.arranged(found, match.arrangement());
        boolean allowed = !hypotheses.imposes() || own.holdsAt(matched);
        double[] point = allowed ? matched : found;
        double[] drawn = likelihood.parameters(point);
        boolean reordered = !Arrays.equals(ranking(drawn), ranking(parameters));
        return structure(
                likelihood.modelAt(point),
                likelihood.impact(point),
                distribution
                        .estimates(drawn, hypotheses.shocks())
                        .with(Arrangement.MATCHING, Arrangement.events(reordered, match.ambiguous() || !allowed)));
    }

    private double[] unrestricted(ShockLikelihood likelihood) {
        return converged(
                likelihood.climb(
                        distribution.solve(likelihood).orElseGet(() -> likelihood.pointAt(impact, parameters)),
                        QuasiNewton.ROUGH),
                distribution);
    }

    private int[] ranking(double[] values) {
        return Labels.conventional(impact, Matrix.identity(impact.rows()), shock -> distribution.rank(values, shock))
                .order();
    }

    /** Imposed zeros are met up to rounding, and are reported as zeros. */
    private StructuralModel structure(LinearModel model, Matrix all, Findings details) {
        return new StructuralModel(
                model,
                hypotheses.shocks(),
                Matrix.of(
                        model.size(),
                        hypotheses.shocks().size(),
                        (i, j) -> Math.abs(all.get(i, j))
                                        < 1e-10 * Math.sqrt(model.covariance().get(i, i))
                                ? 0
                                : all.get(i, j)),
                details);
    }
}
