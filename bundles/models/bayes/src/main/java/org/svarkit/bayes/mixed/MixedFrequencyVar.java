package org.svarkit.bayes.mixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Aggregates;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Regressors;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Pilot;
import org.svarkit.numerics.sampling.Priors;

/** A Bayesian VAR at the higher of two frequencies, with values missing anywhere (Schorfheide and Song 2015). */
@Component(service = Estimator.class, property = Method.NAME + "=mixed-bvar")
public final class MixedFrequencyVar implements Estimator<MixedFrequencyVar.Options> {
    /** How the hidden values of a period make up the observed one. */
    public enum Aggregate {
        MEAN,
        SUM,
        LAST;

        double of(double[] values) {
            return this == LAST
                    ? values[values.length - 1]
                    : Arrays.stream(values).sum() / (this == MEAN ? values.length : 1);
        }

        /** Of the current and earlier values, in a period of this length. */
        List<Double> weights(int length) {
            return Collections.nCopies(this == LAST ? 1 : length, this == MEAN ? 1.0 / length : 1.0);
        }
    }

    public record Options(
            @Option(value = "", inline = true) Regressors regressors,

            @Option(value = "The number of lags, at the higher frequency.", min = 1, max = 1000)
            int lags,

            @Option(
                    value =
                            "The series with one value at the end of each quarter (in quarterly data: each year), and what that value is."
                                    + " Give them in levels or logs, not as growth rates.",
                    byDefault = "{}",
                    refers = Option.Refers.SERIES)
            Map<String, Aggregate> lowFrequency,

            @Option(
                    value = "A conjugate prior. Its default scales come from interpolated data.",
                    byDefault = "{\"method\": \"minnesota\"}")
            Configured<Prior<?>> prior,

            @Option(value = "", inline = true) Pilot pilot) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A Bayesian VAR of monthly and quarterly series with a ragged end. It gives monthly paths and nowcasts.",
                "Schorfheide and Song (2015)",
                "{\"method\": \"mixed-bvar\", \"variables\": [\"gdp\", \"production\", \"unemployment\"], \"lags\": 6, \"low_frequency\": {\"gdp\": \"mean\"}}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(hidden(data, dates(data, options), options).guess());
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Timeline dates = dates(data, options);
        // The model runs on to the end of the last period, whose slow values are the nowcast.
        int missing = options.lowFrequency().isEmpty()
                ? 0
                : periodLength(dates) - 1 - dates.last().season() % periodLength(dates);
        Dataset extended = missing == 0
                ? data
                : Dataset.of(
                        Timeline.from(data.dates().first(), data.dates().size() + missing),
                        data.series().stream()
                                .map(series -> options.regressors().variables().contains(series.name())
                                        ? series.on(dates)
                                        : series)
                                .toList());
        HiddenValues hidden =
                hidden(extended, missing == 0 ? dates : Timeline.from(dates.first(), dates.size() + missing), options);
        Dependence.checkSeries(hidden.guess(), context);
        NormalWishart prior = Priors.conjugate(options.prior(), hidden.guess(), options.lags(), context);
        if (!prior.isProper() && !hidden.moves().isEmpty()) {
            throw new InputException("prior", "hidden values need a proper prior. Use minnesota or normal-wishart.");
        }
        return new MixedChain(hidden, prior, options.lags(), options.lowFrequency())
                .estimate(options.pilot(), context)
                .with(
                        Aggregates.class,
                        new Aggregates(options.lowFrequency().entrySet().stream()
                                .collect(Collectors.toMap(
                                        Map.Entry::getKey,
                                        slow -> slow.getValue().weights(periodLength(dates))))));
    }

    static int periodLength(Timeline dates) {
        return dates.frequency() == Frequency.MONTHLY ? 3 : 4;
    }

    private static Timeline dates(Dataset data, Options options) {
        List<String> variables = options.regressors().design().variables();
        Names.indicesOf(
                "low_frequency", "variable", List.copyOf(options.lowFrequency().keySet()), variables);
        if (!options.lowFrequency().isEmpty()
                && data.dates().frequency() != Frequency.MONTHLY
                && data.dates().frequency() != Frequency.QUARTERLY) {
            throw new InputException(
                    "low_frequency",
                    "the data are " + data.dates().frequency() + ". Slow series need monthly or quarterly dates.");
        }
        return data.sample().orElseGet(() -> span(data, options));
    }

    private static HiddenValues hidden(Dataset data, Timeline dates, Options options) {
        List<String> variables = options.regressors().variables();
        int initial = Math.max(options.lags(), options.regressors().terms().exogenousLags());
        List<HiddenValues.Move> moves = new ArrayList<>();
        Dataset completed = data.withSample(dates.first(), dates.last());
        for (int i = 0; i < variables.size(); i++) {
            Series series = data.get(variables.get(i)).on(dates);
            Aggregate aggregate = options.lowFrequency().get(series.name());
            int length = aggregate == null ? 1 : periodLength(dates);
            int span = aggregate == null || aggregate == Aggregate.LAST ? 1 : length;
            double[] guess = firstGuess(series, length, span, aggregate == Aggregate.SUM);
            for (int row = initial; row < dates.size(); row++) {
                int end = row + (span == 1 ? 0 : span - 1 - dates.get(row).season() % span);
                if (Double.isNaN(series.get(end))) {
                    moves.add(new HiddenValues.Move(row, i, -1));
                } else if (end > row) {
                    moves.add(new HiddenValues.Move(row, i, end));
                }
            }
            completed = completed.with(new Series(series.name(), dates, guess));
        }
        moves.sort(Comparator.comparingInt(HiddenValues.Move::row));
        return new HiddenValues(options.regressors().design().sample(completed, options.lags()), moves);
    }

    /** Each observed value over its period, and the nearest earlier one in the gaps. */
    private static double[] firstGuess(Series series, int length, int span, boolean isSum) {
        double[] guess = new double[series.size()];
        Arrays.fill(guess, Double.NaN);
        for (int row = 0; row < guess.length; row++) {
            if (!Double.isNaN(series.get(row))) {
                if (length > 1 && series.dates().get(row).season() % length != length - 1) {
                    throw new InputException(
                            "low_frequency",
                            "'" + series.name() + "' has a value in "
                                    + series.dates().get(row)
                                    + ", which does not end a period. Move its values to the last date of each period.");
                }
                Arrays.fill(guess, Math.max(0, row + 1 - span), row + 1, series.get(row) / (isSum ? span : 1));
            }
        }
        double last = Arrays.stream(guess)
                .filter(value -> !Double.isNaN(value))
                .findFirst()
                .orElseThrow(() -> new InputException("'" + series.name() + "' has no value from " + series.dates()
                        + ". Drop it, or choose another sample."));
        for (int row = 0; row < guess.length; row++) {
            last = Double.isNaN(guess[row]) ? last : guess[row];
            guess[row] = last;
        }
        return guess;
    }

    /** From the date at which all series have begun to the last value of any. */
    private static Timeline span(Dataset data, Options options) {
        Timeline dates = data.dates();
        int length = periodLength(dates);
        int first = 0;
        int last = 0;
        for (String name : options.regressors().variables()) {
            Series series = data.get(name);
            int[] rows = IntStream.range(0, series.size())
                    .filter(row -> !Double.isNaN(series.get(row)))
                    .toArray();
            if (rows.length == 0) {
                throw new InputException("variables", "'" + name + "' has no values.");
            }
            first = Math.max(first, rows[0] - (options.lowFrequency().containsKey(name) ? length - 1 : 0));
            last = Math.max(last, rows[rows.length - 1]);
        }
        return dates.slice(first, last + 1);
    }
}
