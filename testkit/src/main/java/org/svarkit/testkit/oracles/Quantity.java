package org.svarkit.testkit.oracles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.svarkit.api.result.Axis;

/**
 * The values of one array of the results, or one end or the width of one of its bands. A bare number has no axes.
 *
 * @param widths of the array's first band, or none
 */
public record Quantity(String path, String part, List<Axis> axes, double[] values, double[] widths) {

    /** Arrays that describe the draws or a search, and estimate nothing. */
    private static final Pattern OF_THE_DRAWS = Pattern.compile(
            "^inference/|median_target|chain/|/starts|/matching|monte_carlo_error|/(draws|rotations|iterations)$");

    /** Axes along which the numbers are of different kinds, such as a statistic and its p-value. */
    private static final Set<String> KINDS = Set.of("quantity", "statistic", "measure");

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
        return axis(name) >= 0;
    }

    /** Its position, or -1. */
    int axis(String name) {
        return axes.stream().map(Axis::name).toList().indexOf(name);
    }

    /** The largest finite value, without its sign. */
    public double size() {
        return Arrays.stream(values)
                .filter(Double::isFinite)
                .map(Math::abs)
                .max()
                .orElse(0);
    }

    boolean isEstimate() {
        return !OF_THE_DRAWS.matcher(path).find();
    }

    /** For each cell, the size of the numbers of its kind. That of a p-value is 1. */
    double[] sizes() {
        double[] sizes = new double[values.length];
        Arrays.fill(sizes, size());
        for (int axis = 0; axis < axes.size(); axis++) {
            if (KINDS.contains(axes.get(axis).name())) {
                Map<String, Double> byKind = new HashMap<>();
                int kinds = axis;
                Arrays.setAll(
                        sizes,
                        cell -> byKind.computeIfAbsent(
                                labels(cell).get(kinds),
                                kind -> slice(kinds, kind).size()));
            }
        }
        for (int cell : pValues()) {
            sizes[cell] = 1;
        }
        return sizes;
    }

    /** The cells that hold p-values. */
    int[] pValues() {
        if (path.matches(".*p_values?")) {
            return IntStream.range(0, values.length).toArray();
        }
        return IntStream.range(0, hasAxis("quantity") ? values.length : 0)
                .filter(cell ->
                        labels(cell).stream().anyMatch(label -> label.endsWith("p_value") || label.endsWith("_p")))
                .toArray();
    }

    String contrast(int cell, double one, double other) {
        return String.format(
                Locale.ROOT, "%.6g against %.6g%s", one, other, axes.isEmpty() ? "" : " at " + labels(cell));
    }

    /** One cell of arrays with the same layout. */
    static double[] across(List<Quantity> arrays, int cell) {
        return arrays.stream().mapToDouble(array -> array.values[cell]).toArray();
    }

    /** With the other's axes, and missing where this has no such labels. */
    Quantity laidOutAs(Quantity other) {
        int[] cells = other.cellsIn(this);
        return new Quantity(
                path, part, other.axes, pick(values, cells), widths.length == 0 ? widths : pick(widths, cells));
    }

    Quantity with(IntToDoubleFunction valueOfCell) {
        return new Quantity(
                path,
                part,
                axes,
                IntStream.range(0, values.length).mapToDouble(valueOfCell).toArray(),
                widths);
    }

    /** The value with these labels, one for each axis. */
    double get(Object... labels) {
        int cell = 0;
        for (int i = 0; i < axes.size(); i++) {
            cell = cell * axes.get(i).size() + axes.get(i).indexOf(labels[i]);
        }
        return values[cell];
    }

    /** The sum along an axis, without it. */
    Quantity summed(int axis) {
        List<Quantity> parts = axes.get(axis).labels().stream()
                .map(label -> slice(axis, label))
                .toList();
        return parts.get(0).with(cell -> Arrays.stream(across(parts, cell)).sum());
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
        return Arrays.stream(cells)
                .mapToDouble(cell -> cell < 0 ? Double.NaN : values[cell])
                .toArray();
    }
}
