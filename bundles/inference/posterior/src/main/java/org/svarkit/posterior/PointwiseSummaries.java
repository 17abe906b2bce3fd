package org.svarkit.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.statistics.Bands;
import org.svarkit.numerics.statistics.HighestDensity;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.Quantiles;

/** Other centres than medians, and other bands than equal-tailed ones (Kilian and Lütkepohl 2017, sections 5.1.2 and 12.10.1). */
public record PointwiseSummaries(
        @Option(
                value = "What stands for each number: best under absolute, quadratic or all-or-nothing loss.",
                byDefault = "median")
        Centre centre,

        @Option(
                value =
                        "Between quantiles; the set of highest density; or the mean plus and minus multiples of the standard deviation.",
                byDefault = "equal-tailed")
        Interval interval) {
    private static final double ROUNDING = 1e-9;

    public enum Centre {
        MEDIAN,
        MEAN,
        MODE
    }

    public enum Interval {
        EQUAL_TAILED,
        HIGHEST_DENSITY,
        STANDARD_DEVIATION
    }

    /** The arrays of a summary by medians and equal-tailed bands, with these choices in their place. */
    Findings replace(Findings arrays, FittedAnalysis analysis, Draws draws, List<Double> levels, RunContext context) {
        if (centre == Centre.MEDIAN && interval == Interval.EQUAL_TAILED) {
            return arrays;
        }
        double[] widths = levels.stream().mapToDouble(PValues::normalWidth).toArray();
        Findings replaced = arrays;
        for (FittedAnalysis.Statistic statistic : analysis.statistics()) {
            LabelledArray usual = arrays.array(statistic.path());
            double[][] found = Bands.perCell(
                    draws,
                    statistic.offset(),
                    usual.size(),
                    1 + 4 * widths.length,
                    () -> (cell, values) -> summarise(values, levels, widths),
                    context);
            LabelledArray.Display display = usual.display();
            LabelledArray centred = usual.withValues(centre == Centre.MEDIAN ? usual.toArray() : found[0])
                    .shownAs(new LabelledArray.Display(display.chart(), title(display.title()), display.overlay()));
            if (centre == Centre.MEAN || interval == Interval.STANDARD_DEVIATION) {
                warnOfExtremes(statistic, draws, context);
            }
            replaced = replaced.with(
                    statistic.path(),
                    centred.withBands(interval == Interval.EQUAL_TAILED ? usual.bands() : bands(found, 1, levels)));
            if (IntStream.range(0, widths.length)
                    .anyMatch(l -> Arrays.stream(found[3 + 4 * l]).anyMatch(Double::isFinite))) {
                replaced = replaced.with(
                        statistic.path() + "_gaps",
                        centred.withBands(bands(found, 3, levels))
                                .shownAs(Chart.NONE, "Gaps in the sets of highest density"));
                context.warn(
                        "several-modes",
                        "Some sets of highest density of " + statistic.path()
                                + " fall into pieces. The bands span them; the widest gap of each is in the array beside it that ends in _gaps."
                                + " Read the two together, or use equal-tailed bands.");
            }
        }
        return replaced;
    }

    /** Means of parts add up to the mean of the whole; medians and modes need not. */
    private String title(String ofMedians) {
        return centre == Centre.MEAN
                ? ofMedians.replace("pointwise medians, which need not add up", "pointwise means")
                : ofMedians.replace(
                        "pointwise medians", "pointwise " + centre.name().toLowerCase(Locale.ROOT) + "s");
    }

    /** A mean outside the central 90% of the draws is made by the few beyond it, and so is a standard deviation. */
    private static void warnOfExtremes(FittedAnalysis.Statistic statistic, Draws draws, RunContext context) {
        LabelledArray array = statistic.estimate();
        double[] outside = Bands.perCell(
                draws,
                statistic.offset(),
                array.size(),
                1,
                () -> (cell, values) -> new double[] {isMeanOutside(values) ? 1 : 0},
                context)[0];
        int[] cells = IntStream.range(0, outside.length)
                .filter(cell -> outside[cell] > 0)
                .toArray();
        if (cells.length > 0) {
            context.warn(
                    "extreme-draws",
                    "A few extreme draws decide the means and standard deviations of " + statistic.path() + ": in "
                            + cells.length + " cells, such as " + String.join(", ", array.labels(cells[0]))
                            + ", the mean lies outside the central 90% of the draws."
                            + " Use medians and equal-tailed bands, by removing 'centre' and 'interval'.");
        }
    }

    private static boolean isMeanOutside(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double mean = Arrays.stream(sorted).average().orElseThrow();
        double lower = Quantiles.ofSorted(sorted, 0.05);
        double upper = Quantiles.ofSorted(sorted, 0.95);
        // A cell that a restriction or a path fixes varies by rounding alone.
        return upper - lower > ROUNDING * Math.max(1, Math.abs(mean)) && (mean < lower || mean > upper);
    }

    /** The centre, then for each level the ends of the band and of its gap. */
    private double[] summarise(double[] values, List<Double> levels, double[] widths) {
        double mean = Arrays.stream(values).average().orElseThrow();
        double sd = Math.sqrt(Arrays.stream(values)
                        .map(value -> (value - mean) * (value - mean))
                        .sum()
                / (values.length - 1));
        Optional<HighestDensity> density = (centre == Centre.MODE || interval == Interval.HIGHEST_DENSITY) && sd > 0
                ? Optional.of(new HighestDensity(values))
                : Optional.empty();
        double[] found = new double[1 + 4 * widths.length];
        found[0] = density.filter(known -> centre == Centre.MODE)
                .map(HighestDensity::mode)
                .orElse(mean);
        for (int l = 0; l < widths.length; l++) {
            double level = levels.get(l);
            HighestDensity.Region region = density.filter(known -> interval == Interval.HIGHEST_DENSITY)
                    .map(known -> known.region(level))
                    .orElse(new HighestDensity.Region(
                            mean - widths[l] * sd, mean + widths[l] * sd, Double.NaN, Double.NaN));
            System.arraycopy(
                    new double[] {region.lower(), region.upper(), region.gapLower(), region.gapUpper()},
                    0,
                    found,
                    1 + 4 * l,
                    4);
        }
        return found;
    }

    private static List<Band> bands(double[][] found, int first, List<Double> levels) {
        return IntStream.range(0, levels.size())
                .mapToObj(l -> new Band(levels.get(l), found[first + 4 * l], found[first + 4 * l + 1]))
                .toList();
    }
}
