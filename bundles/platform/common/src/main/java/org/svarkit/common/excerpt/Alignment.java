package org.svarkit.common.excerpt;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.text.Wording;

/** Lays an array out on other axes, matching axes by name and cells by label. This selects, orders, transposes and pads. */
public final class Alignment {
    private Alignment() {}

    public static LabelledArray onto(LabelledArray array, List<Axis> axes) {
        return onto(array, axes, Map.of());
    }

    /**
     * A cell that the array lacks is missing; along an axis that it lacks, it is repeated.
     *
     * @param fixed the one label to take on some of the array's axes
     */
    public static LabelledArray onto(LabelledArray array, List<Axis> axes, Map<String, Object> fixed) {
        if (array.axes().equals(axes) && fixed.isEmpty()) {
            return array;
        }
        List<String> names = array.axes().stream().map(Axis::name).toList();
        fixed.keySet().forEach(name -> Names.indexOf("select", "axis", name, names));
        int[][] offsets = axes.stream().map(axis -> new int[axis.size()]).toArray(int[][]::new);
        boolean[] matched = new boolean[axes.size()];
        int origin = 0;
        int stride = 1;
        for (int i = names.size() - 1; i >= 0; i--) {
            Axis own = array.axes().get(i);
            int target = axes.size() - 1;
            while (target >= 0 && (matched[target] || !isSame(own, axes.get(target)))) {
                target--;
            }
            Object label = fixed.get(own.name());
            if (label != null) {
                origin += stride * Names.indexOf("select." + own.name(), own.name(), label.toString(), labels(own));
            } else if (target >= 0) {
                matched[target] = true;
                offsets[target] = offsets(own, axes.get(target), stride);
            } else if (own.size() > 1) {
                throw new InputException(
                        "select",
                        "choose one label of the axis '" + own.name() + "': " + Names.list(labels(own)) + ".");
            }
            stride *= own.size();
        }
        int[] cells = {origin};
        for (int[] along : offsets) {
            cells = Arrays.stream(cells)
                    .flatMap(outer -> Arrays.stream(along).map(inner -> outer < 0 || inner < 0 ? -1 : outer + inner))
                    .toArray();
        }
        int[] sources = cells;
        return LabelledArray.adopt(pick(array::value, sources), axes.toArray(Axis[]::new))
                .withBands(array.bands().stream()
                        .map(band -> new Band(band.level(), pick(band::lower, sources), pick(band::upper, sources)))
                        .toList())
                .shownAs(array.display());
    }

    /** The first array, with the second's values where it has none. */
    public static LabelledArray filled(LabelledArray first, LabelledArray second) {
        double[] values = first.toArray();
        Arrays.setAll(values, cell -> Double.isNaN(values[cell]) ? second.value(cell) : values[cell]);
        return first.withValues(values).withBands(first.bands());
    }

    public static List<String> labels(Axis axis) {
        return axis.labels().stream().map(Object::toString).toList();
    }

    public static Axis last(LabelledArray array) {
        return array.axes().get(array.axes().size() - 1);
    }

    public static List<Axis> withLast(List<Axis> axes, Axis last) {
        return Stream.concat(axes.stream().limit(axes.size() - 1), Stream.of(last))
                .toList();
    }

    private static boolean isSame(Axis first, Axis second) {
        return first.name().equals(second.name()) || (Wording.isOfSeries(first) && Wording.isOfSeries(second));
    }

    private static int[] offsets(Axis own, Axis target, int stride) {
        if (own.equals(target)) {
            return IntStream.range(0, own.size()).map(k -> k * stride).toArray();
        }
        Map<String, Integer> places = new HashMap<>();
        for (int k = 0; k < own.size(); k++) {
            places.putIfAbsent(own.label(k), k * stride);
        }
        return labels(target).stream()
                .mapToInt(label -> places.getOrDefault(label, -1))
                .toArray();
    }

    private static double[] pick(IntToDoubleFunction values, int[] cells) {
        double[] picked = new double[cells.length];
        for (int k = 0; k < cells.length; k++) {
            picked[k] = cells[k] < 0 ? Double.NaN : values.applyAsDouble(cells[k]);
        }
        return picked;
    }
}
