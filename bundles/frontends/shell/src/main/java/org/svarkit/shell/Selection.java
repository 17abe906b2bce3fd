package org.svarkit.shell;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/** The part of an array that the words ARRAY LABEL… pick: one label for each leading axis, or {@code all}. */
record Selection(LabelledArray array) {

    static Selection of(Results results, List<String> words) {
        LabelledArray whole = results.array(path(results, words.get(0)));
        List<String> labels = words.subList(1, words.size());
        if (labels.size() > whole.axes().size()) {
            throw new InputException("the array has only the axes " + whole + ".");
        }
        Axis[] axes = whole.axes().toArray(Axis[]::new);
        for (int i = 0; i < labels.size(); i++) {
            if (!labels.get(i).equals("all") || axes[i].labels().contains("all")) {
                axes[i] = new Axis(axes[i].name(), List.of(axes[i].labels().get(axes[i].indexOf(labels.get(i)))));
            }
        }
        int[] cells = IntStream.range(0, whole.size())
                .filter(cell -> {
                    List<String> at = whole.labels(cell);
                    return IntStream.range(0, labels.size())
                            .allMatch(
                                    i -> axes[i].size() > 1 || axes[i].label(0).equals(at.get(i)));
                })
                .toArray();
        return new Selection(part(whole, cells, axes));
    }

    /** The array on some of its labels, in their order. */
    LabelledArray on(List<Axis> axes) {
        if (axes.equals(array.axes())) {
            return array;
        }
        int[] cells = {0};
        for (int i = 0; i < axes.size(); i++) {
            Axis own = array.axes().get(i);
            int[] positions = axes.get(i).labels().stream()
                    .mapToInt(own.labels()::indexOf)
                    .toArray();
            cells = Arrays.stream(cells)
                    .flatMap(outer -> Arrays.stream(positions).map(inner -> outer * own.size() + inner))
                    .toArray();
        }
        return part(array, cells, axes.toArray(Axis[]::new));
    }

    private static LabelledArray part(LabelledArray whole, int[] cells, Axis[] axes) {
        return LabelledArray.of(pick(cells, whole::value), axes)
                .withBands(whole.bands().stream()
                        .map(band -> new Band(band.level(), pick(cells, band::lower), pick(cells, band::upper)))
                        .toList());
    }

    /** An array goes by its path, by an output's name, or by its key under a step: "responses", "impact". */
    static String path(Results results, String name) {
        Set<String> paths = results.findings().arrays().keySet();
        return Stream.of("outputs/" + name + "/estimate", "outputs/" + name, "identification/" + name, "model/" + name)
                .filter(paths::contains)
                .findFirst()
                .orElse(name);
    }

    /** A single path is turned to run down the page, with its bands beside it. */
    LabelledArray table() {
        Axis last = array.axes().get(array.axes().size() - 1);
        if (array.size() != last.size()) {
            return array;
        }
        Map<String, IntToDoubleFunction> columns = new LinkedHashMap<>(Map.of("value", array::value));
        for (Band band : array.bands()) {
            columns.put("lower " + band.level(), band::lower);
            columns.put("upper " + band.level(), band::upper);
        }
        List<IntToDoubleFunction> values = List.copyOf(columns.values());
        return LabelledArray.of(
                Matrix.of(
                        last.size(),
                        values.size(),
                        (row, column) -> values.get(column).applyAsDouble(row)),
                last,
                new Axis("column", List.copyOf(columns.keySet())));
    }

    private static double[] pick(int[] cells, IntToDoubleFunction values) {
        return Arrays.stream(cells).mapToDouble(values).toArray();
    }
}
