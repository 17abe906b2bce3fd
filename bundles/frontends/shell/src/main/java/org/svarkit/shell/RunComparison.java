package org.svarkit.shell;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/** Two runs, side by side. */
record RunComparison(Results first, Results second) {

    /** The steps that differ, and the largest difference in each array that the runs share. */
    String overview() {
        StringBuilder text = new StringBuilder();
        Stream.concat(first.analysis().keys().keySet().stream(), second.analysis().keys().keySet().stream())
                .distinct()
                .filter(key ->
                        !first.analysis().get(key).equals(second.analysis().get(key)))
                .forEach(key -> text.append(key)
                        .append(": ")
                        .append(first.analysis().get(key).orElse("none"))
                        .append("\n  against ")
                        .append(second.analysis().get(key).orElse("none"))
                        .append('\n'));
        if (!first.provenance().bundles().equals(second.provenance().bundles())) {
            text.append("bundles: ")
                    .append(first.provenance().bundles())
                    .append("\n  against ")
                    .append(second.provenance().bundles())
                    .append('\n');
        }
        Map<String, LabelledArray> others = second.findings().arrays();
        first.findings()
                .arrays()
                .forEach((path, array) -> text.append(
                        String.format(Locale.ROOT, "%-56s %s%n", path, difference(array, others.get(path)))));
        return text.toString();
    }

    LabelledArray sideBySide(List<String> selector) {
        LabelledArray left = Selection.of(first, selector).array();
        LabelledArray right = Selection.of(second, selector).array();
        if (!left.axes().equals(right.axes())) {
            throw new InputException("the two arrays have different labels, " + left + " and " + right
                    + ". Pick labels that both have.");
        }
        Matrix values = Matrix.of(
                left.size(),
                3,
                (cell, column) ->
                        column == 0 ? left.value(cell) : right.value(cell) - (column == 2 ? left.value(cell) : 0));
        return LabelledArray.of(
                values.toArray(),
                Stream.concat(
                                left.axes().stream(),
                                Stream.of(new Axis("run", List.of("first", "second", "difference"))))
                        .toArray(Axis[]::new));
    }

    private static String difference(LabelledArray array, @Nullable LabelledArray other) {
        if (other == null || !other.axes().equals(array.axes())) {
            return other == null ? "only in the first" : "other labels";
        }
        if (Arrays.equals(array.toArray(), other.toArray())) {
            return "same values";
        }
        double largest = IntStream.range(0, array.size())
                .mapToDouble(cell -> Math.abs(array.value(cell) - other.value(cell)))
                .filter(gap -> !Double.isNaN(gap))
                .max()
                .orElse(Double.NaN);
        return String.format(Locale.ROOT, "differs by up to %.4g", largest);
    }
}
