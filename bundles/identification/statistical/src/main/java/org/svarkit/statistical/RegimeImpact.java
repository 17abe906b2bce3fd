package org.svarkit.statistical;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Curvature;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.criteria.ShockCriterion;
import org.svarkit.statistical.distributions.RegimeSamples;
import org.svarkit.statistical.labels.Labels;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.IncludedObservations;
import org.svarkit.statistical.likelihood.StartingRotations;

/** Impact effects that change with the volatility regime (Kilian and Lütkepohl 2017, section 14.4.1). */
@Component(service = Identification.class, property = Method.NAME + "=regime-impact")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class RegimeImpact implements Identification<RegimeImpact.Options> {

    record Options(
            @Option(value = "", inline = true) RegimeOptions regimes,

            @Option(
                    "G, the impact [variable, shock] in unit_regime, with null for a free element. Default: lower triangular.")
            Optional<Matrix> impact,

            @Option("C, what each other regime adds to it, likewise. Default: lower triangular.")
            Optional<Matrix> change,

            @Option("A name for each shock; shock j raises variable j. Default: the variables' names.")
            Optional<List<String>> shocks,

            @Option(value = "The last horizon of the responses by regime.", byDefault = "20", min = 0, max = 10_000)
            int horizon,

            @Option(value = Starts.OPTION, byDefault = "20", min = 1, max = 100_000)
            int starts) {}

    /** What draws take from the estimate. */
    private record Estimate(RegimeSamples regimes, ImpactPatterns patterns, double[] point) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Lets the shocks' impact change between known regimes, within patterns of zeros that identify it.",
                "Bacchiocchi and Fanelli (2015); Kilian and Lütkepohl (2017), section 14.4.1",
                "{\"method\": \"regime-impact\", \"breaks\": [\"1984Q1\"], \"impact\": [[null, null], [null, null]], \"change\": [[null, 0], [0, null]]}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(options.regimes()::known);
        return outline.variables().map(variables -> filled(options, variables)).orElse(options);
    }

    private static Options filled(Options options, List<String> variables) {
        int size = variables.size();
        Matrix triangular = Matrix.of(size, size, (i, j) -> j <= i ? Double.NaN : 0);
        Matrices.requireShape("impact", options.impact().orElse(triangular), size, size);
        Matrices.requireShape("change", options.change().orElse(triangular), size, size);
        List<String> shocks = options.shocks().orElse(variables);
        Names.requireDistinct("shocks", shocks);
        if (shocks.size() != size) {
            throw new InputException("shocks", "name one shock for each of the " + size + " variables.");
        }
        return new Options(
                options.regimes(),
                options.impact().or(() -> Optional.of(triangular)),
                options.change().or(() -> Optional.of(triangular)),
                Optional.of(shocks),
                options.horizon(),
                options.starts());
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return options.shocks();
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.VOLATILITY);
    }

    @Override
    public String assumptions(Options options) {
        return "The shocks have unit variance throughout, and their impact changes "
                + options.regimes().words() + " within the given patterns."
                + " The lag coefficients do not change. Outputs refer to regime "
                + options.regimes().unitRegime() + ".";
    }

    @Override
    public StructuralModel identify(LinearModel model, Options given, RunContext context) {
        Options options = filled(given, model.variables());
        if (context.warmStart().isPresent()) {
            Estimate estimate =
                    context.warmStart().get().model().facet(Estimate.class).orElseThrow();
            Optimum end = ShockCriterion.converged(QuasiNewton.maximise(
                    estimate.patterns()
                            .likelihood(estimate.regimes(), model.regression().residuals()),
                    estimate.point(),
                    QuasiNewton.ROUGH));
            boolean ambiguous = Labels.toEstimate(
                            context.warmStart().get(), estimate.patterns().impact(end.point(), 0))
                    .ambiguous();
            return structure(
                    model,
                    options,
                    new Estimate(estimate.regimes(), estimate.patterns(), end.point()),
                    Findings.of(Arrangement.MATCHING, Arrangement.events(false, ambiguous)));
        }
        RegimeSamples regimes = options.regimes().of(model, context);
        int size = model.size();
        ImpactPatterns patterns = new ImpactPatterns(
                options.impact().orElseThrow(),
                options.change().orElseThrow(),
                regimes.count(),
                IntStream.range(0, size)
                        .mapToDouble(i -> Math.sqrt(model.covariance().get(i, i)))
                        .toArray());
        int moments = regimes.count() * size * (size + 1) / 2;
        if (patterns.count() == 0 || !patterns.identifies()) {
            throw new InputException(
                    "change",
                    "the patterns have " + patterns.count() + " free elements for " + moments
                            + " variances and covariances, and do not identify them: the rank condition fails. Fix more elements, or others.");
        }
        List<Matrix> factors = regimes.covariances(model.regression().residuals()).stream()
                .map(covariance -> Cholesky.ofResiduals(covariance).lower())
                .toList();
        Starts starts = Starts.run(
                options.starts(), context, "Check that the patterns allow a positive diagonal.", (start, random) -> {
                    Matrix turn = StartingRotations.nearest(Matrix.of(
                            size, size, (i, j) -> (i == j ? 1 : 0) + Math.min(start, 5) * 0.1 * random.nextGaussian()));
                    return QuasiNewton.maximise(
                            patterns.likelihood(regimes, model.regression().residuals()),
                            patterns.near(factors.stream()
                                    .map(factor -> Algebra.times(factor, turn))
                                    .toList()),
                            QuasiNewton.PRECISE);
                });
        boolean curved = Subspaces.of(Curvature.information(
                                patterns.likelihood(regimes, model.regression().residuals()),
                                starts.best().point()))
                        .rank(1)
                == patterns.count();
        Findings details = new Separation(
                        curved ? List.of() : List.of(options.shocks().orElseThrow()),
                        "the likelihood is nearly flat in their impact",
                        Findings.EMPTY)
                .report(context)
                .with("log_likelihood", starts.best().value())
                .with("parameters", Math.round(size * model.regression().coefficients()) + patterns.count())
                .withAll(starts.report(context));
        if (moments > patterns.count()) {
            details = details.with(
                    "overidentification_test",
                    TestStatistic.table(
                            "Test of the patterns",
                            Map.of(
                                    "LR",
                                    TestStatistic.chiSquare(
                                            2
                                                    * (regimes.freeLogLikelihood(model.regression()
                                                                    .residuals())
                                                            - starts.best().value()),
                                            moments - patterns.count()))));
        }
        return structure(
                IncludedObservations.withVolatility(
                        model, regimes.resampling(model.regression().residuals())),
                options,
                new Estimate(regimes, patterns, starts.best().point()),
                details.withAll(regimes.report(model)).with(Arrangement.MATCHING, Arrangement.events(false, false)));
    }

    private static StructuralModel structure(LinearModel model, Options options, Estimate estimate, Findings details) {
        int count = estimate.regimes().count();
        List<String> shocks = options.shocks().orElseThrow();
        List<Matrix> impacts = IntStream.range(0, count)
                .mapToObj(m -> estimate.patterns().impact(estimate.point(), m))
                .toList();
        Matrix interleaved = Cube.ofLayers(impacts).unfolded();
        Matrix first = impacts.get(0);
        return new StructuralModel(
                model.withEstimates(model.slopes(), model.termCoefficients(), Algebra.times(first, first.transpose()))
                        .withResiduals(model.rawResiduals())
                        .with(Estimate.class, estimate),
                shocks,
                first,
                details.with(
                        "responses_by_regime",
                        LabelledArray.of(
                                        Paths.responses(ExtraLags.usedSlopes(model), interleaved, options.horizon()),
                                        new Axis("variable", model.variables()),
                                        new Axis("shock", shocks),
                                        new Axis("regime", estimate.regimes().labels()),
                                        Axis.range("horizon", 0, options.horizon()))
                                .shownAs(Chart.COMPARED_LINES, "Responses by regime")
                                .uncertain()));
    }
}
