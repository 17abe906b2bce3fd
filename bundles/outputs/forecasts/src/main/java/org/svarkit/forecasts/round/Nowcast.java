package org.svarkit.forecasts.round;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.common.paths.PredictiveBands;
import org.svarkit.forecasts.signal.NormalPaths;
import org.svarkit.forecasts.signal.Signals;
import org.svarkit.forecasts.signal.Targets;
import org.svarkit.forecasts.signal.Vintage;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.Quantiles;

/** What the values that are published say of those that are not yet (Bańbura and Modugno 2014; Schorfheide and Song 2015). */
@Component(service = Output.class, property = Method.NAME + "=nowcast")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Nowcast implements Output<Nowcast.Options> {

    private static final String ESTIMATE = "estimate";
    private static final int PATHS = 10_000;
    private static final int MOST_SENTENCES = 4;

    public enum Growth {
        ANNUALISED,
        PERIOD,
        YEARLY,
        NONE
    }

    public record Options(
            @Option(
                    value =
                            "The series, of the model or derived. Default: those of a lower frequency, or else those whose last value is missing.",
                    byDefault = "[]",
                    refers = Option.Refers.SHOWN)
            List<String> series,

            @Option(
                    value =
                            "Growth in per cent: on the period before at an annual rate or not, or on a year earlier. A series that is already a change, or derived, is shown as it is.",
                    byDefault = "annualised")
            Growth growth,

            @Option(
                    value = "The periods to add after the last one that has any data.",
                    byDefault = "0",
                    min = 0,
                    max = 40)
            int horizon,

            @Option(
                    value = "The coverage of the bands that are given without a bootstrap or a posterior.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true)
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    /**
     * @param length the dates in a period
     * @param first the first period shown, at the lower frequency
     */
    private record Layout(
            Targets targets,
            Vintage vintage,
            List<GrowthRates> rates,
            Set<String> slow,
            int length,
            Period first,
            int periods) {
        int year() {
            return first.frequency().seasons();
        }

        int from() {
            return (first.ordinal() - year()) * length - (targets.derived().isEmpty() ? 0 : Targets.REACH);
        }

        int to() {
            return (first.ordinal() + periods) * length - 1;
        }

        /** [series][period], flat. A faster series is averaged over each period. */
        double[] values(NormalPaths paths, double[] all) {
            List<double[]> rows = targets.names().stream()
                    .map(name -> paths.path(name, all, targets.derived()))
                    .toList();
            Matrix.Element value = (row, period) -> {
                String name = targets.names().get(row);
                int end = (first.ordinal() + period + 1) * length - from();
                boolean takesLast = slow.contains(name)
                        || targets.formula(name)
                                .filter(DerivedSeries::coversYear)
                                .isPresent();
                return Arrays.stream(rows.get(row), takesLast ? end - 1 : end - length, end)
                        .average()
                        .orElseThrow();
            };
            return Matrix.of(
                            rows.size(),
                            periods,
                            (row, period) -> rates.get(row)
                                    .of(
                                            value.at(row, period),
                                            value.at(
                                                    row, period - rates.get(row).span(year())),
                                            year()))
                    .toArray();
        }

        boolean isLinear(int row) {
            return rates.get(row).form() != GrowthRates.Form.LEVEL
                    && targets.formula(targets.names().get(row))
                            .filter(series -> series.weights().isEmpty())
                            .isEmpty();
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The growth of series in the periods that are not yet published, given all that is. It serves mixed-bvar, dfm and any VAR with a ragged edge.",
                "Bańbura and Modugno (2014); Schorfheide and Song (2015)",
                "{\"method\": \"nowcast\", \"series\": [\"growth\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear("what is unpublished is found by the Kalman filter. Use forecast.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Signals signals = new Signals(subject.linear(), subject.linearEstimate(), context.data());
        Layout layout = context.once(Layout.class, () -> layout(signals, subject.linearEstimate(), options, context));
        NormalPaths paths = signals.given(layout.vintage(), layout.targets().inputs(), layout.from(), layout.to());
        List<double[]> effects = paths.effects().get();
        LabelledArray estimate = LabelledArray.of(
                        layout.values(paths, context.isDraw() ? paths.draw(effects, context.random()) : paths.means()),
                        new Axis("variable", layout.targets().names()),
                        Axis.dates(Timeline.from(layout.first(), layout.periods())))
                .shownAs(Chart.TABLE, "Nowcast")
                .measuring(Measure.OTHER);
        if (context.isDraw()) {
            return Findings.of(ESTIMATE, estimate);
        }
        if (subject.uncertainty() == Subject.Uncertainty.ASYMPTOTIC) {
            context.passesOver(
                    "inference",
                    "Its bands take the parameters as known. A bootstrap or a posterior adds their error.");
        }
        return Findings.of(
                ESTIMATE,
                PredictiveBands.areDrawn(subject, options.levels(), context)
                        ? estimate.uncertain()
                        : estimate.withBands(bands(estimate, layout, paths, effects, options.levels(), context)));
    }

    private static Layout layout(Signals signals, LinearModel estimate, Options options, RunContext context) {
        Dataset data = context.data();
        Timeline sample = data.sample().orElse(estimate.sample().dates());
        Timeline known = Timeline.from(sample.first(), sample.size() + data.raggedDates());
        List<String> available = signals.series(data);
        Vintage vintage = Vintage.of(data).upTo(known.last().ordinal(), available::contains);
        List<String> names = Stream.of(
                        options.series(),
                        available.stream().filter(signals::isSlow).toList(),
                        available.stream()
                                .filter(name -> Double.isNaN(
                                        vintage.at(name, known.last().ordinal())))
                                .toList(),
                        available)
                .filter(list -> !list.isEmpty())
                .findFirst()
                .orElseThrow();
        Targets targets = Targets.of("series", names, available, data);
        Set<String> slow = names.stream()
                .filter(name -> targets.inputs(name).stream().anyMatch(signals::isSlow))
                .collect(Collectors.toSet());
        Frequency own = known.frequency();
        Frequency shown = slow.isEmpty() ? own : own == Frequency.MONTHLY ? Frequency.QUARTERLY : Frequency.ANNUAL;
        int length = slow.isEmpty() ? 1 : Signals.spacing(own);
        int first = Math.floorDiv(targets.firstUnpublished(vintage, known), length);
        int last = Math.max(first, Math.floorDiv(known.last().ordinal(), length)) + options.horizon();
        List<GrowthRates> rates = names.stream()
                .map(name -> GrowthRates.of(
                        name, options.growth(), targets.formula(name).isPresent(), context))
                .toList();
        if (options.growth() != Growth.NONE
                && rates.stream().allMatch(rate -> rate.form() == GrowthRates.Form.AS_IT_IS)) {
            context.ignores("growth", "each series is a change already, is derived, or is not always positive");
        }
        return new Layout(targets, vintage, rates, slow, length, new Period(shown, first), last - first + 1);
    }

    /** Exact for what is linear in the series, and simulated for the rest. */
    private static List<Band> bands(
            LabelledArray estimate,
            Layout layout,
            NormalPaths paths,
            List<double[]> effects,
            List<Double> levels,
            RunContext context) {
        double[] errors = Arrays.stream(paths.variances(all -> layout.values(paths, all), effects))
                .map(Math::sqrt)
                .toArray();
        IntPredicate isLinear = cell -> layout.isLinear(estimate.position(cell, "variable"));
        Matrix drawn = Stacks.rows(
                Stream.generate(() -> layout.values(paths, paths.draw(effects, context.random())))
                        .limit(IntStream.range(0, errors.length).allMatch(isLinear) ? 0 : PATHS)
                        .toList(),
                errors.length);
        Function<Double, double[]> end = share -> IntStream.range(0, errors.length)
                .mapToDouble(cell -> isLinear.test(cell)
                        ? estimate.value(cell)
                                + Math.signum(share - 0.5) * PValues.normalWidth(Math.abs(2 * share - 1)) * errors[cell]
                        : new Quantiles(PATHS, share).of(drawn.column(cell))[0])
                .toArray();
        return levels.stream()
                .map(level -> new Band(level, end.apply((1 - level) / 2), end.apply((1 + level) / 2)))
                .toList();
    }

    @Override
    public List<String> keptDraws(Options options) {
        return List.of(ESTIMATE);
    }

    @Override
    public Findings afterDraws(Findings findings, Options options, RunContext context) {
        LabelledArray estimate = findings.array(ESTIMATE);
        Optional<Band> widest = estimate.bands().stream().max(Comparator.comparingDouble(Band::level));
        String verdict = IntStream.range(0, Math.min(MOST_SENTENCES, estimate.size()))
                .mapToObj(cell -> {
                    String name = estimate.labels(cell).get(0);
                    GrowthRates rate = GrowthRates.of(
                            name,
                            options.growth(),
                            context.data().derived().stream()
                                    .anyMatch(series -> series.name().equals(name)),
                            context);
                    return name + " in " + estimate.labels(cell).get(1) + ": " + rate.words(estimate.value(cell))
                            + widest.map(band -> String.format(
                                            Locale.ROOT,
                                            " (%d%% band %s to %s)",
                                            Math.round(100 * band.level()),
                                            GrowthRates.rounded(band.lower(cell)),
                                            GrowthRates.rounded(band.upper(cell))))
                                    .orElse("")
                            + ".";
                })
                .collect(Collectors.joining(" "));
        return Findings.EMPTY.with("verdict", verdict).withAll(findings);
    }
}
