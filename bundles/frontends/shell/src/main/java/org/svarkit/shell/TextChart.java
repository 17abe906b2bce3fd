package org.svarkit.shell;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;

/**
 * Paths along an array's last axis, drawn in characters: the value as a mark, the widest band as dots. Several runs stand next to each other
 * at each position, so that no band hides another.
 */
final class TextChart {
    private static final int HEIGHT = 12;
    private static final int WIDTH = 64;
    private static final int WIDTH_OF_SEVERAL = 100;
    private static final String MARKS = "*o+x#@%&abcdefghijklmnpqrstuvwyz";

    private TextChart() {}

    /** @param runs arrays with the same axes, by name */
    static String of(Map<String, LabelledArray> runs, int mostPaths) {
        LabelledArray array = runs.values().iterator().next();
        Axis last = array.axes().get(array.axes().size() - 1);
        if (array.size() == 0 || array.size() / last.size() > mostPaths) {
            throw new InputException(
                    "the array " + array + " has no paths or too many to draw. Add labels to pick some.");
        }
        return IntStream.range(0, array.size() / last.size())
                .mapToObj(path -> String.join(
                                ", ",
                                array.labels(path * last.size())
                                        .subList(0, array.axes().size() - 1))
                        + legend(runs) + "\n" + draw(List.copyOf(runs.values()), path * last.size(), last))
                .collect(Collectors.joining("\n"));
    }

    static Optional<Band> widest(LabelledArray array) {
        return array.bands().stream().max(Comparator.comparingDouble(Band::level));
    }

    private static String legend(Map<String, LabelledArray> runs) {
        StringBuilder text = new StringBuilder();
        int run = 0;
        for (Map.Entry<String, LabelledArray> named : runs.entrySet()) {
            text.append(runs.size() == 1 ? "" : "\n  " + mark(run++) + " " + named.getKey());
            widest(named.getValue()).ifPresent(band -> text.append(" (dots: band of level " + band.level() + ")"));
        }
        return text.toString();
    }

    private static char mark(int run) {
        return MARKS.charAt(run % MARKS.length());
    }

    /** A run's numbers at a cell: its value, and the lower and the upper end of its band. */
    private static double[] reading(LabelledArray array, int cell) {
        double value = array.value(cell);
        return widest(array)
                .map(band -> new double[] {value, band.lower(cell), band.upper(cell)})
                .orElse(new double[] {value, value, value});
    }

    private static String draw(List<LabelledArray> runs, int first, Axis axis) {
        int columns =
                Math.min(runs.size() == 1 ? WIDTH : Math.max(2, WIDTH_OF_SEVERAL / (runs.size() + 1)), axis.size());
        int gap = runs.size() == 1 ? Math.min(3, WIDTH / columns) - 1 : 1;
        List<double[]> readings = IntStream.range(0, columns)
                .map(column -> first + (int) ((long) column * (axis.size() - 1) / Math.max(1, columns - 1)))
                .boxed()
                .flatMap(cell -> runs.stream().map(run -> reading(run, cell)))
                .toList();
        double[] shown = readings.stream()
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double least = shown.length == 0 ? 0 : shown[0];
        double step = shown.length == 0 || shown[shown.length - 1] == least
                ? 1
                : (shown[shown.length - 1] - least) / (HEIGHT - 1);
        DoubleUnaryOperator rowOf = value -> Math.rint((value - least) / step);
        StringBuilder text = new StringBuilder();
        for (int row = HEIGHT - 1; row >= 0; row--) {
            char blank = row == rowOf.applyAsDouble(0) ? '-' : ' ';
            StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "%10.3g |", least + row * step));
            for (int i = 0; i < readings.size(); i++) {
                double[] reading = readings.get(i);
                boolean above = row >= rowOf.applyAsDouble(reading[1]);
                boolean below = row <= rowOf.applyAsDouble(reading[2]);
                boolean inside = reading[1] > reading[2] ? above || below : above && below;
                line.append(row == rowOf.applyAsDouble(reading[0]) ? mark(i % runs.size()) : inside ? '.' : blank)
                        .append(String.valueOf(blank).repeat((i + 1) % runs.size() == 0 ? gap : 0));
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text + " ".repeat(12) + axis.name() + " " + axis.label(0) + " to " + axis.label(axis.size() - 1) + "\n";
    }
}
