package org.svarkit.common.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.excerpt.Alignment;

/** Turns an array over quarters or months into one over the years that it covers in full. */
final class AnnualValues {
    private AnnualValues() {}

    static LabelledArray of(LabelledArray array, TableSettings.Annual rule) {
        Axis axis = Alignment.last(array);
        List<Period> dates = Alignment.labels(axis).stream()
                .flatMap(label -> Period.parse(label).stream())
                .toList();
        int seasons = dates.size() == axis.size() && !dates.isEmpty()
                ? dates.get(0).frequency().seasons()
                : 1;
        if (seasons == 1) {
            throw new InputException("annual", "the array does not run over quarters or months. Remove the key.");
        }
        int[] ends = IntStream.range(seasons - 1, dates.size())
                .filter(t -> dates.get(t).season() == seasons - 1
                        && dates.get(t - seasons + 1).plus(seasons - 1).equals(dates.get(t)))
                .toArray();
        if (ends.length == 0) {
            throw new InputException(
                    "annual",
                    "the dates from " + axis.label(0) + " to " + axis.label(axis.size() - 1) + " hold no whole year.");
        }
        int terms = rule == TableSettings.Annual.LAST ? 1 : seasons;
        Function<IntToDoubleFunction, double[]> years =
                values -> Matrix.of(array.size() / axis.size(), ends.length, (path, year) -> {
                            int end = path * axis.size() + ends[year];
                            return IntStream.range(0, terms)
                                            .mapToDouble(back -> values.applyAsDouble(end - back))
                                            .sum()
                                    / (rule == TableSettings.Annual.MEAN ? terms : 1);
                        })
                        .toArray();
        Axis annual = new Axis(
                axis.name(),
                Arrays.stream(ends)
                        .mapToObj(t -> Integer.toString(dates.get(t).ordinal() / seasons))
                        .toList());
        return LabelledArray.adopt(
                        years.apply(array::value),
                        Alignment.withLast(array.axes(), annual).toArray(Axis[]::new))
                .withBands(array.bands().stream()
                        .map(band -> new Band(band.level(), years.apply(band::lower), years.apply(band::upper)))
                        .toList())
                .shownAs(array.display());
    }
}
