package org.svarkit.forecasts.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;

/** The series that an output reports, of the model or derived, and the model's series behind them. */
public record Targets(List<String> names, List<String> inputs, List<DerivedSeries> derived) {

    /** How far back a derived series may reach for values that are not published. */
    public static final int REACH = 24;

    /** @param available the model's series */
    public static Targets of(String key, List<String> names, List<String> available, Dataset data) {
        List<DerivedSeries> possible = data.derived().stream()
                .filter(series -> available.containsAll(series.inputs()))
                .toList();
        Names.requireDistinct(key, names);
        Names.indicesOf(
                key,
                "series",
                names,
                Stream.concat(available.stream(), possible.stream().map(DerivedSeries::name))
                        .toList());
        List<DerivedSeries> derived = possible.stream()
                .filter(series -> names.contains(series.name()))
                .toList();
        return new Targets(
                names,
                available.stream()
                        .filter(name -> names.contains(name)
                                || derived.stream()
                                        .anyMatch(series -> series.inputs().contains(name)))
                        .toList(),
                derived);
    }

    public Optional<DerivedSeries> formula(String name) {
        return derived.stream().filter(series -> series.name().equals(name)).findFirst();
    }

    public Set<String> inputs(String name) {
        return formula(name).map(DerivedSeries::inputs).orElse(Set.of(name));
    }

    /** The first date at which one of the inputs is no longer published. */
    public int firstUnpublished(Vintage vintage, Timeline dates) {
        return 1
                + inputs.stream()
                        .mapToInt(name -> IntStream.iterate(
                                        dates.last().ordinal(),
                                        date -> date >= dates.first().ordinal(),
                                        date -> date - 1)
                                .filter(date -> !Double.isNaN(vintage.at(name, date)))
                                .findFirst()
                                .orElse(dates.first().ordinal()))
                        .min()
                        .orElseThrow();
    }

    /** [target][date], flat, for the last dates of the paths. */
    public double[] values(NormalPaths paths, double[] all, int steps) {
        return names.stream()
                .map(name -> paths.path(name, all, derived))
                .flatMapToDouble(path -> Arrays.stream(path, path.length - steps, path.length))
                .toArray();
    }

    /** Each at every date of the data. */
    public List<Series> outcomes(Dataset data) {
        return names.stream()
                .map(name -> formula(name)
                        .map(series -> new Series(
                                name,
                                data.dates(),
                                series.along(data.dates().first(), data.dates().size(), input -> null)))
                        .orElseGet(() -> data.get(name)))
                .toList();
    }
}
