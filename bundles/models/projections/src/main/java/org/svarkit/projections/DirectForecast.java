package org.svarkit.projections;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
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
import org.svarkit.numerics.dynamics.FutureTerms;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.DeltaMethod;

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
                    value = "The coverage of the Gaussian bands, which ignore estimation error.",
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
        context.passesOver(
                "inference",
                "Its bands are Gaussian and ignore estimation error. For bands that hold it, use 'forecast'.");
        LinearModel model = subject.linearEstimate();
        Sample sample = model.sample();
        int size = model.size();
        Regression regression = model.regression();
        int[] columns = regression.columns();
        int terms = sample.terms().size() - sample.excluded();
        int horizon = options.horizon();
        Matrix future = FutureTerms.of(sample, horizon, options.future());
        Matrix regressors = Stacks.columns(LagRegression.rawRegressors(sample, model.lags()), columns);
        Matrix targets = LagRegression.rawTargets(sample);
        int count = regressors.columns();
        IntUnaryOperator observations = step -> (int) Arrays.stream(regression.leadWeights(step))
                .filter(weight -> weight > 0)
                .count();
        int room = (int) IntStream.range(0, Math.min(horizon, sample.fittedRows()))
                .takeWhile(step -> observations.applyAsInt(step) > count)
                .count();
        if (room < horizon) {
            throw new InputException("horizon", "the sample has room for at most " + room + " periods.");
        }
        boolean[] summed = new boolean[size];
        options.cumulate()
                .forEach(name -> summed[Names.indexOf("cumulate", "variable", name, model.variables())] = true);
        double[] forecasts = new double[size * horizon];
        double[] errors = new double[forecasts.length];
        for (int step = 0; step < horizon; step++) {
            int ahead = step;
            double[] weights = regression.leadWeights(step);
            int rows = weights.length;
            // The terms are dated like the target, the lags like the origin.
            LeastSquares fit = LeastSquares.of(
                    Matrix.of(rows, count, (t, j) -> weights[t] * regressors.get(j < terms ? t + ahead : t, j)),
                    Matrix.of(
                            rows,
                            size,
                            (t, i) -> weights[t]
                                    * IntStream.rangeClosed(summed[i] ? 0 : ahead, ahead)
                                            .mapToDouble(k -> targets.get(t + k, i))
                                            .sum()));
            if (!fit.hasFullRank()) {
                throw new NoSolutionException(
                        "The regressors are collinear " + (step + 1) + " periods ahead. Use a shorter horizon.");
            }
            Matrix forecast = Algebra.times(
                    Matrix.of(
                            1,
                            count,
                            (i, j) -> j < terms
                                    ? future.get(ahead, columns[j])
                                    : sample.values()
                                            .get(sample.dates().size() - 1 - (j - terms) / size, (j - terms) % size)),
                    fit.coefficients());
            double squaredScale = IntStream.rangeClosed(0, step)
                    .mapToDouble(k -> Math.pow(ErrorScales.ahead(model, k), 2))
                    .average()
                    .orElseThrow();
            Matrix product = Algebra.scaled(squaredScale, fit.residualCrossProduct());
            for (int i = 0; i < size; i++) {
                forecasts[i * horizon + step] = forecast.get(0, i);
                errors[i * horizon + step] = Math.sqrt(product.get(i, i) / (observations.applyAsInt(step) - count));
            }
        }
        LabelledArray estimate = LabelledArray.of(
                        forecasts,
                        new Axis("variable", model.variables()),
                        Axis.dates(sample.dates().following(horizon)))
                .shownAs(Chart.LINES, "Direct forecasts");
        return Findings.of("estimate", DeltaMethod.withBands(estimate, errors, options.levels()))
                .with(
                        "forecast_standard_error",
                        estimate.withValues(errors).shownAs(Chart.NONE, "Standard errors of forecasts"));
    }
}
