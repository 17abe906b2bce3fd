package org.svarkit.forecasts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Debiasing;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.api.result.PathErrors;
import org.svarkit.common.paths.PredictiveBands;
import org.svarkit.common.paths.RaggedEdge;
import org.svarkit.common.paths.ResponsePaths;
import org.svarkit.common.paths.SeriesView;
import org.svarkit.common.paths.StartErrors;
import org.svarkit.numerics.dynamics.FutureTerms;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.uncertainty.NormalPerturbation;

/**
 * Iterated forecasts. Without inference the bands are Gaussian, with or without estimation error (Kilian and Lütkepohl 2017,
 * section 2.4.1). With a bootstrap or a posterior, each draw continues the actual data with its own coefficients and random future errors
 * (section 12.12.1).
 */
@Component(
        service = Output.class,
        property = {Method.NAME + "=forecast", Method.COMMON + "=true", Method.FORMER_PROVIDER + "=org.svarkit.outputs"
        })
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Forecast implements Output<Forecast.Options> {
    private static final int LEAST_HISTORY = 12;

    public record Options(
            @Option(
                    value = "The number of periods after the end of the sample.",
                    byDefault = "8",
                    min = 1,
                    max = 10_000)
            int horizon,

            @Option(
                    value =
                            "The future path of each exogenous series. Default: its values in the data, where those go on.",
                    byDefault = "{}",
                    refers = Option.Refers.SERIES)
            Map<String, List<Double>> future,

            @Option(
                    value =
                            "The coverage of the bands that are given without a bootstrap or a posterior. Default: that of the inference.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true)
            List<Double> levels,

            @Option(
                    value =
                            "Widen the Gaussian bands by the error in the coefficients, as asymptotic inference always does.",
                    byDefault = "false")
            boolean estimationError,

            @Option(
                    value =
                            "Variables whose forecasts are summed from the end of the sample on, as from growth rates to the change in the level.",
                    byDefault = "[]",
                    refers = Option.Refers.OBSERVED)
            List<String> cumulate) {
        public Options {
            Band.checkLevels(levels);
            Names.requireDistinct("cumulate", cumulate);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Forecasts from the end of the sample, with prediction bands.",
                "Kilian and Lütkepohl (2017), sections 2.4.1 and 12.12.1",
                "{\"method\": \"forecast\", \"horizon\": 8}");
    }

    @Override
    public long size(Options options, Outline outline) {
        return (long) options.horizon() * outline.variableCount();
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> FutureTerms.of(sample, options.horizon(), options.future()));
        return options;
    }

    @Override
    public Optional<Integer> stepsAhead(Options options) {
        return Optional.of(options.horizon());
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        boolean drawn = PredictiveBands.areDrawn(subject, options.levels(), context);
        if (subject.model().orElse(null) instanceof NonlinearModel nonlinear) {
            context.ignores(
                    "estimation_error",
                    "a nonlinear model has no formula for it; the inference residual-bootstrap or posterior puts it into the bands");
            return SimulatedForecast.of(nonlinear, subject, options, context);
        }
        return SeriesView.of(
                subject, subject.linear().sample().observed(), context, seen -> linear(seen, options, drawn, context));
    }

    private static Findings linear(Subject subject, Options options, boolean drawn, RunContext context) {
        LinearModel model = subject.linear();
        StartErrors drawnStart = StartErrors.drawn(subject, context);
        Sample actual = drawnStart.moved(subject.actual());
        RaggedEdge edge = context.once(RaggedEdge.class, () -> RaggedEdge.of(context.data(), actual));
        int steps = Math.max(options.horizon(), edge.steps());
        Matrix terms = context.once(Matrix.class, () -> FutureTerms.of(actual, steps, options.future()));
        Matrix future =
                context.isDraw() ? FutureErrors.draw(subject, steps, context) : Matrix.zeros(steps, model.size());
        Function<LinearModel, double[]> forecast = candidate -> shown(
                edge.conditioning(candidate, steps).apply(path(candidate, actual, terms, future)), model, options);
        Axis variables = new Axis("variable", model.variables());
        Axis dates = context.once(Axis.class, () -> Axis.dates(actual.dates().following(options.horizon())));
        LabelledArray estimate = LabelledArray.of(ResponsePaths.requireFinite(forecast.apply(model)), variables, dates)
                .shownAs(display(options));
        if (context.isDraw()) {
            return Findings.of("estimate", drawnStart.noted(estimate));
        }
        Supplier<Stream<double[]>> ofErrors = () -> FutureErrors.effects(model, steps)
                .map(edge.unchanged().conditioning(model, steps))
                .map(effect -> shown(effect, model, options));
        StartErrors start = StartErrors.of(model);
        List<Matrix> starts = start.ahead(model, steps);
        List<double[]> others = new ArrayList<>();
        starts.forEach(effect ->
                others.add(shown(Algebra.scaled(1 / Math.sqrt(starts.size()), effect), model, options)));
        boolean asymptotic = subject.uncertainty() == Subject.Uncertainty.ASYMPTOTIC;
        if (asymptotic) {
            context.ignores("estimation_error", "asymptotic inference always includes it");
        }
        double[] variances =
                edge.isEmpty() ? FutureErrors.variances(model, steps, options.cumulate()) : new double[estimate.size()];
        Stream.concat(others.stream(), edge.isEmpty() ? Stream.empty() : ofErrors.get())
                .forEach(effect -> Arrays.setAll(variances, cell -> variances[cell] + effect[cell] * effect[cell]));
        boolean estimated = asymptotic || options.estimationError();
        double[] estimation = estimated
                ? DeltaMethod.standardErrors(
                        estimationError(subject.linearEstimate()), variances.length, forecast, context)
                : new double[variances.length];
        double[] errors = IntStream.range(0, variances.length)
                .mapToDouble(cell -> Math.hypot(Math.sqrt(variances[cell]), estimation[cell]))
                .toArray();
        PathErrors joint = new PathErrors.Normal(
                () -> Stream.of(
                                ofErrors.get(),
                                estimated
                                        ? estimationEffects(subject.linearEstimate(), forecast)
                                        : Stream.<double[]>empty(),
                                others.stream())
                        .flatMap(effects -> effects)
                        .toList(),
                start.bySeries());
        return Findings.of(
                        "estimate",
                        drawn
                                ? drawnStart.noted(estimate).uncertain()
                                : DeltaMethod.withBands(estimate, errors, options.levels())
                                        .withErrors(joint))
                .with(
                        "forecast_standard_error",
                        LabelledArray.of(errors, variables, dates).shownAs(Chart.NONE, "Standard errors of forecasts"))
                .with("history", history(actual, options.horizon()));
    }

    private static Stream<double[]> estimationEffects(LinearModel estimate, Function<LinearModel, double[]> forecast) {
        Perturbation error = estimationError(estimate);
        return IntStream.range(0, error.directions())
                .mapToObj(direction -> DeltaMethod.slope(error, direction, forecast));
    }

    static LabelledArray.Display display(Options options) {
        return options.cumulate().isEmpty()
                ? new LabelledArray.Display(Chart.FAN, "Forecasts", Optional.of("history"))
                : new LabelledArray.Display(
                        Chart.LINES, "Forecasts, cumulated for " + Names.list(options.cumulate()), Optional.empty());
    }

    /** The last data, which the chart continues. */
    static LabelledArray history(Sample actual, int horizon) {
        int rows = actual.dates().size();
        int shown = Math.min(rows, Math.max(LEAST_HISTORY, 3 * horizon));
        return LabelledArray.of(
                        actual.values()
                                .block(
                                        rows - shown,
                                        0,
                                        shown,
                                        actual.variables().size())
                                .transpose(),
                        new Axis("variable", actual.variables()),
                        Axis.dates(actual.dates().slice(rows - shown, rows)))
                .shownAs(Chart.NONE, "Data")
                .measuring(Measure.LEVEL);
    }

    /** [step, variable]: the actual data, continued by this model with these errors. */
    private static Matrix path(LinearModel model, Sample actual, Matrix terms, Matrix errors) {
        return Paths.after(
                model.slopes(),
                actual.values().block(actual.dates().size() - model.lags(), 0, model.lags(), model.size()),
                Algebra.plus(Algebra.times(terms, model.termCoefficients().transpose()), errors));
    }

    /** [variable][step], flat, from a path [step, variable] that may go beyond the horizon. */
    private static double[] shown(Matrix steps, LinearModel model, Options options) {
        double[] path =
                steps.block(0, 0, options.horizon(), model.size()).transpose().toArray();
        for (int variable : Names.indicesOf("cumulate", "variable", options.cumulate(), model.variables())) {
            Paths.cumulate(path, variable * options.horizon(), options.horizon());
        }
        return path;
    }

    /** A penalised estimate has no normal limit, and takes the larger error of its debiased form. */
    private static Perturbation estimationError(LinearModel estimate) {
        return NormalPerturbation.of(estimate.facet(Debiasing.class)
                .map(debiasing -> debiasing.compute().pilot())
                .orElse(estimate));
    }
}
