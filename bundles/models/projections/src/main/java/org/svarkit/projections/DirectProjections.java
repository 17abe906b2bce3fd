package org.svarkit.projections;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.statistics.RatioSets;
import org.svarkit.numerics.statistics.WeakInstruments;

/** Local projections on one series, which need no VAR: on an observed shock, recursive, lag-augmented, by IV, or smoothed. */
@Component(service = Output.class, property = Method.NAME + "=direct-projections")
public final class DirectProjections implements Output<DirectProjections.Options> {

    public record Options(
            @Option(value = "The series that respond.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(
                    value = "The series that rises by 1: an observed shock, or a variable.",
                    refers = Option.Refers.SERIES)
            String impulse,

            @Option(
                    value =
                            "Series held fixed on impact: those ordered before the impulse, or all others for a reduced-form response.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<String> before,

            @Option(
                    value = "The series whose lags are controls. Default: the variables.",
                    refers = Option.Refers.SERIES)
            Optional<List<String>> controls,

            @Option(
                    value = "The lags of the controls. As many as a VAR needs make the projection lag-augmented.",
                    byDefault = "4",
                    min = 0,
                    max = 1000)
            int lags,

            @Option(
                    value = "An instrument for the impulse. The bands are then Anderson-Rubin sets.",
                    refers = Option.Refers.SERIES)
            Optional<String> instrument,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 1000)
            int horizon,

            @Option(
                    value = "Variables whose responses are summed over the horizons.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<String> cumulate,

            @Option(
                    value =
                            "Newey-West errors with h + 1 lags, or White's, which are enough if the projection is lag-augmented.",
                    byDefault = "hac")
            StandardErrors standardErrors,

            @Option("Shrinks each path towards a polynomial.")
            Optional<Smoothing> smooth,

            @Option(value = "The coverage of each band.", byDefault = "[0.68, 0.9]")
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
            Names.requireDistinct("variables", variables);
            Names.indicesOf("cumulate", "variable", cumulate, variables);
            Names.requireDistinct(
                    "before", Stream.concat(before.stream(), Stream.of(impulse)).toList());
            if (variables.isEmpty()) {
                throw new InputException("variables", "list at least one series.");
            }
            if (instrument.isPresent() && (smooth.isPresent() || standardErrors == StandardErrors.CLASSICAL)) {
                throw new InputException(
                        "instrument",
                        "Anderson-Rubin sets hold for unsmoothed projections with robust errors. Drop 'smooth', and use hac or white.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Responses to one series from a regression for each horizon, with no VAR: recursive, lag-augmented, by an instrument, or smoothed.",
                "Jordà (2005); Stock and Watson (2018); Barnichon and Brownlees (2019); Plagborg-Møller and Wolf (2021); Montiel Olea and Plagborg-Møller (2021)",
                "{\"method\": \"direct-projections\", \"variables\": [\"growth\", \"rate\"], \"impulse\": \"rate\", \"before\": [\"growth\"], \"lags\": 4}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        new HorizonRows(outline.data(), options).at(options.variables().get(0), options.horizon());
        return options;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        HorizonRows rows = new HorizonRows(context.data(), options);
        List<List<HorizonRows.Regression>> paths = options.variables().stream()
                .map(variable -> IntStream.rangeClosed(0, options.horizon())
                        .mapToObj(h -> {
                            context.checkCancelled();
                            return rows.at(variable, h);
                        })
                        .toList())
                .toList();
        Axis variables = new Axis("variable", options.variables());
        Function<double[], LabelledArray> labelled = values -> LabelledArray.of(
                        values, variables, Axis.range("horizon", 0, options.horizon()))
                .shownAs(Chart.LINES, "Responses to a rise of 1 in " + options.impulse() + ", by local projections");
        if (options.smooth().isPresent()) {
            List<Smoothing.Fit> fits =
                    paths.stream().map(options.smooth().get()::fit).toList();
            return withErrors(
                            labelled.apply(fits.stream()
                                    .flatMapToDouble(fit -> Arrays.stream(fit.responses()))
                                    .toArray()),
                            fits.stream()
                                    .flatMapToDouble(fit -> Arrays.stream(fit.errors()))
                                    .toArray(),
                            options)
                    .with(
                            "penalty",
                            LabelledArray.of(
                                            fits.stream()
                                                    .mapToDouble(Smoothing.Fit::penalty)
                                                    .toArray(),
                                            variables)
                                    .shownAs(Chart.TABLE, "Penalties"));
        }
        List<RatioSets.Ratio> ratios = paths.stream()
                .flatMap(List::stream)
                .map(regression -> regression.ratio(options.standardErrors()))
                .toList();
        LabelledArray estimate = labelled.apply(
                ratios.stream().mapToDouble(ratio -> ratio.a() / ratio.b()).toArray());
        // The variance of a − κb at the estimate, over b², is that of two-stage least squares.
        double[] errors = ratios.stream()
                .mapToDouble(ratio -> {
                    double slope = ratio.a() / ratio.b();
                    return Math.sqrt(Math.max(
                                    0,
                                    ratio.varianceA()
                                            - 2 * slope * ratio.covariance()
                                            + slope * slope * ratio.varianceB()))
                            / Math.abs(ratio.b());
                })
                .toArray();
        if (options.instrument().isEmpty()) {
            return withErrors(estimate, errors, options);
        }
        double strength = Math.pow(ratios.get(0).b(), 2) / ratios.get(0).varianceB();
        if (WeakInstruments.areWeak(strength)) {
            context.warn(
                    WeakInstruments.WARNING,
                    String.format(
                            Locale.ROOT,
                            "The instrument is weak for '%s': its robust F is %.1f. The Anderson-Rubin sets still hold, but the standard errors do not.",
                            options.impulse(),
                            strength));
        }
        return withErrors(estimate, errors, options)
                .with(
                        "estimate",
                        estimate.withBands(options.levels().stream()
                                .map(level -> RatioSets.band(level, ratios))
                                .toList()))
                .with("first_stage/robust_f", strength);
    }

    private static Findings withErrors(LabelledArray estimate, double[] errors, Options options) {
        return Findings.of("estimate", DeltaMethod.withBands(estimate, errors, options.levels()))
                .with("estimate_standard_error", estimate.withValues(errors).shownAs(Chart.NONE, "Standard errors"));
    }
}
