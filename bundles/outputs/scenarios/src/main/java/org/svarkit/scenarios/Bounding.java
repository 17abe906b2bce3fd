package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;

/**
 * Turns bounds on a variable or a derived series into bounds on a weighted sum of the model's values. That is exact for a nonlinear
 * formula if it is a monotone function of one such sum, as a level is of its logarithm.
 *
 * @param origin [step, variable]: the forecast without shocks
 * @param sums that of each nonlinear series and step, which is the same in all draws
 */
record Bounding(ScenarioSeries quantities, Matrix origin, Sums sums) {
    private static final double STEP = 1e-5;

    /** Weights on all values, by series and step. */
    record Sums(Map<List<Object>, double[]> known) {
        Sums() {
            this(new ConcurrentHashMap<>());
        }
    }

    /** @param atOrigin the series' value there */
    PathCondition of(String key, String name, int step, double atOrigin, double lower, double upper) {
        List<DerivedSeries.Weight> terms = quantities.weights(name).orElse(null);
        if (terms != null) {
            return linear(terms, step, lower - atOrigin, upper - atOrigin);
        }
        double[] weights =
                sums.known().computeIfAbsent(List.of(name, step, origin.rows()), absent -> sum(key, name, step));
        int[] cells = IntStream.range(0, weights.length)
                .filter(cell -> weights[cell] != 0)
                .toArray();
        double least = distance(key, name, step, weights, lower);
        return new PathCondition(
                cells,
                Arrays.stream(cells).mapToDouble(cell -> weights[cell]).toArray(),
                least,
                lower == upper ? least : distance(key, name, step, weights, upper),
                false);
    }

    private PathCondition linear(List<DerivedSeries.Weight> terms, int step, double lower, double upper) {
        int[] cells = new int[terms.size()];
        double[] weights = new double[terms.size()];
        int count = 0;
        for (DerivedSeries.Weight term : terms) {
            if (term.lag() <= step && term.weight() != 0) {
                cells[count] = (step - term.lag()) * origin.columns()
                        + quantities.variables().indexOf(term.series());
                weights[count++] = term.weight();
            }
        }
        return new PathCondition(Arrays.copyOf(cells, count), Arrays.copyOf(weights, count), lower, upper, false);
    }

    /** How far the sum must move, whose weights have length 1, for the series to take this value. */
    private double distance(String key, String name, int step, double[] weights, double value) {
        if (Double.isInfinite(value)) {
            return value;
        }
        return Roots.near(0, distance -> {
                    double[] moved = origin.toArray();
                    Dense.add(moved, distance, weights, 0, moved.length);
                    return at(name, step, moved) - value;
                })
                .orElseThrow(() -> new InputException(
                        key,
                        "no values of the model's variables make '" + name + "' " + value + " at step " + (step + 1)
                                + ". Check the number and its units."));
    }

    /** A function of one sum has the same direction of steepest ascent everywhere. */
    private double[] sum(String key, String name, int step) {
        double[] here = origin.toArray();
        double[] elsewhere = IntStream.range(0, here.length)
                .mapToDouble(cell -> here[cell] + 0.01 * (Math.abs(here[cell]) + 1e-3) * Math.sin(cell + 1.0))
                .toArray();
        double[] weights = ascent(name, step, here);
        double[] others = ascent(name, step, elsewhere);
        if (IntStream.range(0, weights.length).anyMatch(cell -> !(Math.abs(weights[cell] - others[cell]) < 1e-6))) {
            throw new InputException(
                    key,
                    "'" + name
                            + "' is no function of one weighted sum of the model's values, so no shocks can hold it to a number exactly."
                            + " Use a linear formula, such as a difference of logs, or aim at it with tilted-forecast.");
        }
        return weights;
    }

    private double[] ascent(String name, int step, double[] point) {
        double[] slopes = new double[point.length];
        for (int variable : quantities.inputs(name)) {
            for (int cell = variable; cell < (step + 1) * origin.columns(); cell += origin.columns()) {
                double small = STEP * (Math.abs(point[cell]) + 1e-2);
                double[] up = point.clone();
                double[] down = point.clone();
                up[cell] += small;
                down[cell] -= small;
                slopes[cell] = (at(name, step, up) - at(name, step, down)) / small;
            }
        }
        double length = Subspaces.length(slopes);
        return Arrays.stream(slopes).map(slope -> slope / length).toArray();
    }

    private double at(String name, int step, double[] values) {
        return quantities.level(name, Matrix.adopt(origin.rows(), origin.columns(), values))[step];
    }
}
