package org.svarkit.shell;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;

/** Paths along an array's last axis, drawn in characters: the value as stars, the widest band as dots. */
final class TextChart {
    private static final int HEIGHT = 12;
    private static final int WIDTH = 64;

    private TextChart() {}

    static String of(LabelledArray array, int mostPaths) {
        Axis last = array.axes().get(array.axes().size() - 1);
        if (array.size() == 0 || array.size() / last.size() > mostPaths) {
            throw new InputException(
                    "the array " + array + " has no paths or too many to draw. Add labels to pick some.");
        }
        return IntStream.range(0, array.size() / last.size())
                .mapToObj(path -> draw(array, path * last.size(), last))
                .collect(Collectors.joining("\n"));
    }

    private static String draw(LabelledArray array, int first, Axis axis) {
        Optional<Band> band = array.bands().stream().max(Comparator.comparingDouble(Band::level));
        int columns = Math.min(WIDTH, axis.size());
        int spacing = Math.min(3, WIDTH / columns);
        int[] cells = IntStream.range(0, columns)
                .map(column -> first + (int) ((long) column * (axis.size() - 1) / Math.max(1, columns - 1)))
                .toArray();
        IntToDoubleFunction lower =
                band.<IntToDoubleFunction>map(found -> found::lower).orElse(array::value);
        IntToDoubleFunction upper =
                band.<IntToDoubleFunction>map(found -> found::upper).orElse(array::value);
        double[] shown = Stream.<IntToDoubleFunction>of(array::value, lower, upper)
                .flatMapToDouble(values -> Arrays.stream(cells).mapToDouble(values))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double least = shown.length == 0 ? 0 : shown[0];
        double step = shown.length == 0 || shown[shown.length - 1] == least
                ? 1
                : (shown[shown.length - 1] - least) / (HEIGHT - 1);
        DoubleUnaryOperator rowOf = value -> Math.rint((value - least) / step);
        StringBuilder text = new StringBuilder(String.join(
                        ", ", array.labels(first).subList(0, array.axes().size() - 1)))
                .append(band.map(found -> " (dots: band of level " + found.level() + ")")
                        .orElse(""))
                .append('\n');
        for (int row = HEIGHT - 1; row >= 0; row--) {
            String blank = row == rowOf.applyAsDouble(0) ? "-" : " ";
            StringBuilder line = new StringBuilder(String.format(Locale.ROOT, "%10.3g |", least + row * step));
            for (int cell : cells) {
                boolean above = row >= rowOf.applyAsDouble(lower.applyAsDouble(cell));
                boolean below = row <= rowOf.applyAsDouble(upper.applyAsDouble(cell));
                boolean inside =
                        lower.applyAsDouble(cell) > upper.applyAsDouble(cell) ? above || below : above && below;
                line.append(row == rowOf.applyAsDouble(array.value(cell)) ? "*" : inside ? "." : blank)
                        .append(blank.repeat(spacing - 1));
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text + " ".repeat(12) + axis.name() + " " + axis.label(0) + " to " + axis.label(axis.size() - 1) + "\n";
    }
}
