package org.svarkit.numerics.optimise;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;

/** Maximises a function of one number. */
public final class Peaks {
    private static final int GRID = 9;

    private Peaks() {}

    /** By a grid, and Brent's method around its best point, to about a thousandth. */
    public static double onInterval(DoubleUnaryOperator function, double least, double most) {
        double step = (most - least) / GRID;
        double[] values = IntStream.rangeClosed(0, GRID)
                .mapToDouble(i -> function.applyAsDouble(least + i * step))
                .toArray();
        double best = least
                + step
                        * IntStream.rangeClosed(0, GRID)
                                .reduce((top, i) -> values[i] > values[top] || Double.isNaN(values[top]) ? i : top)
                                .orElseThrow();
        double from = Math.max(least, best - step);
        double to = Math.min(most, best + step);
        return new BrentOptimizer(1e-8, 1e-3)
                .optimize(
                        new MaxEval(1000),
                        new UnivariateObjectiveFunction(function::applyAsDouble),
                        GoalType.MAXIMIZE,
                        new SearchInterval(from, to, Math.max(from, Math.min(to, best))))
                .getPoint();
    }
}
