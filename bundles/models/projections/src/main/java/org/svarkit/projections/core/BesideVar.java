package org.svarkit.projections.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.CoefficientCovariance;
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
import org.svarkit.common.paths.ResponsePaths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.uncertainty.NormalPerturbation;

/** Draws projections of the data beside the responses of the analysis's VAR, each with its own bands. */
public final class BesideVar {
    /** The array of the VAR's responses, which takes its bands from the inference. */
    public static final String VAR = "var";

    private BesideVar() {}

    public static Domain domain(Optional<String> shock) {
        return shock.isEmpty()
                ? Domain.ANY
                : Domain.linear(
                        "'beside_var' shows the one set of responses that a linear model has. Remove that key, and use responses.");
    }

    /** Refuses series that the VAR has no responses of. */
    public static void check(Outline outline, List<String> variables, ShockSize scale) {
        outline.sample().ifPresent(sample -> {
            Names.indicesOf("variables", "variable of the VAR", variables, sample.observed());
            if (!sample.observed().contains(scale.variable())) {
                throw new InputException(
                        "beside_var",
                        "'" + scale.variable()
                                + "' is not in the VAR, so the two shocks have no common size. Set one with 'scale', by a variable that both move.");
            }
        });
    }

    /** [variable, horizon]: the VAR's responses to its shock of this size. Without an inference their bands take the impact as known. */
    public static Findings ofVar(
            Subject subject,
            String shock,
            ShockSize scale,
            List<String> variables,
            List<String> cumulate,
            int horizon,
            List<Double> levels,
            RunContext context) {
        StructuralModel structure = subject.structural();
        Matrix impact =
                Stacks.columns(structure.impact(), Names.indexOf("beside_var", "shock", shock, structure.shocks()));
        Function<LinearModel, double[]> responses = model -> {
            ResponsePaths paths = ResponsePaths.observed(model, impact, horizon).cumulate(cumulate);
            double factor = scale.factor(
                    "beside_var", paths.get(paths.series().indexOf(scale.variable()), 0, 0), Algebra.maxAbs(impact));
            return Matrix.of(
                            variables.size(),
                            horizon + 1,
                            (i, h) -> factor * paths.get(paths.series().indexOf(variables.get(i)), 0, h))
                    .toArray();
        };
        LabelledArray array = LabelledArray.of(
                        responses.apply(structure.model()),
                        new Axis("variable", variables),
                        Axis.range("horizon", 0, horizon))
                .shownAs(Chart.NONE, "The VAR's responses")
                .measuring(Measure.EFFECT);
        if (subject.uncertainty() != Subject.Uncertainty.NONE
                || structure.model().facet(CoefficientCovariance.class).isEmpty()) {
            return Findings.of(VAR, subject.uncertainty() == Subject.Uncertainty.NONE ? array : array.uncertain());
        }
        List<double[]> effects = estimationEffects(structure.model(), responses);
        double[] errors = IntStream.range(0, array.size())
                .mapToDouble(cell -> Math.sqrt(effects.stream()
                        .mapToDouble(effect -> effect[cell] * effect[cell])
                        .sum()))
                .toArray();
        return Findings.of(
                VAR, DeltaMethod.withBands(array, errors, levels).withErrors(new PathErrors.Normal(() -> effects)));
    }

    /** What each independent error in a model's estimates does to a function of them. */
    public static List<double[]> estimationEffects(LinearModel model, Function<LinearModel, double[]> function) {
        Perturbation error = NormalPerturbation.of(model);
        return IntStream.range(0, error.directions())
                .mapToObj(direction -> DeltaMethod.slope(error, direction, function))
                .toList();
    }

    /**
     * Adds {@code beside_var} [variable, estimator, horizon], once both have their bands and their derived series.
     *
     * @param lines the names of the projections of one variable
     */
    public static Findings joined(Findings findings, List<String> lines, RunContext context) {
        LabelledArray projections = findings.array("estimate");
        LabelledArray ofVar = findings.array(VAR);
        Axis variables = projections.axes().get(0);
        Axis horizons = ofVar.axes().get(1);
        Axis estimators = new Axis(
                "estimator", Stream.concat(lines.stream(), Stream.of("VAR")).toList());
        BiFunction<IntToDoubleFunction, IntToDoubleFunction, LabelledArray> both = (own, other) -> LabelledArray.of(
                variables,
                estimators,
                horizons,
                (i, line, h) -> line < lines.size()
                        ? own.applyAsDouble((i * lines.size() + line) * horizons.size() + h)
                        : other.applyAsDouble(ofVar.cell(variables.label(i), h)));
        List<Band> bands = new ArrayList<>();
        for (Band own : projections.bands()) {
            Optional<Band> other = ofVar.bands().stream()
                    .filter(band -> band.level() == own.level())
                    .findFirst();
            if (other.isEmpty() && !ofVar.bands().isEmpty()) {
                context.warn(
                        "other-levels",
                        "The VAR has no band of coverage " + own.level()
                                + " to show. Give the output the 'levels' of the inference.");
            }
            bands.add(new Band(
                    own.level(),
                    both.apply(
                                    own::lower,
                                    cell -> other.map(band -> band.lower(cell)).orElse(Double.NaN))
                            .toArray(),
                    both.apply(
                                    own::upper,
                                    cell -> other.map(band -> band.upper(cell)).orElse(Double.NaN))
                            .toArray()));
        }
        return findings.with(
                "beside_var",
                both.apply(projections::value, ofVar::value)
                        .withBands(bands)
                        .shownAs(Chart.COMPARED_LINES, "Local projections beside the VAR"));
    }
}
