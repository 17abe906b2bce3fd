package org.svarkit.factors.outputs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.factors.panel.Gaps;
import org.svarkit.factors.panel.SpectralDensity;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The number of dynamic factors by Hallin and Liška (2007). The penalty is c/√min(n, S², √(T/S)) for each factor, and c
 * comes from the second range in which subpanels of n series all agree; in the first they all take the most allowed.
 */
public record HallinLiska(
        @Option(value = "Penalises the log of the variance left, or that variance itself.", byDefault = "ic")
        Form form,

        @Option(value = "S, the last lag of Bartlett's window. Default: 0.75√T.", min = 1, max = 1000)
        Optional<Integer> width,

        @Option(
                value = "The nested random subpanels, from half of the series to all.",
                byDefault = "6",
                min = 2,
                max = 100)
        int subpanels) {
    private static final int GRID = 600;
    private static final double STEP = 0.005;

    /** A range of c has at least this many points; a shorter one is chance. */
    private static final int SHORTEST_RANGE = 4;

    public enum Form {
        IC,
        PCP
    }

    Findings count(StandardisedPanel panel, int max, RunContext context) {
        int size = panel.size();
        int dates = panel.dates().size();
        if (size / 2 <= max) {
            throw new InputException(
                    "hallin_liska",
                    "half of the " + size + " series must be more than the " + max + " factors tried. Lower 'max'.");
        }
        List<Integer> order = new ArrayList<>(IntStream.range(0, size).boxed().toList());
        Collections.shuffle(order, new Random(context.random().nextLong()));
        Matrix values = Stacks.columns(
                Algebra.centred(Matrix.ofRows(Gaps.filled(panel.rows(), size, max))),
                order.stream().mapToInt(i -> i).toArray());
        SpectralDensity density = new SpectralDensity(values, width.orElse((int) (0.75 * Math.sqrt(dates))));
        double[][] chosen = new double[subpanels][];
        context.inParallel(
                subpanels,
                part -> chosen[part] = choices(density, size - part * (size - size / 2) / (subpanels - 1), dates, max));
        int start = IntStream.rangeClosed(0, GRID - SHORTEST_RANGE)
                .filter(first -> chosen[0][first] < max
                        && Arrays.stream(chosen)
                                        .flatMapToDouble(path -> Arrays.stream(path, first, first + SHORTEST_RANGE))
                                        .distinct()
                                        .count()
                                == 1)
                .findFirst()
                .orElseThrow(() -> new NoSolutionException("The subpanels agree on no number of factors below " + max
                        + ". Raise 'max', or change 'width'."));
        Matrix paths = Matrix.ofRows(chosen);
        return Findings.EMPTY
                .with("dynamic_factors", (long) chosen[0][start])
                .with("penalty_constant", STEP * (start + 1))
                .with("width", density.width())
                .with(
                        "choices",
                        LabelledArray.of(
                                        Matrix.of(
                                                2,
                                                GRID,
                                                (line, c) -> line == 0
                                                        ? chosen[0][c]
                                                        : Subspaces.length(Algebra.centred(Stacks.columns(paths, c))
                                                                        .toArray())
                                                                / Math.sqrt(subpanels)),
                                        new Axis("quantity", List.of("factors", "spread over subpanels")),
                                        new Axis(
                                                "penalty constant, in thousandths",
                                                IntStream.rangeClosed(1, GRID)
                                                        .mapToObj(c -> (int) Math.round(1000 * STEP * c))
                                                        .toList()))
                                .shownAs(Chart.COMPARED_LINES, "Dynamic factors chosen, by the size of the penalty"));
    }

    /** The number that each c of the grid chooses for the first {@code series} series. */
    private double[] choices(SpectralDensity density, int series, int dates, int max) {
        double[] left = new double[max + 1];
        left[0] = density.total(series) / series;
        for (int j = 0; j <= density.width(); j++) {
            double[] values = density.at(j, series, max).values();
            for (int k = 0; k < max; k++) {
                left[k + 1] -= density.weight(j) * values[k] / series;
            }
        }
        Paths.cumulate(left, 0, left.length);
        double[] fits = Arrays.stream(left)
                .map(variance -> form == Form.IC ? Math.log(Math.max(variance, 1e-12 * left[0])) : variance / left[0])
                .toArray();
        int window = density.width();
        double penalty =
                STEP / Math.sqrt(Math.min(series, Math.min(window * window, Math.sqrt((double) dates / window))));
        return IntStream.rangeClosed(1, GRID)
                .mapToDouble(c -> IntStream.rangeClosed(0, max)
                        .boxed()
                        .min(Comparator.comparingDouble(k -> fits[k] + k * c * penalty))
                        .orElseThrow())
                .toArray();
    }
}
