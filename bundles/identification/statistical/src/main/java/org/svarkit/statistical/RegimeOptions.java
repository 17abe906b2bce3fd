package org.svarkit.statistical;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.statistical.distributions.RegimeSamples;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.IncludedObservations;
import org.svarkit.statistical.likelihood.LagCoefficients;

/** The ways to say which dates belong to which volatility regime. */
record RegimeOptions(
        @Option("The first date of each later regime.") Optional<List<Period>> breaks,

        @Option("Instead, a series that gives each date's regime; its values are numbered from the least.")
        Optional<Series> regimes,

        @Option(
                value =
                        "Instead, the quarters or months of each regime, as in [[1, 2, 3], [4]]; [] makes each season a regime.",
                min = 1,
                max = 12)
        Optional<List<List<Integer>>> seasons,

        @Option("Instead, regimes from the residuals' rolling variances.")
        Optional<Rolling> rolling,

        @Option(
                value =
                        "The regime in which shocks have unit variance, and to which responses, variance shares and forecasts refer.",
                byDefault = "1",
                min = 1)
        int unitRegime) {

    private static final int MOST_REGIMES = 50;

    /** Rigobon and Sack's (2003) rule. */
    record Rolling(
            @Option(value = "The dates in the window, which is centred.", byDefault = "30", min = 3)
            int window,

            @Option(
                    value = "A variance is high when it is this many standard deviations above its mean.",
                    byDefault = "1")
            double threshold) {

        /** 0 where no variance is high, i + 1 where only that of variable i is, and K + 1 where several are or the own regime would be shorter than the window. */
        double[] codes(Matrix residuals) {
            int dates = residuals.rows();
            int several = residuals.columns() + 1;
            double[] codes = new double[dates];
            for (int i = 0; i < residuals.columns(); i++) {
                double[] own = residuals.column(i);
                double[] variances = IntStream.range(0, dates)
                        .mapToDouble(t -> IntStream.range(
                                        Math.max(0, t - window / 2), Math.min(dates, t - window / 2 + window))
                                .mapToDouble(s -> own[s] * own[s])
                                .average()
                                .orElseThrow())
                        .toArray();
                double bar = Arrays.stream(variances).average().orElseThrow()
                        + threshold * Math.sqrt(Separation.centralMoment(variances, 2));
                for (int t = 0; t < dates; t++) {
                    codes[t] = variances[t] <= bar ? codes[t] : codes[t] == 0 ? i + 1 : several;
                }
            }
            for (int code = 1; code <= several; code++) {
                int small = code;
                if (Arrays.stream(codes).filter(value -> value == small).count() < Math.max(window, 2 * several)) {
                    Arrays.setAll(codes, t -> codes[t] != small ? codes[t] : small < several ? several : 0);
                }
            }
            return codes;
        }
    }

    RegimeOptions {
        if (Stream.of(breaks, regimes, seasons, rolling)
                        .filter(Optional::isPresent)
                        .count()
                != 1) {
            throw new InputException(
                    "breaks",
                    "say which dates belong to which regime by exactly one of breaks, regimes, seasons and rolling.");
        }
    }

    /** The regimes, unless they depend on the residuals. */
    Optional<RegimeSamples> known(Sample sample) {
        Timeline dates = sample.fittedDates();
        return breaks.map(firsts -> ofBreaks(firsts, dates))
                .or(() -> regimes.map(series -> values("regimes", series, 0, dates)))
                .or(() -> seasons.map(groups -> ofSeasons(groups, dates)))
                .map(codes -> grouped(IncludedObservations.of(sample, codes), sample));
    }

    RegimeSamples of(LinearModel model, RunContext context) {
        if (rolling.isPresent()) {
            context.warn(
                    "regimes-from-residuals",
                    "The regimes were chosen where the residuals are large, and tests and bands take them as given, so they overstate how well the shocks are identified. Compare with dates chosen beforehand, or with markov-volatility.");
        }
        return known(model.sample())
                .orElseGet(() ->
                        grouped(rolling.orElseThrow().codes(model.regression().residuals()), model.sample()));
    }

    /** A series, delayed, at the fitted dates. */
    static double[] values(String key, Series series, int delay, Timeline dates) {
        return dates.toList().stream()
                .mapToDouble(date -> {
                    double value = series.get(series.dates().indexOf(date) - delay);
                    if (!Double.isFinite(value)) {
                        throw new InputException(
                                key,
                                "'" + series.name() + "' has no value for " + date
                                        + ". Supply one, or start the sample later.");
                    }
                    return value;
                })
                .toArray();
    }

    private static double[] ofBreaks(List<Period> firsts, Timeline dates) {
        int[] rows =
                firsts.stream().mapToInt(date -> dates.require("breaks", date)).toArray();
        if (IntStream.range(0, rows.length).anyMatch(m -> rows[m] <= (m == 0 ? 0 : rows[m - 1]))) {
            throw new InputException(
                    "breaks", "they leave a regime empty. List them in order, after " + dates.first() + ".");
        }
        return IntStream.range(0, dates.size())
                .mapToDouble(t -> Arrays.stream(rows).filter(row -> row <= t).count())
                .toArray();
    }

    private static double[] ofSeasons(List<List<Integer>> groups, Timeline dates) {
        int count = dates.frequency().seasons();
        if (count == 1) {
            throw new InputException(
                    "seasons", "seasons need quarterly or monthly data, and these are " + dates.frequency() + ".");
        }
        if (!groups.isEmpty()
                && !groups.stream()
                        .flatMap(List::stream)
                        .sorted()
                        .toList()
                        .equals(IntStream.rangeClosed(1, count).boxed().toList())) {
            throw new InputException("seasons", "list each season from 1 to " + count + " exactly once.");
        }
        return dates.toList().stream()
                .mapToDouble(date -> groups.isEmpty()
                        ? date.season()
                        : IntStream.range(0, groups.size())
                                .filter(m -> groups.get(m).contains(date.season() + 1))
                                .findFirst()
                                .orElseThrow())
                .toArray();
    }

    private RegimeSamples grouped(double[] codes, Sample sample) {
        String key = breaks.isPresent()
                ? "breaks"
                : regimes.isPresent() ? "regimes" : seasons.isPresent() ? "seasons" : "rolling";
        double[] distinct =
                Arrays.stream(codes).map(code -> code + 0.0).distinct().sorted().toArray();
        if (distinct.length < 2 || distinct.length > MOST_REGIMES) {
            throw new InputException(
                    key,
                    "this gives " + distinct.length + (distinct.length == 1 ? " regime" : " regimes")
                            + " in the sample. Identification needs from 2 to " + MOST_REGIMES + ".");
        }
        if (unitRegime > distinct.length) {
            throw new InputException("unit_regime", "there are only " + distinct.length + " regimes.");
        }
        List<Integer> labels = Stream.concat(
                        Stream.of(unitRegime),
                        IntStream.rangeClosed(1, distinct.length)
                                .filter(m -> m != unitRegime)
                                .boxed())
                .toList();
        int[][] rows = labels.stream()
                .map(m -> IntStream.range(0, codes.length)
                        .filter(t -> codes[t] == distinct[m - 1])
                        .toArray())
                .toArray(int[][]::new);
        int needed = sample.variables().size() + 4;
        for (int m = 0; m < rows.length; m++) {
            if (rows[m].length < needed) {
                throw new InputException(
                        key,
                        "regime " + labels.get(m) + " has " + rows[m].length + " dates, but a covariance of "
                                + sample.variables().size() + " variables needs at least " + needed
                                + ". Join it to another regime.");
            }
        }
        return new RegimeSamples(labels, rows);
    }

    /** Warns where the coefficients could fit a regime exactly. */
    static RegimeSamples warnIfShort(
            RegimeSamples regimes, LinearModel model, LagCoefficients coefficients, RunContext context) {
        int shortest = Arrays.stream(regimes.rows())
                .mapToInt(rows -> rows.length)
                .min()
                .orElseThrow();
        if (coefficients == LagCoefficients.ML && shortest < model.regression().coefficients() + model.size()) {
            context.warn(
                    "small-regime",
                    "A regime has only " + shortest + " dates for "
                            + Math.round(model.regression().coefficients())
                            + " regressors, so the likelihood is unbounded and the estimate is a local maximum. Compare it with \"coefficients\": \"two-step\".");
        }
        return regimes;
    }

    String words() {
        return breaks.map(dates ->
                        "in " + Names.list(dates.stream().map(Period::toString).toList()))
                .or(() -> regimes.map(series -> "with " + series.name()))
                .or(() -> seasons.map(groups -> "with the season"))
                .orElse("where the residuals' rolling variances are high");
    }

    String unit() {
        return " Shocks have unit variance in regime " + unitRegime
                + ", to which responses, variance shares and forecasts refer.";
    }
}
