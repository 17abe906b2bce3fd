package org.svarkit.dsge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.statistics.Quantiles;

/** Summarises one array over the samples of a simulation study. */
final class Replications {
    /** The quartiles of a normal distribution lie this many standard deviations apart. */
    private static final double NORMAL_INTERQUARTILE_RANGE = 1.349;

    private static final double BIN = 0.25;
    private static final int BINS_EACH_SIDE = 20;

    private Replications() {}

    /** @param known lines to draw beside the mean */
    static Findings accuracy(List<LabelledArray> estimates, double[] truth, Map<String, double[]> known) {
        LabelledArray shape = estimates.get(0);
        Matrix draws =
                Stacks.rows(estimates.stream().map(LabelledArray::toArray).toList(), shape.size());
        double[] means = Algebra.columnMeans(draws);
        Matrix errors = Matrix.of(draws.rows(), truth.length, (draw, cell) -> draws.get(draw, cell) - truth[cell]);
        Quantiles quantiles = new Quantiles(draws.rows(), 0.05, 0.95);
        Matrix ends = Stacks.rows(
                IntStream.range(0, truth.length)
                        .mapToObj(cell -> quantiles.of(draws.column(cell)))
                        .toList(),
                2);
        Map<String, double[]> lines = new LinkedHashMap<>(known);
        lines.put("mean", means);
        lines.put("5%", ends.column(0));
        lines.put("95%", ends.column(1));
        Axis[] axes = shape.axes().toArray(Axis[]::new);
        Findings findings = Findings.of(
                        "estimate",
                        compared(shape, "line", lines)
                                .shownAs(Chart.COMPARED_LINES, "Estimated responses against the true ones"))
                .with(
                        "bias",
                        LabelledArray.of(Algebra.columnMeans(errors), axes).shownAs(Chart.LINES, "Bias"))
                .with(
                        "root_mean_squared_error",
                        LabelledArray.of(
                                        IntStream.range(0, truth.length)
                                                .mapToDouble(cell ->
                                                        Subspaces.length(errors.column(cell)) / Math.sqrt(draws.rows()))
                                                .toArray(),
                                        axes)
                                .shownAs(Chart.LINES, "Root mean squared error"));
        Map<String, double[]> coverage = new LinkedHashMap<>();
        for (int k = 0; k < shape.bands().size(); k++) {
            int band = k;
            coverage.put(
                    Double.toString(shape.bands().get(k).level()),
                    Algebra.columnMeans(Matrix.of(
                            draws.rows(),
                            truth.length,
                            (draw, cell) -> covers(estimates.get(draw).bands().get(band), cell, truth[cell]) ? 1 : 0)));
        }
        return coverage.isEmpty()
                ? findings
                : findings.with(
                        "coverage",
                        compared(shape, "level", coverage)
                                .shownAs(Chart.COMPARED_LINES, "Share of bands that hold the true response"));
    }

    private static boolean covers(Band band, int cell, double value) {
        boolean above = value >= band.lower(cell);
        boolean below = value <= band.upper(cell);
        return band.lower(cell) > band.upper(cell) ? above || below : above && below;
    }

    /** [variable, shock, line, horizon]. */
    private static LabelledArray compared(LabelledArray shape, String axis, Map<String, double[]> lines) {
        int steps = shape.axes().get(2).size();
        Matrix[] parts = lines.values().stream()
                .map(line -> Matrix.rowMajor(line.length / steps, steps, line))
                .toArray(Matrix[]::new);
        return LabelledArray.of(
                Stacks.beside(parts).toArray(),
                shape.axes().get(0),
                shape.axes().get(1),
                new Axis(axis, List.copyOf(lines.keySet())),
                shape.axes().get(2));
    }

    /** Histograms about the median, in units of the interquartile range: ratios of estimates may have no moments. */
    static Findings densities(String path, List<LabelledArray> arrays) {
        LabelledArray shape = arrays.get(0);
        Quantiles quantiles = new Quantiles(arrays.size(), 0.05, 0.25, 0.5, 0.75, 0.95);
        double[] centres = IntStream.rangeClosed(-BINS_EACH_SIDE, BINS_EACH_SIDE)
                .mapToDouble(bin -> bin * BIN)
                .toArray();
        List<String> cells = new ArrayList<>();
        List<double[]> summaries = new ArrayList<>();
        List<double[]> curves = new ArrayList<>();
        for (int k = 0; k < shape.size(); k++) {
            int cell = k;
            double[] draws =
                    arrays.stream().mapToDouble(array -> array.value(cell)).toArray();
            double[] summary = quantiles.of(draws);
            double scale = (summary[3] - summary[1]) / NORMAL_INTERQUARTILE_RANGE;
            // An element that a restriction fixes has no density.
            if (scale > 1e-10 * Algebra.maxAbs(Stacks.column(shape.toArray()))) {
                cells.add(String.join(", ", shape.labels(cell)));
                summaries.add(summary);
                curves.add(Arrays.stream(centres)
                        .map(centre -> Arrays.stream(draws)
                                        .filter(draw -> Math.abs((draw - summary[2]) / scale - centre) < BIN / 2)
                                        .count()
                                / (BIN * draws.length))
                        .toArray());
                curves.add(Arrays.stream(centres)
                        .map(centre -> Math.exp(-centre * centre / 2) / Math.sqrt(2 * Math.PI))
                        .toArray());
            }
        }
        Axis elements = new Axis("element", cells);
        return Findings.of(
                        "quantiles",
                        LabelledArray.of(
                                        Stacks.rows(summaries, 5),
                                        elements,
                                        new Axis("quantile", List.of("5%", "25%", "50%", "75%", "95%")))
                                .shownAs(Chart.TABLE, "Quantiles of " + path))
                .with(
                        "histogram",
                        LabelledArray.of(
                                        Stacks.rows(curves, centres.length).toArray(),
                                        elements,
                                        new Axis("curve", List.of("simulated", "normal")),
                                        new Axis(
                                                "standardised value",
                                                Arrays.stream(centres)
                                                        .mapToObj(Double::toString)
                                                        .toList()))
                                .shownAs(Chart.COMPARED_LINES, "Density of " + path));
    }
}
