package org.svarkit.signs.robust;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.model.Extremes;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** The bounds of the identified sets that are not empty, in the rows of a {@link BoundingSink}. */
final class SetBounds {
    static final List<Extremes.Accuracy> ACCURACIES = List.of(Extremes.Accuracy.values());

    private final List<double[]> rows;
    private final int width;

    SetBounds(Draws draws) {
        rows = IntStream.range(0, draws.count())
                .mapToObj(draws::row)
                .filter(row -> row[0] > 0)
                .toList();
        width = (draws.width() - BoundingSink.LEADING) / 3;
    }

    int count() {
        return rows.size();
    }

    double growth() {
        return rows.stream().mapToDouble(row -> row[1]).average().orElse(0);
    }

    /** The worst among a statistic's cells and all sets. */
    Extremes.Accuracy accuracy(FittedAnalysis.Statistic statistic) {
        return ACCURACIES.get((int) cells(statistic, 2).max().orElse(0));
    }

    /** Whether it has bounds at all, which an array that describes the drawing of rotations has not. */
    boolean covers(FittedAnalysis.Statistic statistic) {
        return !cells(statistic, 0).allMatch(Double::isNaN);
    }

    /** Whether no rotation changes it, as is true of a forecast. */
    boolean isPoint(FittedAnalysis.Statistic statistic) {
        return Arrays.equals(cells(statistic, 0).toArray(), cells(statistic, 1).toArray());
    }

    boolean isUnbounded(FittedAnalysis.Statistic statistic) {
        return DoubleStream.concat(cells(statistic, 0), cells(statistic, 1)).anyMatch(Double::isInfinite);
    }

    /** @param part 0 for the lower ends, 1 for the upper, 2 for the accuracies */
    private DoubleStream cells(FittedAnalysis.Statistic statistic, int part) {
        int first = BoundingSink.LEADING + part * width + statistic.offset();
        return rows.stream()
                .flatMapToDouble(row ->
                        Arrays.stream(row, first, first + statistic.estimate().size()));
    }

    /** What no rotation changes keeps the bands of the posterior's own draws, and their mean is both bounds. */
    static Findings ofPoint(FittedAnalysis.Statistic statistic, LabelledArray single, Draws draws) {
        double[] means = new double[single.size()];
        double[][] cell = new double[1][draws.count()];
        for (int i = 0; i < means.length; i++) {
            draws.copyCells(statistic.offset() + i, cell);
            means[i] = Arrays.stream(cell[0]).average().orElseThrow();
        }
        return beside(statistic, single, means, means);
    }

    private static Findings beside(
            FittedAnalysis.Statistic statistic, LabelledArray single, double[] lower, double[] upper) {
        String prefix = statistic.path().replaceFirst("estimate$", "").replaceFirst("([^/])$", "$1_");
        Axis[] axes = single.axes().toArray(Axis[]::new);
        return Findings.EMPTY
                .with(prefix + "single_prior", single.shownAs(Chart.NONE, "Under the single prior"))
                .with(prefix + "mean_lower", LabelledArray.of(lower, axes).shownAs(Chart.NONE, "Least posterior mean"))
                .with(
                        prefix + "mean_upper",
                        LabelledArray.of(upper, axes).shownAs(Chart.NONE, "Greatest posterior mean"));
    }

    /** The array with robust bands in place of its own, and beside it the least and greatest posterior mean. */
    Findings describe(FittedAnalysis.Statistic statistic, LabelledArray single) {
        int cells = single.size();
        int sets = single.bands().size();
        double[][] lower = new double[sets + 1][cells];
        double[][] upper = new double[sets + 1][cells];
        for (int cell = 0; cell < cells; cell++) {
            int at = BoundingSink.LEADING + statistic.offset() + cell;
            List<double[]> ends = rows.stream()
                    .map(row -> new double[] {row[at], row[at + width]})
                    .sorted(Comparator.comparingDouble(pair -> -pair[0]))
                    .toList();
            for (int set = 0; set < sets; set++) {
                double[] shortest = shortest(ends, held(single.bands().get(set).level()));
                lower[set][cell] = shortest[0];
                upper[set][cell] = shortest[1];
            }
            lower[sets][cell] =
                    ends.stream().mapToDouble(pair -> pair[0]).average().orElseThrow();
            upper[sets][cell] =
                    ends.stream().mapToDouble(pair -> pair[1]).average().orElseThrow();
        }
        LabelledArray.Display display = single.display();
        return Findings.EMPTY
                .with(
                        statistic.path(),
                        single.withBands(IntStream.range(0, sets)
                                        .mapToObj(set ->
                                                new Band(single.bands().get(set).level(), lower[set], upper[set]))
                                        .toList())
                                .shownAs(new LabelledArray.Display(
                                        display.chart(),
                                        display.title()
                                                + (accuracy(statistic) == Extremes.Accuracy.EXACT
                                                        ? ", with robust credible bands"
                                                        : ", with robust bands from numerical bounds"),
                                        display.overlay())))
                .withAll(beside(statistic, single, lower[sets], upper[sets]));
    }

    /** The span of m among n draws holds a further one with the probability (m − 1)/(n + 1). */
    private int held(double level) {
        return Math.min(count(), (int) Math.ceil(level * (count() + 1)) + 1);
    }

    /** The shortest interval that holds this many of the intervals, which come by falling lower end. */
    private static double[] shortest(List<double[]> ends, int held) {
        PriorityQueue<Double> leastUppers = new PriorityQueue<>(Comparator.reverseOrder());
        double[] best = {Double.NaN, Double.NaN};
        for (double[] pair : ends) {
            leastUppers.add(pair[1]);
            if (leastUppers.size() > held) {
                leastUppers.remove();
            }
            if (leastUppers.size() == held && !(leastUppers.element() - pair[0] >= best[1] - best[0])) {
                best = new double[] {pair[0], leastUppers.element()};
            }
        }
        return best;
    }
}
