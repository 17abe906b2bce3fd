package org.svarkit.signs;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** The bounds of the identified sets that are not empty, in the rows of a {@link BoundingSink}. */
final class SetBounds {
    private final List<double[]> rows;
    private final int width;

    SetBounds(Draws draws) {
        rows = IntStream.range(0, draws.count())
                .mapToObj(draws::row)
                .filter(row -> row[0] > 0)
                .toList();
        width = (draws.width() - BoundingSink.LEADING) / 2;
    }

    int count() {
        return rows.size();
    }

    double growth() {
        return rows.stream().mapToDouble(row -> row[1]).average().orElse(0);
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
                double[] shortest =
                        shortest(ends, (int) Math.ceil(single.bands().get(set).level() * ends.size()));
                lower[set][cell] = shortest[0];
                upper[set][cell] = shortest[1];
            }
            lower[sets][cell] =
                    ends.stream().mapToDouble(pair -> pair[0]).average().orElseThrow();
            upper[sets][cell] =
                    ends.stream().mapToDouble(pair -> pair[1]).average().orElseThrow();
        }
        String prefix = statistic.path().replaceFirst("estimate$", "").replaceFirst("([^/])$", "$1_");
        LabelledArray.Display display = single.display();
        Axis[] axes = single.axes().toArray(Axis[]::new);
        return Findings.EMPTY
                .with(
                        statistic.path(),
                        single.withBands(IntStream.range(0, sets)
                                        .mapToObj(set ->
                                                new Band(single.bands().get(set).level(), lower[set], upper[set]))
                                        .toList())
                                .shownAs(new LabelledArray.Display(
                                        display.chart(),
                                        display.title() + ", with robust credible bands",
                                        display.overlay())))
                .with(prefix + "single_prior", single.shownAs(Chart.NONE, "Under the single prior"))
                .with(
                        prefix + "mean_lower",
                        LabelledArray.of(lower[sets], axes).shownAs(Chart.NONE, "Least posterior mean"))
                .with(
                        prefix + "mean_upper",
                        LabelledArray.of(upper[sets], axes).shownAs(Chart.NONE, "Greatest posterior mean"));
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
