package org.svarkit.itests.oracles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.result.Axis;

/**
 * The values of one array of the results, or one end or the width of one of its bands. A bare number has no axes.
 *
 * @param widths of the array's first band, or none
 */
public record Quantity(String path, String part, List<Axis> axes, double[] values, double[] widths) {

    static Quantity of(String path, double number) {
        return new Quantity(path, "", List.of(), new double[] {number}, new double[0]);
    }

    public String key() {
        return part.isEmpty() ? path : path + " " + part;
    }

    boolean isBand() {
        return !part.isEmpty();
    }

    /** Zero where there is no band, or no finite one. */
    double width(int cell) {
        return widths.length > 0 && Double.isFinite(widths[cell]) ? Math.abs(widths[cell]) : 0;
    }

    public boolean isWidth() {
        return part.startsWith("width");
    }

    boolean hasAxis(String name) {
        return axes.stream().anyMatch(axis -> axis.name().equals(name));
    }

    /** The largest finite value, without its sign. */
    public double size() {
        return Arrays.stream(values)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
    }

    List<String> labels(int cell) {
        String[] labels = new String[axes.size()];
        for (int i = labels.length - 1, rest = cell; i >= 0; rest /= axes.get(i).size(), i--) {
            labels[i] = axes.get(i).label(rest % axes.get(i).size());
        }
        return List.of(labels);
    }

    /** For each cell, the other's cell with the same labels, or -1. */
    int[] cellsIn(Quantity other) {
        int[] cells = {axes.size() == other.axes.size() ? 0 : -1};
        for (int i = 0; i < axes.size(); i++) {
            int[] positions = positions(axes.get(i), i < other.axes.size() ? other.axes.get(i) : axes.get(i));
            int[] longer = new int[cells.length * positions.length];
            int next = 0;
            for (int cell : cells) {
                for (int position : positions) {
                    longer[next++] = cell < 0 || position < 0
                            ? -1
                            : cell * other.axes.get(i).size() + position;
                }
            }
            cells = longer;
        }
        return cells;
    }

    private static int[] positions(Axis mine, Axis theirs) {
        if (mine.labels().equals(theirs.labels())) {
            return IntStream.range(0, mine.size()).toArray();
        }
        Map<String, Integer> positions = new HashMap<>();
        IntStream.range(0, theirs.size()).forEach(position -> positions.putIfAbsent(theirs.label(position), position));
        return IntStream.range(0, mine.size())
                .map(position -> positions.getOrDefault(mine.label(position), -1))
                .toArray();
    }

    Quantity relabelled(UnaryOperator<String> label) {
        return new Quantity(
                path,
                part,
                axes.stream()
                        .map(axis -> new Axis(
                                axis.name(),
                                axis.labels().stream()
                                        .map(old -> label.apply(old.toString()))
                                        .toList()))
                        .toList(),
                values,
                widths);
    }

    Quantity at(String newPath) {
        return new Quantity(newPath, part, axes, values, widths);
    }

    /** The cells with this label, without that axis. */
    Quantity slice(int axis, Object label) {
        int[] cells = IntStream.range(0, values.length)
                .filter(cell -> labels(cell).get(axis).equals(label.toString()))
                .toArray();
        if (cells.length == 0) {
            throw new IllegalArgumentException(key() + " has no label " + label);
        }
        List<Axis> others = new ArrayList<>(axes);
        others.remove(axis);
        return new Quantity(path, part, others, pick(values, cells), widths.length == 0 ? widths : pick(widths, cells));
    }

    private static double[] pick(double[] values, int[] cells) {
        return Arrays.stream(cells).mapToDouble(cell -> values[cell]).toArray();
    }
}
