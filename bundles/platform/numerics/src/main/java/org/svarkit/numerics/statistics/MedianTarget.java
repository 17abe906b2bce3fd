package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Names;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Option;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;

/** Fry and Pagan's (2005, section 5.2.1) median target: the draw that minimises Σ ((θ − median) / sd)². */
final class MedianTarget {
    private static final int CELLS_AT_ONCE = 4;
    private static final List<String> RESPONSE_AXES = List.of("variable", "shock", "horizon");

    /** A standard deviation this far below the largest of the same variable is the rounding of a restricted zero. */
    private static final double NO_DISPERSION = 1e-9;

    public record Options(
            @Option(
                    value =
                            "The last horizon compared; 0 gives Fry and Pagan's choice of impacts alone. Default: all that are reported.",
                    min = 0)
            Optional<Integer> horizon,

            @Option(value = "The variables compared; all if empty.", byDefault = "[]")
            List<String> variables,

            @Option(value = "The shocks compared; all if empty.", byDefault = "[]", refers = Option.Refers.SHOCK)
            List<String> shocks) {}

    private MedianTarget() {}

    /** The first array of responses; else the impact, or whatever comes first. */
    static FittedAnalysis.Statistic compared(List<FittedAnalysis.Statistic> statistics) {
        return statistics.stream()
                .filter(statistic -> statistic.estimate().axes().stream()
                        .map(Axis::name)
                        .toList()
                        .equals(RESPONSE_AXES))
                .findFirst()
                .orElse(statistics.get(0));
    }

    static int nearest(Draws draws, FittedAnalysis.Statistic statistic, double[] medians, Options options) {
        double[] variances = new double[medians.length];
        forEachCell(draws, statistic, (values, cell) -> variances[cell] = squaresAroundMean(values, medians[cell]));
        boolean[] compared = new boolean[medians.length];
        Arrays.stream(cells(statistic.estimate(), variances, options)).forEach(cell -> compared[cell] = true);
        double[] distances = new double[draws.count()];
        forEachCell(draws, statistic, (values, cell) -> {
            if (compared[cell]) {
                addDistances(distances, values, medians[cell], 1 / variances[cell]);
            }
        });
        return IntStream.range(0, distances.length)
                .reduce(0, (best, draw) -> distances[draw] < distances[best] ? draw : best);
    }

    /** Draws are stored cell by cell, so this is far faster than reading their rows. */
    private static void forEachCell(Draws draws, FittedAnalysis.Statistic statistic, ObjIntConsumer<double[]> reader) {
        int size = statistic.estimate().size();
        double[][] storage = new double[Math.min(CELLS_AT_ONCE, size)][draws.count()];
        for (int first = 0; first < size; first += CELLS_AT_ONCE) {
            Cancellation.count((long) CELLS_AT_ONCE * draws.count());
            double[][] group = Arrays.copyOf(storage, Math.min(CELLS_AT_ONCE, size - first));
            draws.copyCells(statistic.offset() + first, group);
            for (int j = 0; j < group.length; j++) {
                reader.accept(group[j], first + j);
            }
        }
    }

    private static double squaresAroundMean(double[] values, double median) {
        double sum = 0;
        double squares = 0;
        for (double value : values) {
            sum += value - median;
            squares += (value - median) * (value - median);
        }
        return squares - sum * sum / values.length;
    }

    private static void addDistances(double[] distances, double[] values, double median, double weight) {
        for (int draw = 0; draw < distances.length; draw++) {
            distances[draw] += (values[draw] - median) * (values[draw] - median) * weight;
        }
    }

    private static int[] cells(LabelledArray array, double[] variances, Options options) {
        int perVariable = array.size() / array.axes().get(0).size();
        double[] largest = new double[array.axes().get(0).size()];
        for (int cell = 0; cell < variances.length; cell++) {
            largest[cell / perVariable] = Double.isFinite(variances[cell])
                    ? Math.max(largest[cell / perVariable], variances[cell])
                    : largest[cell / perVariable];
        }
        IntStream cells = IntStream.range(0, array.size())
                .filter(cell -> Double.isFinite(variances[cell])
                        && variances[cell] > NO_DISPERSION * NO_DISPERSION * largest[cell / perVariable]);
        for (int place = 0; place < array.axes().size(); place++) {
            int axis = place;
            Set<Integer> chosen = chosen(array.axes().get(axis), options);
            cells = cells.filter(cell -> chosen.contains(array.positions(cell)[axis]));
        }
        return cells.toArray();
    }

    private static Set<Integer> chosen(Axis axis, Options options) {
        List<String> names = axis.name().equals("variable")
                ? options.variables()
                : axis.name().equals("shock") ? options.shocks() : List.of();
        int last = axis.name().equals("horizon") ? options.horizon().orElse(axis.size()) : axis.size();
        List<String> labels = axis.labels().stream().map(Object::toString).toList();
        return names.isEmpty()
                ? IntStream.range(0, axis.size())
                        .filter(place -> place <= last)
                        .boxed()
                        .collect(Collectors.toSet())
                : names.stream()
                        .map(name -> Names.indexOf("median_target", axis.name(), name, labels))
                        .collect(Collectors.toSet());
    }
}
