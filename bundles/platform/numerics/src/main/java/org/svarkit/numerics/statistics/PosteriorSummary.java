package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** Summarises draws of models by pointwise medians and bands, with the one model that is nearest to the medians. */
public final class PosteriorSummary {
    private static final String IMPACT = "identification/impact";

    /**
     * The options that such summaries share.
     *
     * @param levels the probability of each band
     * @param medianTarget the responses by which the model nearest to the medians is chosen
     */
    public record Options(
            @Option(value = "The probability of each band.", byDefault = "[0.68, 0.9]")
            List<Double> levels,

            @Option(value = "The responses by which the model nearest to the medians is chosen.", byDefault = "{}")
            MedianTarget.Options medianTarget) {
        /** Checks the levels. */
        public Options {
            Band.checkLevels(levels);
        }
    }

    private PosteriorSummary() {}

    /** The medians, the bands and the nearest model of all statistics. */
    public static Inference.Outcome of(FittedAnalysis analysis, Draws draws, Options options, RunContext context) {
        return summarise(analysis, draws, options.levels(), options.medianTarget(), "", context);
    }

    /** For admissible models at one reduced form: the range is one more band, and the titles say what is shown. */
    public static Inference.Outcome ofSet(FittedAnalysis analysis, Draws draws, Options options, RunContext context) {
        List<Double> levels =
                Stream.concat(options.levels().stream(), Stream.of(1.0)).toList();
        return summarise(
                analysis,
                draws,
                levels,
                options.medianTarget(),
                ": the identified set at the estimate, not a confidence band",
                context);
    }

    private static Inference.Outcome summarise(
            FittedAnalysis analysis,
            Draws draws,
            List<Double> levels,
            MedianTarget.Options target,
            String label,
            RunContext context) {
        List<FittedAnalysis.Statistic> statistics = analysis.statistics();
        if (statistics.isEmpty()) {
            return new Inference.Outcome(draws.summary(), Findings.EMPTY);
        }
        Map<String, LabelledArray> medians = new HashMap<>();
        statistics.forEach(statistic -> medians.put(statistic.path(), medians(draws, statistic, levels, context)));
        FittedAnalysis.Statistic compared = MedianTarget.compared(statistics);
        int nearest = MedianTarget.nearest(
                draws,
                compared,
                Objects.requireNonNull(medians.get(compared.path())).toArray(),
                target);
        analysis.represent(draws, nearest);
        double[] row = draws.row(nearest);
        Findings arrays = Findings.EMPTY;
        Findings summary = draws.summary().with("median_target_draw", nearest + 1);
        for (FittedAnalysis.Statistic statistic : statistics) {
            LabelledArray median = Objects.requireNonNull(medians.get(statistic.path()));
            LabelledArray one =
                    median.withValues(Arrays.copyOfRange(row, statistic.offset(), statistic.offset() + median.size()));
            arrays = arrays.withAll(beside(statistic.path(), median, one, label));
            if (statistic.path().equals(IMPACT)) {
                summary = summary.with(
                        "medians",
                        MedianShocks.of(
                                analysis.subject().linearEstimate().covariance(), median, draws, statistic.offset()));
            }
        }
        return new Inference.Outcome(summary, arrays);
    }

    private static LabelledArray medians(
            Draws draws, FittedAnalysis.Statistic statistic, List<Double> levels, RunContext context) {
        double[] probabilities = Stream.concat(
                        Stream.of(0.5), levels.stream().flatMap(level -> Stream.of((1 - level) / 2, (1 + level) / 2)))
                .mapToDouble(Double::doubleValue)
                .sorted()
                .toArray();
        double[][] ends =
                Bands.quantiles(draws, statistic.offset(), statistic.estimate().size(), probabilities, context);
        return statistic
                .estimate()
                .withValues(ends[Arrays.binarySearch(probabilities, 0.5)])
                .withBands(levels.stream()
                        .map(level -> new Band(
                                level,
                                ends[Arrays.binarySearch(probabilities, (1 - level) / 2)],
                                ends[Arrays.binarySearch(probabilities, (1 + level) / 2)]))
                        .toList());
    }

    /** Lines show the median target in the same chart. Stacks show it in one of its own, since only it adds up. */
    private static Findings beside(String path, LabelledArray median, LabelledArray target, String label) {
        String folder = path.substring(0, path.lastIndexOf('/') + 1);
        String name = path.substring(folder.length());
        String key = name.equals("estimate") || path.equals(IMPACT) ? "median_target" : name + "_median_target";
        LabelledArray.Display display = median.display();
        String title = display.title().isEmpty() ? name : display.title();
        boolean isStacked = display.chart() == Chart.STACKED_BARS || display.chart() == Chart.STACKED_SHARES;
        return Findings.EMPTY
                .with(
                        path,
                        median.shownAs(new LabelledArray.Display(
                                display.chart(),
                                title + (isStacked ? " (pointwise medians, which need not add up)" : "") + label,
                                display.chart() == Chart.LINES ? Optional.of(key) : display.overlay())))
                .with(
                        folder + key,
                        isStacked || path.equals(IMPACT)
                                ? target.shownAs(new LabelledArray.Display(
                                        display.chart(), title + " in the median-target model", display.overlay()))
                                : target.shownAs(Chart.NONE, "median target"));
    }
}
