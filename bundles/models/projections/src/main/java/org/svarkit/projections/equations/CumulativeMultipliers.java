package org.svarkit.projections.equations;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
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
import org.svarkit.api.result.Measure;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.RatioSets;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.statistics.WeakInstruments;
import org.svarkit.projections.core.Columns;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.Projection;
import org.svarkit.projections.core.Response;

/** The sum of an outcome over h + 1 dates on that of a policy, by two-stage least squares (Ramey and Zubairy 2018). */
@Component(service = Output.class, property = Method.NAME + "=cumulative-multipliers")
public final class CumulativeMultipliers implements Output<CumulativeMultipliers.Options> {
    private static final double MOST_F = 1e6;

    public record Options(
            @Option(
                    value = "The outcome, such as output over potential output. Logs would give an elasticity.",
                    refers = Option.Refers.SERIES)
            String outcome,

            @Option(
                    value = "The policy, in the same units, such as spending over potential output.",
                    refers = Option.Refers.SERIES)
            String policy,

            @Option(
                    value =
                            "The instrument, such as news of spending. The policy itself gives Blanchard and Perotti's shock.",
                    refers = Option.Refers.SERIES)
            String instrument,

            @Option(value = "The series whose lags are controls. Default: those three.", refers = Option.Refers.SERIES)
            Optional<List<String>> controls,

            @Option(value = "The lags of the controls.", byDefault = "4", min = 0, max = 1000)
            int lags,

            @Option(
                    value = "The last horizon; 0 is impact, so two years of quarters are 7.",
                    byDefault = "20",
                    min = 0,
                    max = 1000)
            int horizon,

            @Option(
                    value = "A series that is 1 in the high state and 0 in the low one. It is lagged one period.",
                    refers = Option.Refers.SERIES)
            Optional<String> state,

            @Option(
                    value = "The coverage of each Anderson-Rubin set.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true)
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
            Names.requireDistinct("controls", controls.orElse(List.of()));
            if (outcome.equals(policy)) {
                throw new InputException("policy", "it is the outcome too. Name two series.");
            }
        }

        List<String> lagged() {
            return controls.orElse(
                    Stream.of(outcome, policy, instrument).distinct().toList());
        }
    }

    /** @param ratio of the slopes on the instrument, of the outcome's sum to the policy's */
    private record Multiplier(Response response, RatioSets.Ratio ratio) {
        double robustF() {
            return ratio.b() * ratio.b() / ratio.varianceB();
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Fiscal and other multipliers: the summed response of an outcome over that of a policy, from one regression for each horizon, with sets that hold under a weak instrument.",
                "Ramey and Zubairy (2018); Anderson and Rubin (1949)",
                "{\"method\": \"cumulative-multipliers\", \"outcome\": \"growth\", \"policy\": \"rate\", \"instrument\": \"rate\", \"horizon\": 7}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        Origins origins = origins(outline.data(), options);
        if (options.state().equals(Optional.of(options.instrument()))) {
            throw new InputException("state", "it is the instrument too. Name two series.");
        }
        int count = 2 + options.lags() * options.lagged().size();
        for (IntPredicate state : Stream.concat(
                        Stream.<IntPredicate>of(row -> true), states(outline.data(), options, origins).stream())
                .toList()) {
            int observations = usable(origins, outline.data(), options, options.horizon())
                    .where(state)
                    .observations();
            if (observations <= count + 2) {
                throw new InputException(
                        "horizon",
                        "at horizon " + options.horizon() + " there are " + observations + " observations"
                                + (options.state().isPresent() ? " in a state" : "") + " for " + count
                                + " coefficients. Use a shorter horizon or fewer lags.");
            }
        }
        return options;
    }

    private static Origins origins(Dataset data, Options options) {
        return Origins.of(
                data,
                Stream.of(
                                List.of(options.outcome(), options.policy()),
                                options.lagged(),
                                options.state().stream().toList())
                        .flatMap(List::stream)
                        .distinct()
                        .toList(),
                Math.max(options.lags(), options.state().isPresent() ? 1 : 0));
    }

    private static Origins usable(Origins origins, Dataset data, Options options, int horizon) {
        Series instrument = data.get(options.instrument());
        int end = origins.end();
        return origins.where(row -> row + horizon < end && !Double.isNaN(instrument.get(row)));
    }

    /** The origins that follow a date of the low state, and those of the high one. */
    private static List<IntPredicate> states(Dataset data, Options options, Origins origins) {
        if (options.state().isEmpty()) {
            return List.of();
        }
        Series state = data.get(options.state().get());
        if (Arrays.stream(origins.rows()).anyMatch(row -> state.get(row - 1) != 0 && state.get(row - 1) != 1)) {
            throw new InputException("state", "its values must be 0 or 1. Make a dummy of it in data.series.");
        }
        return List.of(row -> state.get(row - 1) == 0, row -> state.get(row - 1) == 1);
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Dataset data = context.data();
        Origins origins = origins(data, options);
        Axis horizons = Axis.range("horizon", 0, options.horizon());
        List<Multiplier> linear = multipliers(data, options, origins);

        // With every regressor interacted with a dummy, each state is a regression on its own dates.
        List<List<Multiplier>> byState = states(data, options, origins).stream()
                .map(state -> multipliers(data, options, origins.where(state)))
                .toList();
        Findings findings = Findings.EMPTY
                .with("verdict", verdict(linear, byState, options))
                .withAll(report(
                        linear,
                        options,
                        "Cumulative multiplier of " + options.policy() + " on " + options.outcome(),
                        horizons));
        warnIfWeak(linear, "", context);
        if (byState.isEmpty()) {
            return findings;
        }
        warnIfWeak(byState.get(0), " in the low state", context);
        warnIfWeak(byState.get(1), " in the high state", context);
        List<TestStatistic> tests = IntStream.rangeClosed(0, options.horizon())
                .mapToObj(h -> {
                    Response low = byState.get(0).get(h).response();
                    Response high = byState.get(1).get(h).response();
                    double[] gap = high.influence().get().clone();
                    Dense.add(gap, -1, low.influence().get(), 0, gap.length);
                    return TestStatistic.wald(
                            new double[] {high.value() - low.value()}, Projection.neweyWest(List.of(gap), h + 1));
                })
                .toList();
        return findings.with(
                        "by_state",
                        report(
                                byState.stream().flatMap(List::stream).toList(),
                                options,
                                "Cumulative multipliers in each state",
                                new Axis("state", List.of("low", "high")),
                                horizons))
                .with(
                        "equal_in_states",
                        TestStatistic.table("The null is that the states have one multiplier", tests, horizons));
    }

    private static String verdict(List<Multiplier> linear, List<List<Multiplier>> byState, Options options) {
        int end = options.horizon();
        Response last = linear.get(end).response();
        String overall = String.format(
                Locale.ROOT,
                "Over %d periods, a unit of %s moves %s by %.2f, with a standard error of %.2f.",
                end + 1,
                options.policy(),
                options.outcome(),
                last.value(),
                last.standardError().getAsDouble());
        return byState.isEmpty()
                ? overall
                : overall
                        + String.format(
                                Locale.ROOT,
                                " It moves it by %.2f in the low state and by %.2f in the high one.",
                                byState.get(0).get(end).response().value(),
                                byState.get(1).get(end).response().value());
    }

    private static void warnIfWeak(List<Multiplier> path, String where, RunContext context) {
        double strongest = path.stream().mapToDouble(Multiplier::robustF).max().orElseThrow();
        if (WeakInstruments.areWeak(strongest)) {
            context.warn(
                    WeakInstruments.WARNING,
                    String.format(
                            Locale.ROOT,
                            "The instrument is weak at every horizon%s: its robust F is at most %.1f. The Anderson-Rubin sets still hold, but the standard errors and tests do not.",
                            where,
                            strongest));
        }
    }

    private static List<Multiplier> multipliers(Dataset data, Options options, Origins origins) {
        List<String> both = List.of(options.outcome(), options.policy());
        Columns controls =
                Columns.CONSTANT.and(Columns.of(data, options.lagged()).lags(1, options.lags()));
        Columns instruments = Columns.of(data, List.of(options.instrument())).and(controls);
        return IntStream.rangeClosed(0, options.horizon())
                .mapToObj(h -> {
                    Origins from = usable(origins, data, options, h);
                    Projection reduced =
                            Projection.of(from, Columns.of(data, both).ahead(h, both), instruments);
                    Projection second = Projection.of(
                            from,
                            Columns.of(data, List.of(options.outcome())).ahead(h, both),
                            Columns.of(data, List.of(options.policy()))
                                    .ahead(h, both)
                                    .and(controls),
                            Optional.of(instruments));
                    Matrix covariance =
                            Projection.neweyWest(List.of(reduced.influence(0, 0), reduced.influence(1, 0)), h + 1);
                    return new Multiplier(
                            second.response(0, 0, StandardErrors.HAC, h + 1),
                            new RatioSets.Ratio(
                                    reduced.coefficients().get(0, 0),
                                    reduced.coefficients().get(1, 0),
                                    covariance.get(0, 0),
                                    covariance.get(0, 1),
                                    covariance.get(1, 1)));
                })
                .toList();
    }

    private static Findings report(List<Multiplier> all, Options options, String title, Axis... axes) {
        List<Response> responses = all.stream().map(Multiplier::response).toList();
        List<RatioSets.Ratio> ratios = all.stream().map(Multiplier::ratio).toList();
        LabelledArray estimate = LabelledArray.of(Response.values(responses), axes)
                .shownAs(axes.length == 1 ? Chart.LINES : Chart.COMPARED_LINES, title)
                .measuring(Measure.OTHER);
        // A policy that is its own instrument fits itself on impact, and so has no finite F.
        double[] strength = all.stream()
                .mapToDouble(Multiplier::robustF)
                .map(f -> f < MOST_F ? f : MOST_F)
                .toArray();
        return Findings.of(
                        "estimate",
                        estimate.withBands(options.levels().stream()
                                .map(level -> RatioSets.band(level, ratios))
                                .toList()))
                .with(
                        "estimate_standard_error",
                        estimate.withValues(Response.standardErrors(responses)).shownAs(Chart.NONE, "Standard errors"))
                .with(
                        "robust_f",
                        estimate.withValues(strength)
                                .shownAs(Chart.TABLE, "Robust F of the first stage, up to a million"));
    }
}
