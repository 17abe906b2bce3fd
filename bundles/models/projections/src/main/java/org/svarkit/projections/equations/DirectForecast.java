package org.svarkit.projections.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.api.result.PathErrors;
import org.svarkit.common.paths.PredictiveBands;
import org.svarkit.numerics.dynamics.FutureTerms;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.projections.core.Columns;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.Projection;

/** Forecasts from one regression for each horizon, on the model's terms and lags (Kilian and Lütkepohl 2017, section 2.6.5). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=direct-forecast", Method.FORMER_PROVIDER + "=org.svarkit.var"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class DirectForecast implements Output<DirectForecast.Options> {

    public record Options(
            @Option(
                    value = "The number of periods after the end of the sample.",
                    byDefault = "8",
                    min = 1,
                    max = 10_000)
            int horizon,

            @Option(
                    value = "Variables whose sum over the coming periods is the target.",
                    byDefault = "[]",
                    refers = Option.Refers.VARIABLE)
            List<String> cumulate,

            @Option(
                    value = "The future path of each exogenous series, as in forecast.",
                    byDefault = "{}",
                    refers = Option.Refers.SERIES)
            Map<String, List<Double>> future,

            @Option(
                    value =
                            "The coverage of each band. Without an inference they are Gaussian, and ignore estimation error.",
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
                "Forecasts from a separate, unrestricted regression for each horizon.",
                "Kilian and Lütkepohl (2017), section 2.6.5",
                "{\"method\": \"direct-forecast\", \"horizon\": 8}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it fits a linear regression for each horizon, and so would ignore the model. Use forecast.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {

        LinearModel model = subject.linearEstimate();
        List<Horizon> steps =
                context.once(Horizons.class, () -> steps(model, options)).all();
        Function<ToDoubleBiFunction<Horizon, Integer>, LabelledArray> table = value -> LabelledArray.of(
                Matrix.of(
                        model.size(), steps.size(), (variable, step) -> value.applyAsDouble(steps.get(step), variable)),
                new Axis("variable", model.variables()),
                Axis.dates(model.sample().dates().following(steps.size())));
        boolean isSimulated = PredictiveBands.areDrawn(subject, options.levels(), context);
        if (context.isDraw() && isSimulated) {
            RandomGenerator random = context.random();
            // All variables and steps take the residuals of one origin, and so keep their correlations.
            int[] usable = steps.get(steps.size() - 1).origins().used();
            int origin = usable[(int) (random.nextDouble() * usable.length)];
            double[] normals = Variates.normals(model.size(), random);
            return Findings.of(
                    "estimate",
                    table.apply((step, variable) -> step.forecasts()[variable]
                            + step.estimationErrors()[variable] * normals[variable]
                            + step.residual(origin, variable)));
        }
        LabelledArray estimate = table.apply((step, variable) -> step.forecasts()[variable])
                .shownAs(Chart.LINES, "Direct forecasts")
                .measuring(Measure.LEVEL);
        LabelledArray errors = table.apply(Horizon::futureError).shownAs(Chart.NONE, "Standard errors of forecasts");
        LabelledArray banded = DeltaMethod.withBands(estimate, errors.toArray(), options.levels())
                .withErrors(new PathErrors.Normal(() -> Arrays.stream(
                                steps.get(0).origins().used())
                        .mapToObj(origin -> table.apply((step, variable) -> step.residual(origin, variable)
                                        / Math.sqrt(step.futureErrors().rows()))
                                .toArray())
                        .toList()));
        // As in the draws, a variable's estimation errors move together over the steps.
        PathErrors estimation = new PathErrors.Normal(() -> IntStream.range(0, model.size())
                .mapToObj(moved -> table.apply(
                                (step, variable) -> variable == moved ? step.estimationErrors()[variable] : 0)
                        .toArray())
                .toList());
        Findings findings = Findings.of("estimate", banded).with("forecast_standard_error", errors);
        return subject.uncertainty() == Subject.Uncertainty.NONE
                ? findings
                : findings.with("estimate", (isSimulated ? estimate : banded).uncertain())
                        .with(
                                "estimate_standard_error",
                                table.apply((step, variable) -> step.estimationErrors()[variable])
                                        .shownAs(Chart.NONE, "Standard errors")
                                        .withErrors(estimation));
    }

    private record Horizons(List<Horizon> all) {}

    /**
     * One horizon's forecasts, by variable.
     *
     * @param estimationErrors the standard errors of the forecasts as estimates, by Newey and West
     * @param futureErrors [origin, variable]: the residuals, at the scale of the coming dates and corrected for fitting
     */
    private record Horizon(double[] forecasts, double[] estimationErrors, Matrix futureErrors, Origins origins) {

        double futureError(int variable) {
            return Subspaces.length(futureErrors.column(variable)) / Math.sqrt(futureErrors.rows());
        }

        /** Zero at an origin that this horizon cannot use. */
        double residual(int origin, int variable) {
            int row = Arrays.binarySearch(origins.used(), origin);
            return row < 0 ? 0 : futureErrors.get(row, variable);
        }
    }

    private static Horizons steps(LinearModel model, Options options) {
        Sample sample = model.sample();
        Regression regression = model.regression();
        Columns variables = Columns.variables(sample);
        Columns terms = Columns.terms(sample);
        Columns lags = variables.lags(1, model.lags());
        int count = terms.size() + lags.size();
        Matrix future = Stacks.columns(
                FutureTerms.of(sample, options.horizon(), options.future()),
                Arrays.copyOf(regression.columns(), terms.size()));
        List<double[]> allWeights = IntStream.range(0, Math.min(options.horizon(), sample.fittedRows()))
                .mapToObj(regression::leadWeights)
                .takeWhile(weights ->
                        Arrays.stream(weights).filter(weight -> weight > 0).count() > count)
                .toList();
        if (allWeights.size() < options.horizon()) {
            throw new InputException("horizon", "the sample has room for at most " + allWeights.size() + " periods.");
        }
        Names.indicesOf("cumulate", "variable", options.cumulate(), model.variables());
        List<Horizon> steps = new ArrayList<>();
        for (double[] weights : allWeights) {
            int lead = steps.size();
            Projection fit;
            try {
                // The terms are dated like the target, the lags like the origin.
                fit = Projection.of(
                        Origins.range(0, weights.length).where(row -> weights[row] > 0),
                        variables.ahead(lead, options.cumulate()).times(row -> weights[row]),
                        terms.ahead(lead).and(lags).times(row -> weights[row]));
            } catch (NoSolutionException collinear) {
                throw new NoSolutionException(
                        "The regressors are collinear " + (lead + 1) + " periods ahead. Use a shorter horizon.");
            }
            steps.add(step(
                    model,
                    fit,
                    Stacks.beside(future.block(lead, 0, 1, terms.size()), lags.at(sample.fittedRows())),
                    lead));
        }
        return new Horizons(steps);
    }

    /** @param latest the one row of regressors that the forecast starts from */
    private static Horizon step(LinearModel model, Projection fit, Matrix latest, int lead) {
        SingleEquation first = fit.equation(0);
        Matrix hat = Algebra.times(first.projected(), Algebra.times(first.inverseGram(), latest.transpose()));
        Matrix residuals = Matrix.ofRows(IntStream.range(0, model.size())
                        .mapToObj(variable -> fit.equation(variable).residuals())
                        .toArray(double[][]::new))
                .transpose();
        double squaredScale = IntStream.rangeClosed(0, lead)
                .mapToDouble(k -> Math.pow(ErrorScales.ahead(model, k), 2))
                .average()
                .orElseThrow();
        return new Horizon(
                Algebra.times(fit.coefficients(), latest.transpose()).toArray(),
                IntStream.range(0, model.size())
                        .mapToDouble(variable -> Math.sqrt(Projection.neweyWest(
                                        List.of(fit.origins().spread(t -> hat.get(t, 0) * residuals.get(t, variable))),
                                        lead)
                                .get(0, 0)))
                        .toArray(),
                Algebra.scaled(Math.sqrt(squaredScale * residuals.rows() / first.degreesOfFreedom()), residuals),
                fit.origins());
    }
}
