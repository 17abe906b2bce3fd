package org.svarkit.factors.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Warning;
import org.svarkit.numerics.statistics.Quantiles;

/**
 * Many series on common dates, centred and scaled, with NaN for a gap or an outlier.
 *
 * @param rows [date][series]; shared, and never written to
 * @param scales what each series was divided by
 */
public record StandardisedPanel(
        List<String> names,
        Timeline dates,
        double[][] rows,
        double[] means,
        double[] scales,
        List<Warning> warnings,
        int outliers) {
    private static final double USUAL_OUTLIER = 10;
    private static final int FEWEST_DATES = 10;

    public static StandardisedPanel of(Dataset data, PanelOptions options) {
        return of(data, options, List.of(), List.of());
    }

    /**
     * @param others series that the model uses otherwise; they stay out of the panel, and must be complete
     * @param quarterly series that need a value only in every third month
     */
    public static StandardisedPanel of(
            Dataset data, PanelOptions options, List<String> others, List<String> quarterly) {
        List<String> chosen = new ArrayList<>(Patterns.select("series", options.series(), data.names()));
        chosen.removeAll(Patterns.select("except", options.except(), data.names()));
        chosen.removeAll(others);
        Timeline dates = span(data, chosen, others);
        List<String> names = new ArrayList<>();
        List<String> dropped = new ArrayList<>();
        List<String> extreme = new ArrayList<>();
        List<double[]> columns = new ArrayList<>();
        int outliers = 0;
        for (String name : chosen) {
            double[] values = data.get(name).on(dates).toArray();
            int[] far = beyond(values, options.outliers().orElse(USUAL_OUTLIER));
            if (options.outliers().isPresent()) {
                Arrays.stream(far).forEach(t -> values[t] = Double.NaN);
            }
            double needed = (1 - options.mostMissing()) * (quarterly.contains(name) ? dates.size() / 3 : dates.size());
            if (present(values).length < Math.max(FEWEST_DATES / 2.0, needed)
                    || !(scale(values, PanelOptions.Scaling.STANDARD) > 0)
                    || !(scale(values, options.scaling()) > 0)) {
                dropped.add(name);
                continue;
            }
            names.add(name);
            columns.add(values);
            outliers += options.outliers().isPresent() ? far.length : 0;
            if (options.outliers().isEmpty() && far.length > 0) {
                extreme.add(name);
            }
        }
        if (names.isEmpty() || dates.size() < FEWEST_DATES) {
            throw new InputException(
                    "series",
                    "from " + dates + " there are " + dates.size() + " dates and " + names.size()
                            + " series that vary and have enough values. Choose more series or another data.sample, or raise most_missing.");
        }
        double[] means = columns.stream()
                .mapToDouble(values -> options.scaling() == PanelOptions.Scaling.NONE ? 0 : mean(present(values)))
                .toArray();
        double[] scales = columns.stream()
                .mapToDouble(values -> scale(values, options.scaling()))
                .toArray();
        double[][] rows = Vectors.columns(columns.toArray(double[][]::new), dates.size());
        for (double[] row : rows) {
            for (int i = 0; i < row.length; i++) {
                row[i] = (row[i] - means[i]) / scales[i];
            }
        }
        return new StandardisedPanel(
                List.copyOf(names), dates, rows, means, scales, warnings(dropped, extreme, dates), outliers);
    }

    private static List<Warning> warnings(List<String> dropped, List<String> extreme, Timeline dates) {
        List<Warning> warnings = new ArrayList<>();
        if (!dropped.isEmpty()) {
            warnings.add(new Warning(
                    "series-left-out",
                    "These series are left out of the panel, since from " + dates
                            + " they do not vary or lack more values than most_missing allows: " + Names.list(dropped)
                            + "."));
        }
        if (!extreme.isEmpty()) {
            warnings.add(new Warning(
                    "panel-outliers",
                    "Values more than 10 interquartile ranges from the median may shape the factors: see "
                            + Names.list(extreme) + ". Set \"outliers\": 10 to take them for missing."));
        }
        return warnings;
    }

    /** The user's sample, or else the dates at which the other series and at least half of the panel exist. */
    private static Timeline span(Dataset data, List<String> chosen, List<String> others) {
        Timeline outer = data.span(others);
        if (data.sample().isPresent()) {
            return outer;
        }
        List<Series> all = chosen.stream().map(name -> data.get(name).on(outer)).toList();
        int[] present = new int[outer.size()];
        for (Series series : all) {
            for (int t = 0; t < present.length; t++) {
                present[t] += Double.isFinite(series.get(t)) ? 1 : 0;
            }
        }
        int[] rows = IntStream.range(0, outer.size())
                .filter(t -> 2 * present[t] >= all.size())
                .toArray();
        if (rows.length == 0) {
            throw new InputException(
                    "series", "at no date do half of these series have a value. Choose others, or set data.sample.");
        }
        return outer.slice(rows[0], rows[rows.length - 1] + 1);
    }

    /** A series that is mostly constant has no interquartile range to judge by, and no outliers. */
    private static int[] beyond(double[] values, double ranges) {
        double[] present = present(values);
        if (present.length == 0) {
            return new int[0];
        }
        double[] quartiles = new Quantiles(present.length, 0.25, 0.5, 0.75).of(present);
        double median = quartiles[1];
        double limit = ranges * (quartiles[2] - quartiles[0]);
        return IntStream.range(0, values.length)
                .filter(t -> limit > 0 && Math.abs(values[t] - median) > limit)
                .toArray();
    }

    private static double scale(double[] values, PanelOptions.Scaling scaling) {
        if (scaling == PanelOptions.Scaling.NONE || scaling == PanelOptions.Scaling.CENTRE) {
            return 1;
        }
        double[] used = present(
                scaling == PanelOptions.Scaling.STANDARD
                        ? values
                        : IntStream.range(1, values.length)
                                .mapToDouble(t -> values[t] - values[t - 1])
                                .toArray());
        double mean = mean(used);
        Vectors.centre(used);
        double deviation = Math.sqrt(Vectors.dot(used, used) / (used.length - 1));
        return deviation > 1e-13 * Math.abs(mean) ? deviation : 0;
    }

    private static double[] present(double[] values) {
        double[] present = new double[values.length];
        int count = 0;
        for (double value : values) {
            present[count] = value;
            count += Double.isFinite(value) ? 1 : 0;
        }
        return Arrays.copyOf(present, count);
    }

    private static double mean(double[] values) {
        return Vectors.sum(values) / values.length;
    }

    public int size() {
        return names.size();
    }

    /** The positions of the series with gaps. */
    public int[] incomplete() {
        double[] ones = new double[rows.length];
        Arrays.fill(ones, 1);
        return Vectors.gaps(Vectors.weightedSum(rows, ones));
    }

    /** Which of the series the patterns name; they may also name series of the data that are not in the panel. */
    public int[] select(String key, List<String> patterns, Dataset data) {
        Set<String> named = Set.copyOf(Patterns.select(key, patterns, data.names()));
        return IntStream.range(0, size())
                .filter(i -> named.contains(names.get(i)))
                .toArray();
    }

    /** @throws InputException under {@code key} unless the panel is larger than this many components */
    public void requireRoom(String key, int count) {
        if (count >= Math.min(size() + 1, dates.size() - 1)) {
            throw new InputException(
                    key,
                    "a panel of " + size() + " series and " + dates.size() + " dates has no room for " + count
                            + " factors. Ask for fewer.");
        }
    }

    /** Warns, and tells what was done to the data. */
    public Findings report(RunContext context) {
        warnings.forEach(warning -> context.warn(warning.code(), warning.message()));
        return Findings.EMPTY
                .with("panel/series", size())
                .with("panel/dates", dates.toString())
                .with("panel/outliers", outliers)
                .with(
                        "panel/missing_values",
                        Arrays.stream(rows)
                                        .flatMapToDouble(Arrays::stream)
                                        .filter(Double::isNaN)
                                        .count()
                                - outliers);
    }

    /** For each series, one less the share of its observed variation that the common components [date, series] miss. */
    public LabelledArray explained(Matrix centred) {
        Matrix common = withMeans(centred);
        double[] shares = new double[size()];
        for (int i = 0; i < size(); i++) {
            double missed = 0;
            double whole = 0;
            for (int t = 0; t < rows.length; t++) {
                double gap = rows[t][i] - common.get(t, i);
                missed += Double.isNaN(gap) ? 0 : gap * gap;
                whole += Double.isNaN(gap) ? 0 : rows[t][i] * rows[t][i];
            }
            shares[i] = 1 - missed / whole;
        }
        return LabelledArray.of(shares, new Axis("series", names))
                .shownAs(Chart.TABLE, "Share of each series' variance that is common");
    }

    /** The entries {@code common} and {@code r_squared}, from the common components [date, series] of the scaled series. */
    public Findings common(Matrix centred) {
        Matrix common = withMeans(centred);
        return Findings.of("r_squared", explained(centred))
                .with(
                        "common",
                        LabelledArray.of(
                                        Matrix.of(
                                                size(), rows.length, (i, t) -> means[i] + scales[i] * common.get(t, i)),
                                        new Axis("series", names),
                                        Axis.dates(dates))
                                .shownAs(Chart.NONE, "Common components, in the series' units"));
    }

    /** A series with gaps was centred on other dates than its common component, which is moved to match. */
    private Matrix withMeans(Matrix common) {
        double[] offsets = IntStream.range(0, size())
                .mapToDouble(i -> mean(present(IntStream.range(0, rows.length)
                        .mapToDouble(t -> rows[t][i] - common.get(t, i))
                        .toArray())))
                .toArray();
        return Matrix.of(rows.length, size(), (t, i) -> common.get(t, i) + offsets[i]);
    }
}
