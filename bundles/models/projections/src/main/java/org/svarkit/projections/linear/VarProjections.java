package org.svarkit.projections.linear;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.api.result.PathErrors;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.uncertainty.NormalPerturbation;
import org.svarkit.projections.core.BesideVar;
import org.svarkit.projections.core.ErrorFactor;
import org.svarkit.projections.core.ShockSize;

/** Local projections of the model's variables, with the impact of the model's identification (Kilian and Lütkepohl 2017, section 12.8). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=local-projections", Method.COMMON + "=true"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class VarProjections implements Output<VarProjections.Options> {

    public enum Estimation {
        LEAST_SQUARES,
        GLS
    }

    public record Options(
            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 1000)
            int horizon,

            @Option(value = "The lags in each projection. Default: the model's.", min = 1, max = 1000)
            Optional<Integer> lags,

            @Option(
                    value =
                            "Least squares with Newey-West bands, or GLS, which takes the known future errors off each target.",
                    byDefault = "least-squares")
            Estimation estimation,

            @Option(
                    value = "For each shock named, a size other than one standard deviation, as in responses.",
                    byDefault = "{}",
                    refers = Option.Refers.SHOCK)
            Map<String, ShockSize> scale,

            @Option(
                    value = "The coverage of each band. Without an inference, the bands take the impact as known.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true)
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Responses from a regression for each horizon, times the identified impact, beside those of the VAR.",
                "Jordà (2005); Kilian and Lütkepohl (2017), section 12.8",
                "{\"method\": \"local-projections\", \"horizon\": 12}");
    }

    @Override
    public boolean addsUp(Options options) {
        return true;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.variables()
                .ifPresent(names -> options.scale()
                        .forEach((shock, size) ->
                                Names.indexOf("scale." + shock + ".variable", "variable", size.variable(), names)));
        return options;
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it projects on one impact for all dates, and so would ignore the model. Use state-projections.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        StructuralModel structure = scaled(subject.structural(), options.scale());
        if (context.isDraw()) {
            StructuralModel actual = context.warmStart().orElseThrow();
            ProjectedResponses fit =
                    context.once(ProjectedResponses.class, () -> ProjectedResponses.of(actual.model(), options));
            return Findings.of(
                    "estimate",
                    drawn(
                            fit,
                            subject,
                            structure,
                            scaled(actual, options.scale()).impact(),
                            context));
        }
        ProjectedResponses fit = ProjectedResponses.of(structure.model(), options);
        LabelledArray estimate = fit.responses(structure);
        double[] errors = fit.standardErrors(structure.impact());
        PathErrors.Normal joint =
                new PathErrors.Normal(() -> fit.errors(structure.impact()).rows());
        LabelledArray banded =
                DeltaMethod.withBands(estimate, errors, options.levels()).withErrors(joint);
        return Findings.of(
                        "estimate", subject.uncertainty() == Subject.Uncertainty.NONE ? banded : estimate.uncertain())
                .with("beside_var", beside(banded, ofVar(structure, estimate, options, context)))
                .with(
                        "estimate_standard_error",
                        estimate.withValues(errors)
                                .shownAs(Chart.NONE, "Standard errors, given the impact")
                                .withErrors(joint));
    }

    private static StructuralModel scaled(StructuralModel structure, Map<String, ShockSize> scales) {
        Matrix impact = structure.impact();
        double[] factors = new double[impact.columns()];
        Arrays.fill(factors, 1);
        scales.forEach((name, size) -> {
            int shock = Names.indexOf("scale", "shock", name, structure.shocks());
            int variable = Names.indexOf(
                    "scale." + name + ".variable",
                    "variable",
                    size.variable(),
                    structure.model().variables());
            factors[shock] =
                    size.factor("scale." + name, impact.get(variable, shock), Subspaces.length(impact.row(variable)));
        });
        return new StructuralModel(
                structure.model(),
                structure.shocks(),
                Matrix.of(impact.rows(), impact.columns(), (i, j) -> factors[j] * impact.get(i, j)));
    }

    /**
     * The projections of the data on a draw's impact, plus a normal error of their own, which is taken as independent of the
     * impact's. Projections of an artificial sample would centre on the VAR's responses instead. Standard errors of the
     * delta method are combined afterwards, and an identified set at the estimate holds no sampling error.
     */
    private static LabelledArray drawn(
            ProjectedResponses fit, Subject subject, StructuralModel draw, Matrix estimatedImpact, RunContext context) {
        LabelledArray responses = fit.responses(draw);
        boolean isPosterior = subject.uncertainty() == Subject.Uncertainty.POSTERIOR
                && !draw.model().covariance().equals(subject.linearEstimate().covariance());
        if (!isPosterior && subject.uncertainty() != Subject.Uncertainty.SAMPLING) {
            return responses;
        }
        // Under a posterior the impact may be set-identified, so that no one estimate of it stands for the draws.
        List<double[]> errors = (isPosterior
                        ? fit.errors(draw.impact())
                        : context.once(ErrorFactor.class, () -> fit.errors(estimatedImpact)))
                .columns();
        double[] sources = Variates.normals(errors.get(0).length, context.random());
        return responses.withValues(IntStream.range(0, responses.size())
                .mapToDouble(cell -> responses.value(cell) + Subspaces.dot(errors.get(cell), sources))
                .toArray());
    }

    /** The model's own responses. Their delta-method bands take the impact as known too, so the widths compare. */
    private static LabelledArray ofVar(
            StructuralModel structure, LabelledArray shape, Options options, RunContext context) {
        Function<LinearModel, double[]> responses =
                model -> Paths.responses(ExtraLags.usedSlopes(model), structure.impact(), options.horizon());
        double[] errors = new double[shape.size()];
        Arrays.fill(errors, Double.NaN);
        return DeltaMethod.withBands(
                        shape.withValues(responses.apply(structure.model())),
                        structure.model().facet(CoefficientCovariance.class).isEmpty()
                                ? errors
                                : standardErrors(
                                        NormalPerturbation.of(structure.model()), errors.length, responses, context),
                        options.levels())
                .withErrors(new PathErrors.Normal(() ->
                        structure.model().facet(CoefficientCovariance.class).isEmpty()
                                ? List.of(errors)
                                : BesideVar.estimationEffects(structure.model(), responses)));
    }

    private static double[] standardErrors(
            Perturbation estimate, int width, Function<LinearModel, double[]> responses, RunContext context) {
        return DeltaMethod.standardErrors(
                estimate.directions(),
                DeltaMethod.usualSlopes(width),
                width,
                z -> responses.apply(estimate.at(z)),
                context);
    }

    private static Stream<double[]> effects(LabelledArray banded) {
        return ((PathErrors.Normal) banded.errors().orElseThrow()).effects().get().stream();
    }

    private static LabelledArray beside(LabelledArray projections, LabelledArray ofVar) {
        List<Axis> axes = projections.axes();
        BiFunction<IntToDoubleFunction, IntToDoubleFunction, LabelledArray> both = (first, second) -> LabelledArray.of(
                axes.get(0),
                axes.get(1),
                new Axis("estimator", List.of("local projections", "VAR")),
                axes.get(2),
                (variable, shock, estimator, h) ->
                        (estimator == 0 ? first : second).applyAsDouble(projections.cellAt(variable, shock, h)));
        return both.apply(projections::value, ofVar::value)
                .withBands(IntStream.range(0, projections.bands().size())
                        .mapToObj(i -> {
                            Band first = projections.bands().get(i);
                            Band second = ofVar.bands().get(i);
                            return new Band(
                                    first.level(),
                                    both.apply(first::lower, second::lower).toArray(),
                                    both.apply(first::upper, second::upper).toArray());
                        })
                        .toList())
                .withErrors(new PathErrors.Normal(() -> Stream.concat(
                                effects(projections).map(effect -> both.apply(cell -> effect[cell], cell -> 0)),
                                effects(ofVar).map(effect -> both.apply(cell -> 0, cell -> effect[cell])))
                        .map(LabelledArray::toArray)
                        .toList()))
                .measuring(Measure.EFFECT)
                .shownAs(Chart.COMPARED_LINES, "Local projections beside the VAR");
    }
}
