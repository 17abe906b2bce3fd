package org.svarkit.forecasts.evaluation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.forecasts.signal.Vintage;

/**
 * What is known at one origin of the forecasts.
 *
 * @param lags for each series, the dates by which its publication lags behind
 */
record ForecastOrigin(Dataset all, Period start, Period date, Map<String, Integer> lags) {

    /** The data as they stood, with the sample to fit. */
    Dataset data() {
        Dataset known = all.withSample(start, date);
        for (String name : lags.keySet()) {
            Series full = all.get(name);
            known = known.with(Series.of(
                            name,
                            all.dates(),
                            row -> isPublished(name, all.dates().get(row).ordinal()) ? full.get(row) : Double.NaN)
                    .differenced(full.differences()));
        }
        return known;
    }

    private boolean isPublished(String series, int ordinal) {
        return ordinal <= date.ordinal() - lags.getOrDefault(series, 0);
    }

    /** Exogenous series keep their later values. */
    Vintage vintage(List<String> exogenous) {
        Vintage full = Vintage.of(all);
        return (series, ordinal) ->
                isPublished(series, ordinal) || exogenous.contains(series) ? full.at(series, ordinal) : Double.NaN;
    }

    /**
     * A benchmark's forecasts by their date, from one fit.
     *
     * @param outcomes the target at every date of the data
     */
    IntFunction<Optional<Predictive>> benchmark(SimpleForecast benchmark, Set<String> inputs, Series outcomes) {
        int first = all.dates().first().ordinal();
        IntPredicate exists = ordinal -> !Double.isNaN(outcomes.get(ordinal - first));
        int last = date.ordinal()
                - inputs.stream()
                        .mapToInt(series -> lags.getOrDefault(series, 0))
                        .max()
                        .orElse(0);
        Optional<IntFunction<Predictive>> fitted = benchmark.fittedTo(IntStream.rangeClosed(start.ordinal(), last)
                .filter(exists)
                .mapToDouble(ordinal -> outcomes.get(ordinal - first))
                .toArray());
        return target -> {
            int ahead =
                    (int) IntStream.rangeClosed(last + 1, target).filter(exists).count();
            return ahead == 0 ? Optional.empty() : fitted.map(forecast -> forecast.apply(ahead));
        };
    }
}
