package org.svarkit.diagnostics.roots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.Quantiles;

/** Tests of single series for a unit root, or for stationarity. */
@Component(
        service = Output.class,
        property = {Method.NAME + "=unit-root-test", Method.KNOWN_AS + "=adf kpss"})
public final class UnitRoots implements Output<UnitRoots.Options> {
    private static final int FEWEST_DATES = 20;
    private static final Axis COLUMNS =
            new Axis("quantity", List.of("statistic", "p_value", "critical_1", "critical_5", "critical_10", "lags"));

    public enum Kind {
        ADF,
        DF_GLS,
        PP,
        KPSS,
        ZIVOT_ANDREWS;

        String key() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public enum LagRule {
        AIC,
        SIC
    }

    /** What breaks, with the asymptotic 1%, 5% and 10% points of Zivot and Andrews (1992), Tables 2 to 4. */
    public enum Shift {
        LEVEL(-5.34, -4.80, -4.58),
        SLOPE(-4.93, -4.42, -4.11),
        BOTH(-5.57, -5.08, -4.82);

        private final double[] critical;

        Shift(double... critical) {
            this.critical = critical;
        }
    }

    public record Options(
            @Option(value = "The series to test.", refers = Option.Refers.SERIES)
            List<String> series,

            @Option(
                    value = "The tests. kpss has stationarity as its hypothesis, the others a unit root.",
                    byDefault = "[\"adf\", \"df-gls\", \"pp\", \"kpss\"]")
            List<Kind> tests,

            @Option(
                    value = "The deterministic terms; trend includes a constant. zivot-andrews always has both.",
                    byDefault = "constant")
            Terms terms,

            @Option(
                    value = "The lagged changes, or a criterion that chooses up to 12(T/100)^¼ of them.",
                    byDefault = "aic",
                    min = 0,
                    max = 1000)
            Either<Integer, LagRule> lags,

            @Option(
                    value =
                            "The last autocovariance in the Bartlett sums of pp and kpss. Default: 4(T/100)^¼, rounded down.",
                    min = 0,
                    max = 10_000)
            Optional<Integer> hacLags,

            @Option(value = "What may break in zivot-andrews.", byDefault = "level")
            Shift shift,

            @Option(
                    value =
                            "Simulated series behind the critical values and p-values of df-gls and kpss, and the p-value of zivot-andrews.",
                    byDefault = "4000",
                    min = 100,
                    max = 1_000_000)
            int draws) {
        public Options {
            Names.requireDistinct("series", series);
            Names.requireDistinct("tests", tests.stream().map(Kind::key).toList());
            if (terms == Terms.NONE && (tests.contains(Kind.DF_GLS) || tests.contains(Kind.KPSS))) {
                throw new InputException(
                        "terms",
                        "df-gls and kpss need a constant or a trend. Without terms, set tests to [\"adf\", \"pp\"].");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The ADF, DF-GLS, Phillips-Perron, KPSS and Zivot-Andrews tests of single series.",
                "Dickey and Fuller (1979); Elliott, Rothenberg and Stock (1996); Phillips and Perron (1988); Kwiatkowski et al. (1992); Zivot and Andrews (1992); MacKinnon (1994, 2010)",
                "{\"method\": \"unit-root-test\", \"series\": [\"gdp\", \"rate\"], \"terms\": \"trend\"}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        warnOfIdleOptions(options, context);
        List<double[]> rows = new ArrayList<>();
        Map<List<Object>, double[]> distributions = new HashMap<>();
        Findings breaks = Findings.EMPTY;
        for (String name : options.series()) {
            Timeline dates = context.data().span(List.of(name));
            int size = dates.size();
            if (size < FEWEST_DATES + 2 * options.lags().first().orElse(0)) {
                throw new InputException(
                        "series", "'" + name + "' has only " + size + " values, too few for these tests and lags.");
            }
            RootStatistics series =
                    new RootStatistics(context.data().get(name).on(dates).toArray(), options.terms());
            int bandwidth = options.hacLags().orElse((int) (4 * Math.pow(size / 100.0, 0.25)));
            for (Kind kind : options.tests()) {
                int lags = kind == Kind.PP || kind == Kind.KPSS
                        ? bandwidth
                        : lags(
                                kind == Kind.ZIVOT_ANDREWS ? new RootStatistics(series.series(), Terms.TREND) : series,
                                options);
                if (kind == Kind.ZIVOT_ANDREWS) {
                    RootStatistics.Break found =
                            series.zivotAndrews(lags, options.shift() != Shift.SLOPE, options.shift() != Shift.LEVEL);
                    breaks = breaks.with(
                            "first_date_after_break/" + name,
                            dates.get(found.row()).toString());
                    double[] draws = distributions.computeIfAbsent(
                            List.of(kind, size), key -> simulate(kind, size, options, context));
                    rows.add(row(
                            found.statistic(),
                            PValues.simulated(-found.statistic(), draws),
                            options.shift().critical,
                            lags));
                } else if (kind == Kind.ADF || kind == Kind.PP) {
                    double statistic = kind == Kind.ADF ? series.dickeyFuller(lags) : series.phillipsPerron(lags);
                    rows.add(row(
                            statistic,
                            MacKinnon.pValue(statistic, options.terms()),
                            MacKinnon.critical(options.terms(), size - 1 - (kind == Kind.ADF ? lags : 0)),
                            lags));
                } else {
                    double[] draws = distributions.computeIfAbsent(
                            List.of(kind, size), key -> simulate(kind, size, options, context));
                    double extreme = extremeness(kind, series, lags);
                    double sign = kind == Kind.KPSS ? 1 : -1;
                    double[] points = new Quantiles(draws.length, 0.9, 0.95, 0.99).of(draws.clone());
                    rows.add(row(
                            sign * extreme,
                            PValues.simulated(extreme, draws),
                            new double[] {sign * points[2], sign * points[1], sign * points[0]},
                            lags));
                }
            }
        }
        return breaks.with(
                "tests",
                LabelledArray.of(
                                rows.stream().flatMapToDouble(Arrays::stream).toArray(),
                                new Axis("series", options.series()),
                                new Axis(
                                        "test",
                                        options.tests().stream().map(Kind::key).toList()),
                                COLUMNS)
                        .shownAs(Chart.TABLE, "Tests of a unit root; kpss tests stationarity"));
    }

    private static int lags(RootStatistics series, Options options) {
        int size = series.series().length;
        int most = Math.min(size / 2 - 5, (int) (12 * Math.pow(size / 100.0, 0.25)));
        return options.lags()
                .map(
                        fixed -> fixed,
                        rule -> series.bestLags(most, rule == LagRule.AIC ? 2 : Math.log(size - 1.0 - most)));
    }

    /** The statistic, with the sign that makes large values speak against the hypothesis. */
    private static double extremeness(Kind kind, RootStatistics series, int lags) {
        return kind == Kind.KPSS ? series.kpss(lags) : -series.detrended().dickeyFuller(lags);
    }

    /** Under Gaussian white noise for KPSS, and its sum for the others, at the length of the series and without lags. */
    private static double[] simulate(Kind kind, int size, Options options, RunContext context) {
        double[] draws = new double[options.draws()];
        context.inParallel(draws.length, draw -> {
            RandomGenerator random = context.random(draw);
            double[] path = new double[size];
            Arrays.setAll(path, t -> random.nextGaussian());
            Paths.cumulate(path, 0, kind == Kind.KPSS ? 0 : size);
            draws[draw] = kind == Kind.ZIVOT_ANDREWS
                    ? -BreakSearch.leastRatio(path, options.shift() != Shift.SLOPE, options.shift() != Shift.LEVEL)
                    : extremeness(kind, new RootStatistics(path, options.terms()), 0);
        });
        return draws;
    }

    private static double[] row(double statistic, double pValue, double[] critical, int lags) {
        return new double[] {statistic, pValue, critical[0], critical[1], critical[2], lags};
    }

    private static void warnOfIdleOptions(Options options, RunContext context) {
        Map<String, List<Kind>> users = new TreeMap<>(Map.of(
                "lags", List.of(Kind.ADF, Kind.DF_GLS, Kind.ZIVOT_ANDREWS),
                "hac_lags", List.of(Kind.PP, Kind.KPSS),
                "shift", List.of(Kind.ZIVOT_ANDREWS),
                "draws", List.of(Kind.DF_GLS, Kind.KPSS, Kind.ZIVOT_ANDREWS)));
        users.forEach((option, tests) -> {
            if (Collections.disjoint(tests, options.tests())) {
                context.ignores(
                        option,
                        "'tests' has none of "
                                + Names.list(tests.stream().map(Kind::key).toList()));
            }
        });
    }
}
