package org.svarkit.outputs;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.hipparchus.special.Erf;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.FutureTerms;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/**
 * Iterated forecasts. Without inference the bands are Gaussian and ignore estimation error (Kilian and Lütkepohl 2017,
 * section 2.4.1). With it, each draw continues the actual data with its own coefficients and random future errors
 * (section 12.12.1).
 */
@Component(service = Output.class, property = Method.NAME + "=forecast")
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
                    value = "The coverage of the Gaussian bands that are given when there is no inference.",
                    byDefault = "[0.68, 0.9]")
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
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
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> FutureTerms.of(sample, options.horizon(), options.future()));
        return options;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linear();
        Sample actual = subject.linearEstimate().sample();
        int rows = actual.dates().size();
        Matrix terms = context.once(Matrix.class, () -> FutureTerms.of(actual, options.horizon(), options.future()));
        Matrix inputs = Algebra.times(terms, model.termCoefficients().transpose());
        if (context.isDraw()) {
            inputs = Algebra.plus(inputs, futureErrors(subject, options.horizon(), context));
        }
        Matrix path = Paths.after(
                model.slopes(), actual.values().block(rows - model.lags(), 0, model.lags(), model.size()), inputs);
        Axis variables = new Axis("variable", model.variables());
        Axis dates = context.once(Axis.class, () -> Axis.dates(actual.dates().following(options.horizon())));
        LabelledArray estimate = LabelledArray.of(
                        ResponsePaths.requireFinite(path.transpose().toArray()), variables, dates)
                .shownAs(new LabelledArray.Display(Chart.FAN, "Forecasts", Optional.of("history")));
        if (context.isDraw()) {
            return Findings.of("estimate", estimate);
        }
        Matrix factor = Cholesky.ofResiduals(model.covariance()).lower();
        double[] variances =
                new ResponsePaths(model.variables(), model.slopes(), factor, options.horizon() - 1).summedSquares();
        double[] errors = Arrays.stream(ResponsePaths.requireFinite(variances))
                .map(Math::sqrt)
                .toArray();
        int shown = Math.min(rows, Math.max(LEAST_HISTORY, 3 * options.horizon()));
        return Findings.of(
                        "estimate",
                        subject.uncertainty() == Subject.Uncertainty.NONE
                                ? estimate.withBands(options.levels().stream()
                                        .map(level -> gaussianBand(estimate, errors, level))
                                        .toList())
                                : estimate.uncertain())
                .with(
                        "forecast_standard_error",
                        LabelledArray.of(errors, variables, dates).shownAs(Chart.NONE, "Standard errors of forecasts"))
                .with(
                        "history",
                        LabelledArray.of(
                                        actual.values()
                                                .block(rows - shown, 0, shown, model.size())
                                                .transpose(),
                                        variables,
                                        Axis.dates(actual.dates().slice(rows - shown, rows)))
                                .shownAs(Chart.NONE, "Data"));
    }

    private static Band gaussianBand(LabelledArray estimate, double[] errors, double level) {
        double quantile = Math.sqrt(2) * Erf.erfInv(level);
        double[] lower = new double[errors.length];
        double[] upper = new double[errors.length];
        Arrays.setAll(lower, cell -> estimate.value(cell) - quantile * errors[cell]);
        Arrays.setAll(upper, cell -> estimate.value(cell) + quantile * errors[cell]);
        return new Band(level, lower, upper);
    }

    /** The actual residuals, centred and scaled to the estimate's covariance. */
    private record ResidualPool(Matrix residuals) {}

    /** A posterior draw has Gaussian errors by its own covariance; a bootstrap draws from the actual residuals. */
    private static Matrix futureErrors(Subject subject, int horizon, RunContext context) {
        RandomGenerator random = context.random();
        LinearModel model = subject.linear();
        if (subject.uncertainty() == Subject.Uncertainty.POSTERIOR) {
            return Algebra.times(
                    Matrix.of(horizon, model.size(), (t, i) -> random.nextGaussian()),
                    Cholesky.ofResiduals(model.covariance()).lower().transpose());
        }
        LinearModel estimate = subject.linearEstimate();
        int observations = estimate.sample().observations();
        ResidualPool pool = context.once(
                ResidualPool.class,
                () -> new ResidualPool(Algebra.scaled(
                        Math.sqrt(observations / estimate.divisor()), Algebra.centred(estimate.residuals()))));
        int[] rows = new int[horizon];
        Arrays.setAll(rows, t -> random.nextInt(observations));
        return pool.residuals().selectRows(rows);
    }
}
