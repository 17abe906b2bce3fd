package org.svarkit.projections;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.uncertainty.NormalPerturbation;

/** Local projections of the model's variables, with the impact of the model's identification (Kilian and Lütkepohl 2017, section 12.8). */
@Component(service = Output.class, property = Method.NAME + "=local-projections")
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
                    value = "The coverage of each band. Without a bootstrap, the bands take the impact as known.",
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
        StructuralModel structure = subject.structural();
        if (context.isDraw()) {
            StructuralModel actual = context.warmStart().orElseThrow();
            return Findings.of(
                    "estimate",
                    context.once(Fit.class, () -> fit(actual, options, context))
                            .drawn(structure.impact(), context.random()));
        }
        boolean isBootstrapped = subject.uncertainty() == Subject.Uncertainty.SAMPLING;
        if (!isBootstrapped) {
            context.passesOver(
                    "inference",
                    "Its bands come from standard errors of its own, and take the impact as known. For bands that hold the impact's error too, use a bootstrap.");
        }
        Fit fit = fit(structure, options, context);
        LabelledArray estimate = fit.estimate();
        LabelledArray banded = DeltaMethod.withBands(estimate, fit.errors(), options.levels());
        return Findings.of("estimate", isBootstrapped ? estimate.uncertain() : banded)
                .with("beside_var", beside(banded, ofVar(structure, estimate, options, context)))
                .with(
                        "estimate_standard_error",
                        estimate.withValues(fit.errors()).shownAs(Chart.NONE, "Standard errors, given the impact"));
    }

    /** @param errors the standard errors of the estimate, given its impact */
    private record Fit(List<Matrix> multipliers, LabelledArray estimate, double[] errors) {

        /**
         * The projections of the data on a draw's impact, plus a normal error of their own. The two errors are independent in
         * large samples. Projections of an artificial sample would centre on the VAR's responses instead.
         */
        LabelledArray drawn(Matrix impact, RandomGenerator random) {
            int steps = multipliers.size();
            double[] values = new double[errors.length];
            for (int h = 0; h < steps; h++) {
                double[] responses = Algebra.times(multipliers.get(h), impact).toArray();
                for (int cell = 0; cell < responses.length; cell++) {
                    values[cell * steps + h] = responses[cell] + errors[cell * steps + h] * random.nextGaussian();
                }
            }
            return estimate.withValues(values);
        }
    }

    private static Fit fit(StructuralModel structure, Options options, RunContext context) {
        Sample fitted = structure.model().sample();
        int lags = options.lags().orElse(Math.max(1, structure.model().lags()));
        int size = fitted.variables().size();
        int steps = options.horizon() + 1;
        String tooFew = "the last projection would have too few observations for its " + lags
                + " lags. Use a shorter horizon or fewer lags.";
        if (lags >= fitted.dates().size()) {
            throw new InputException("horizon", tooFew);
        }
        ProjectionRegressions projections =
                new ProjectionRegressions(structure.model(), lags, options.estimation() == Estimation.GLS);
        if (projections.degreesOfFreedom(options.horizon()) <= 1) {
            throw new InputException("horizon", tooFew);
        }
        Matrix impact = structure.impact();
        int shocks = impact.columns();
        double[] values = new double[size * shocks * steps];
        double[] errors = new double[values.length];
        for (int h = 0; h < steps; h++) {
            context.checkCancelled();
            List<SingleEquation> equations = h == 0 ? List.of() : projections.next();
            Matrix responses = Algebra.times(projections.multiplier(h), impact);
            Matrix variances = h == 0
                    ? Matrix.zeros(size, shocks)
                    : options.estimation() == Estimation.GLS
                            ? projections.glsVariances(impact)
                            : hacVariances(equations, projections.terms(), impact, h);
            for (int cell = 0; cell < size * shocks; cell++) {
                values[cell * steps + h] = responses.get(cell / shocks, cell % shocks);
                errors[cell * steps + h] = Math.sqrt(variances.get(cell / shocks, cell % shocks));
            }
        }
        LabelledArray estimate = LabelledArray.of(
                        values,
                        new Axis("variable", fitted.variables()),
                        new Axis("shock", structure.shocks()),
                        Axis.range("horizon", 0, options.horizon()))
                .shownAs(Chart.LINES, "Local projections");
        return new Fit(
                IntStream.range(0, steps).mapToObj(projections::multiplier).toList(), estimate, errors);
    }

    private static Matrix hacVariances(List<SingleEquation> equations, int terms, Matrix impact, int horizon) {
        return Matrix.ofRows(equations.stream()
                .map(equation -> {
                    Matrix spread = equation.covariance(StandardErrors.HAC, horizon)
                            .block(terms, terms, impact.rows(), impact.rows());
                    Matrix variances = Algebra.crossProduct(impact, Algebra.times(spread, impact));
                    return IntStream.range(0, impact.columns())
                            .mapToDouble(j -> variances.get(j, j))
                            .toArray();
                })
                .toArray(double[][]::new));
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
                        : DeltaMethod.standardErrors(
                                NormalPerturbation.of(structure.model()), errors.length, responses, context),
                options.levels());
    }

    private static LabelledArray beside(LabelledArray projections, LabelledArray ofVar) {
        List<Axis> axes = projections.axes();
        int steps = axes.get(2).size();
        BiFunction<IntToDoubleFunction, IntToDoubleFunction, double[]> both = (first, second) -> Matrix.of(
                        2 * ofVar.size() / steps,
                        steps,
                        (line, h) -> (line % 2 == 0 ? first : second).applyAsDouble(line / 2 * steps + h))
                .toArray();
        return LabelledArray.of(
                        both.apply(projections::value, ofVar::value),
                        axes.get(0),
                        axes.get(1),
                        new Axis("estimator", List.of("local projections", "VAR")),
                        axes.get(2))
                .withBands(IntStream.range(0, projections.bands().size())
                        .mapToObj(i -> {
                            Band first = projections.bands().get(i);
                            Band second = ofVar.bands().get(i);
                            return new Band(
                                    first.level(),
                                    both.apply(first::lower, second::lower),
                                    both.apply(first::upper, second::upper));
                        })
                        .toList())
                .shownAs(Chart.COMPARED_LINES, "Local projections beside the VAR");
    }
}
