package org.svarkit.engine.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** Puts the same array of all cells into one, with an axis {@code cell}. A cell lacks the labels that it does not have. */
public final class StackedCells {
    private static final Set<Chart> ALONG_A_LINE =
            Set.of(Chart.LINES, Chart.FAN, Chart.STACKED_SHARES, Chart.STACKED_BARS);
    private static final List<String> MEASURES = List.of("first", "largest", "largest at", "last");

    private StackedCells() {}

    /** @param cells the findings of each that has an answer, by its label */
    public static Findings of(Map<String, Findings> cells) {
        Map<String, Map<String, LabelledArray>> byPath = new LinkedHashMap<>();
        cells.forEach((label, findings) -> findings.group("outputs").arrays().forEach((path, array) -> {
            if (path.endsWith("/estimate") && array.size() > 0) {
                byPath.computeIfAbsent(path.substring(0, path.lastIndexOf('/')), name -> new LinkedHashMap<>())
                        .put(label, array);
            }
        }));
        Findings compared = Findings.EMPTY;
        for (Map.Entry<String, Map<String, LabelledArray>> named : byPath.entrySet()) {
            LabelledArray all = stacked(named.getValue());
            compared = compared.with(named.getKey() + "/estimate", all);
            if (all.display().chart() == Chart.COMPARED_LINES) {
                compared = compared.with(named.getKey() + "/table", table(all));
            }
        }
        return compared;
    }

    private static LabelledArray stacked(Map<String, LabelledArray> given) {
        LabelledArray first = given.values().iterator().next();
        Map<String, LabelledArray> arrays = new LinkedHashMap<>(given);
        arrays.values().removeIf(array -> !names(array).equals(names(first)));
        List<Axis> axes = new ArrayList<>(IntStream.range(0, first.axes().size())
                .mapToObj(i -> union(arrays.values().stream()
                        .map(array -> array.axes().get(i))
                        .toList()))
                .toList());
        int last = axes.size() - 1;
        int length = axes.get(last).size();
        List<Double> levels = arrays.values().stream()
                .flatMap(array -> array.bands().stream())
                .map(Band::level)
                .distinct()
                .toList();
        double[][] numbers = new double[1 + 2 * levels.size()]
                [axes.stream().mapToInt(Axis::size).reduce(arrays.size(), Math::multiplyExact)];
        Arrays.stream(numbers).forEach(row -> Arrays.fill(row, Double.NaN));
        int line = 0;
        for (LabelledArray array : arrays.values()) {
            int[] places = places(array, axes);
            for (int cell = 0; cell < places.length; cell++) {
                int target = (places[cell] / length * arrays.size() + line) * length + places[cell] % length;
                numbers[0][target] = array.value(cell);
                for (Band band : array.bands()) {
                    numbers[1 + 2 * levels.indexOf(band.level())][target] = band.lower(cell);
                    numbers[2 + 2 * levels.indexOf(band.level())][target] = band.upper(cell);
                }
            }
            line++;
        }
        axes.add(last, new Axis("cell", List.copyOf(arrays.keySet())));
        boolean sameTitle = arrays.values().stream()
                .allMatch(
                        array -> array.display().title().equals(first.display().title()));
        return LabelledArray.of(numbers[0], axes.toArray(Axis[]::new))
                .withBands(IntStream.range(0, levels.size())
                        .mapToObj(i -> new Band(levels.get(i), numbers[1 + 2 * i], numbers[2 + 2 * i]))
                        .toList())
                .shownAs(
                        ALONG_A_LINE.contains(first.display().chart()) ? Chart.COMPARED_LINES : Chart.TABLE,
                        sameTitle
                                ? first.display().title()
                                : "All cells; each has the units and bands of its own methods");
    }

    private static List<String> names(LabelledArray array) {
        return array.axes().stream().map(Axis::name).toList();
    }

    private static Axis union(List<Axis> axes) {
        List<?> labels =
                axes.stream().flatMap(axis -> axis.labels().stream()).distinct().toList();
        boolean isOrdered = axes.get(0).name().equals("date") || labels.stream().allMatch(Integer.class::isInstance);
        return new Axis(
                axes.get(0).name(),
                isOrdered
                        ? labels.stream()
                                .sorted(Comparator.<Object>comparingInt(
                                                label -> label instanceof Integer number ? number : 0)
                                        .thenComparing(Object::toString))
                                .toList()
                        : labels);
    }

    /** Where each cell of an array stands in one with more labels. */
    private static int[] places(LabelledArray array, List<Axis> axes) {
        int[] places = {0};
        for (int i = 0; i < axes.size(); i++) {
            Axis wider = axes.get(i);
            int[] own = array.axes().get(i).labels().stream()
                    .mapToInt(wider.labels()::indexOf)
                    .toArray();
            places = Arrays.stream(places)
                    .flatMap(place -> Arrays.stream(own).map(label -> place * wider.size() + label))
                    .toArray();
        }
        return places;
    }

    private static LabelledArray table(LabelledArray lines) {
        List<Axis> axes = new ArrayList<>(lines.axes());
        Axis along = axes.set(axes.size() - 1, new Axis("measure", MEASURES));
        double[] table = IntStream.range(0, lines.size() / along.size())
                .mapToObj(line -> measures(step -> lines.value(line * along.size() + step), along))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return LabelledArray.of(table, axes.toArray(Axis[]::new))
                .shownAs(Chart.TABLE, "Each line's first value, its largest in size, and its last");
    }

    private static double[] measures(IntToDoubleFunction line, Axis along) {
        int[] steps = IntStream.range(0, along.size())
                .filter(step -> !Double.isNaN(line.applyAsDouble(step)))
                .toArray();
        if (steps.length == 0) {
            return MEASURES.stream().mapToDouble(measure -> Double.NaN).toArray();
        }
        int peak = Arrays.stream(steps)
                .boxed()
                .max(Comparator.comparingDouble(step -> Math.abs(line.applyAsDouble(step))))
                .orElseThrow();
        return new double[] {
            line.applyAsDouble(steps[0]),
            line.applyAsDouble(peak),
            along.labels().get(peak) instanceof Integer number ? number : peak + 1,
            line.applyAsDouble(steps[steps.length - 1])
        };
    }
}
