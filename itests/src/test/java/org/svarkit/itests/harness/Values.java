package org.svarkit.itests.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonElement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;

/** Numbers with named axes, which a test can bring into the shape of a reference. */
public final class Values {
    private final LabelledArray array;

    private Values(LabelledArray array) {
        this.array = array;
    }

    public static Values of(LabelledArray array) {
        return new Values(array);
    }

    public static Values of(double... numbers) {
        return of(LabelledArray.of(numbers, Axis.range("entry", 0, numbers.length - 1)));
    }

    /** The numbers of nested JSON lists, in reading order; null is NaN. */
    public static double[] flatten(JsonElement json) {
        if (json.isJsonArray()) {
            return json.getAsJsonArray().asList().stream()
                    .flatMapToDouble(item -> Arrays.stream(flatten(item)))
                    .toArray();
        }
        return new double[] {json.isJsonNull() ? Double.NaN : json.getAsDouble()};
    }

    /** The same numbers with the axes in this order; axes of length 1 may be left out. */
    public Values order(String... names) {
        List<Axis> axes = new ArrayList<>(Arrays.stream(names).map(this::axis).toList());
        array.axes().stream().filter(axis -> !axes.contains(axis)).toList().forEach(axis -> {
            assertEquals(1, axis.size(), "the order leaves out the axis " + axis.name());
            axes.add(axis);
        });
        return onto(axes);
    }

    /** Only these labels of one axis, in this order. */
    public Values pick(String name, Object... labels) {
        Axis picked = axis(name);
        return onto(array.axes().stream()
                .map(axis -> axis.equals(picked) ? new Axis(name, List.of(labels)) : axis)
                .toList());
    }

    public Values map(DoubleUnaryOperator function) {
        return of(array.withValues(Arrays.stream(array.toArray()).map(function).toArray()));
    }

    public Values times(double factor) {
        return map(value -> factor * value);
    }

    /** Two tables side by side: for each label of the first axis, this one's numbers and then the other's. */
    public Values beside(Values other) {
        Axis rows = array.axes().get(0);
        int left = array.size() / rows.size();
        int right = other.array.size() / rows.size();
        return of(LabelledArray.of(
                Matrix.of(
                        rows.size(),
                        left + right,
                        (i, j) -> j < left ? array.value(i * left + j) : other.array.value(i * right + j - left)),
                rows,
                Axis.range("column", 0, left + right - 1)));
    }

    public double[] toArray() {
        return array.toArray();
    }

    private Axis axis(String name) {
        return array.axes()
                .get(Names.indexOf(
                        "", "axis", name, array.axes().stream().map(Axis::name).toList()));
    }

    private Values onto(List<Axis> axes) {
        List<String> names = axes.stream().map(Axis::name).toList();
        LabelledArray shape = LabelledArray.of(
                new double[axes.stream().mapToInt(Axis::size).reduce(1, Math::multiplyExact)],
                axes.toArray(Axis[]::new));
        return of(shape.withValues(IntStream.range(0, shape.size())
                .mapToDouble(cell -> {
                    List<String> labels = shape.labels(cell);
                    return array.get(array.axes().stream()
                            .map(axis -> labels.get(names.indexOf(axis.name())))
                            .toArray());
                })
                .toArray()));
    }
}
