package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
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

    /** Enough for the precision of a bootstrap with as many draws. */
    private static final int FEWEST_SLOPES = 2000;

    /** Slopes times values that take a few seconds. */
    private static final int CHEAP_WORK = 50_000_000;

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
        return standardErrors(directions, directions, width, function, context);
    }

    /** How many slopes of a function with so many values to take, unless the user says. */
    public static int usualSlopes(int width) {
        return Math.max(FEWEST_SLOPES, CHEAP_WORK / Math.max(1, width));
    }

    /**
     * As the other, with at most {@code most} slopes. Where there are more directions, each slope is along the sum of several with random
     * signs. The variances stay unbiased, and a standard error has a relative error of at most 1/√(2·most) (Hutchinson 1989).
     */
    public static double[] standardErrors(
            int directions, int most, int width, UnaryOperator<double[]> function, RunContext context) {
        int count = Math.min(directions, most);
        double[] centre = count < directions ? function.apply(new double[directions]) : new double[0];
        double[][] squares = new double[TASKS][width];
        AtomicInteger done = new AtomicInteger();
        context.inParallel(TASKS, task -> {
            for (int direction = task; direction < count; direction += TASKS) {
                context.checkCancelled();
                double[] slope = count < directions
                        ? slopeOfSum(directions, direction, count, centre, function)
                        : slope(directions, direction, function);
                for (int cell = 0; cell < width; cell++) {
                    squares[task][cell] += slope[cell] * slope[cell];
                }
                synchronized (done) {
                    context.progress("derivatives", done.incrementAndGet(), count);
                }
            }
        });
        return IntStream.range(0, width)
                .mapToDouble(cell -> Math.sqrt(
                        Arrays.stream(squares).mapToDouble(part -> part[cell]).sum()))
                .toArray();
    }

    /** A forward difference is precise enough beside the error of the signs. They are fixed, so that results do not depend on the seed. */
    private static double[] slopeOfSum(
            int directions, int first, int stride, double[] centre, UnaryOperator<double[]> function) {
        RandomGenerator signs = new SplittableRandom(first);
        double step = STEP / Math.sqrt((double) directions / stride);
        double[] z = new double[directions];
        for (int direction = first; direction < directions; direction += stride) {
            z[direction] = signs.nextBoolean() ? step : -step;
        }
        double[] moved = function.apply(z);
        return IntStream.range(0, moved.length)
                .mapToDouble(cell -> (moved[cell] - centre[cell]) / step)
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
