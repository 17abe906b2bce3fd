package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;

/** Standard errors of smooth functions of an estimate, by central differences. */
public final class DeltaMethod {
    /** In standard errors: short enough for six digits, long enough for functions that are found by iteration. */
    private static final double STEP = 5e-4;

    /** Fixed, so that the order of summation does not depend on the threads. */
    private static final int TASKS = 16;

    private DeltaMethod() {}

    /** The change in each value of the function for one standard error along a direction. */
    public static double[] slope(Perturbation estimate, int direction, Function<LinearModel, double[]> function) {
        return slope(estimate.directions(), direction, z -> function.apply(estimate.at(z)));
    }

    private static double[] slope(int directions, int direction, UnaryOperator<double[]> function) {
        double[] forward = new double[directions];
        double[] backward = new double[forward.length];
        forward[direction] = STEP;
        backward[direction] = -STEP;
        double[] above = function.apply(forward);
        double[] below = function.apply(backward);
        return IntStream.range(0, above.length)
                .mapToDouble(cell -> (above[cell] - below[cell]) / (2 * STEP))
                .toArray();
    }

    /** The standard error of each of the function's {@code width} values. */
    public static double[] standardErrors(
            Perturbation estimate, int width, Function<LinearModel, double[]> function, RunContext context) {
        return standardErrors(estimate.directions(), width, z -> function.apply(estimate.at(z)), context);
    }

    /** The same for a function of this many independent standard normal numbers. */
    public static double[] standardErrors(
            int directions, int width, UnaryOperator<double[]> function, RunContext context) {
        double[][] squares = new double[TASKS][width];
        context.inParallel(TASKS, task -> {
            for (int direction = task; direction < directions; direction += TASKS) {
                context.checkCancelled();
                double[] slope = slope(directions, direction, function);
                for (int cell = 0; cell < width; cell++) {
                    squares[task][cell] += slope[cell] * slope[cell];
                }
            }
        });
        return IntStream.range(0, width)
                .mapToDouble(cell -> Math.sqrt(
                        Arrays.stream(squares).mapToDouble(part -> part[cell]).sum()))
                .toArray();
    }

    /** The array with a normal interval of each level around every cell. */
    public static LabelledArray withBands(LabelledArray estimate, double[] errors, List<Double> levels) {
        return estimate.withBands(levels.stream()
                .map(level -> {
                    double width = PValues.normalWidth(level);
                    double[] lower = new double[errors.length];
                    double[] upper = new double[errors.length];
                    Arrays.setAll(lower, cell -> estimate.value(cell) - width * errors[cell]);
                    Arrays.setAll(upper, cell -> estimate.value(cell) + width * errors[cell]);
                    return new Band(level, lower, upper);
                })
                .toList());
    }
}
