package org.svarkit.shell;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/** Runs side by side, by name. */
record RunComparison(Map<String, Results> runs) {

    /** Each later run against the first. */
    String overview() {
        List<String> names = List.copyOf(runs.keySet());
        List<Results> all = List.copyOf(runs.values());
        return IntStream.range(1, all.size())
                .mapToObj(i -> (all.size() == 2 ? "" : names.get(0) + " against " + names.get(i) + ":\n")
                        + overview(all.get(0), all.get(i)))
                .collect(Collectors.joining("\n"));
    }

    /** The steps that differ, and the largest difference in each array that the runs share. */
    private static String overview(Results first, Results second) {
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
        if (!first.provenance().plugins().equals(second.provenance().plugins())) {
            text.append("plugins: " + first.provenance().plugins() + "\n  against "
                    + second.provenance().plugins() + "\n");
        }
        Map<String, LabelledArray> others = second.findings().arrays();
        first.findings()
                .arrays()
                .forEach((path, array) -> text.append(
                        String.format(Locale.ROOT, "%-56s %s%n", path, difference(array, others.get(path)))));
        return text.toString();
    }

    /** One array of each run, cut to the labels that all have, such as the shortest horizon. */
    Map<String, LabelledArray> aligned(List<String> selector) {
        Map<String, LabelledArray> arrays = new LinkedHashMap<>();
        runs.forEach((name, results) -> {
            try {
                arrays.put(name, Selection.of(results, selector).array());
            } catch (InputException refusal) {
                throw runs.size() == 1 ? refusal : new InputException(name, refusal.getMessage());
            }
        });
        List<Axis> shared = new ArrayList<>(arrays.values().iterator().next().axes());
        for (LabelledArray array : arrays.values()) {
            for (int i = 0; i < shared.size() && runs.size() > 1; i++) {
                Set<?> own = array.axes().size() == shared.size()
                        ? Set.copyOf(array.axes().get(i).labels())
                        : Set.of();
                shared.set(
                        i,
                        new Axis(
                                shared.get(i).name(),
                                shared.get(i).labels().stream()
                                        .filter(own::contains)
                                        .toList()));
                if (shared.get(i).size() == 0) {
                    throw new InputException("the arrays share no "
                            + shared.get(i).name() + ": " + arrays + ". Pick labels that all have.");
                }
            }
        }
        arrays.replaceAll((name, array) -> new Selection(array).on(shared));
        return arrays;
    }

    /** A column for each run, then the ends of each one's widest band. Two runs get their difference too. */
    LabelledArray sideBySide(List<String> selector) {
        List<LabelledArray> arrays = List.copyOf(aligned(selector).values());
        List<String> names = arrays.size() == 2 ? List.of("first", "second") : List.copyOf(runs.keySet());
        Map<String, IntToDoubleFunction> columns = new LinkedHashMap<>();
        IntStream.range(0, names.size()).forEach(i -> columns.put(names.get(i), arrays.get(i)::value));
        if (arrays.size() == 2) {
            columns.put(
                    "difference",
                    cell -> arrays.get(1).value(cell) - arrays.get(0).value(cell));
        }
        IntStream.range(0, names.size())
                .forEach(i -> TextChart.widest(arrays.get(i)).ifPresent(band -> {
                    columns.put(names.get(i) + " lower " + band.level(), band::lower);
                    columns.put(names.get(i) + " upper " + band.level(), band::upper);
                }));
        List<IntToDoubleFunction> values = List.copyOf(columns.values());
        return LabelledArray.of(
                Matrix.of(
                                arrays.get(0).size(),
                                values.size(),
                                (cell, column) -> values.get(column).applyAsDouble(cell))
                        .toArray(),
                Stream.concat(arrays.get(0).axes().stream(), Stream.of(new Axis("run", List.copyOf(columns.keySet()))))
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
