package org.svarkit.numerics.simulation;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/** Draws from a nonlinear model's centred shocks, or from the standard normal if it keeps none. */
public final class ShockPool {
    private final Matrix centred;
    private final double[][] columns;

    /** The pool of this model's shock history. */
    public ShockPool(NonlinearModel model) {
        this.centred = Algebra.centred(model.shockHistory());
        this.columns =
                IntStream.range(0, centred.columns()).mapToObj(centred::column).toArray(double[][]::new);
    }

    /** The number of shocks, unidentified ones included. */
    public int count() {
        return columns.length;
    }

    /** Fills [step][shock][path], each shock from its own marginal (Kilian and Lütkepohl 2017, section 18.2.2). */
    public void fill(double[][][] shocks, RandomGenerator random) {
        for (double[][] step : shocks) {
            for (int k = 0; k < columns.length; k++) {
                if (centred.rows() == 0) {
                    Arrays.setAll(step[k], path -> random.nextGaussian());
                } else {
                    pick(columns[k], step[k], random);
                }
            }
        }
    }

    /** Each half of a random number picks a date. */
    private static void pick(double[] pool, double[] target, RandomGenerator random) {
        long dates = pool.length;
        for (int path = 0; path < target.length; path += 2) {
            long bits = random.nextLong();
            target[path] = pool[(int) ((bits >>> 32) * dates >>> 32)];
            target[Math.min(path + 1, target.length - 1)] = pool[(int) ((bits & 0xFFFF_FFFFL) * dates >>> 32)];
        }
    }

    /** [step, shock], in whole rows, which keeps any dependence among the shocks. */
    public Matrix rows(int steps, RandomGenerator random) {
        return centred.rows() == 0
                ? Matrix.of(steps, count(), (step, k) -> random.nextGaussian())
                : centred.selectRows(random.ints(steps, 0, centred.rows()).toArray());
    }

    /** An artificial sample from the model, which starts as its own does. */
    public static Sample replicate(NonlinearModel model, RandomGenerator random) {
        Sample sample = model.sample();
        Matrix path = model.simulate(
                sample, sample.initialRows() - 1, new ShockPool(model).rows(sample.fittedRows(), random), random);
        if (!(path.isFinite() && Algebra.maxAbs(path) < 1e6 * Algebra.maxAbs(sample.values()))) {
            throw new NoSolutionException("The model's artificial sample explodes.");
        }
        return sample.withValues(Stacks.above(sample.values().block(0, 0, sample.initialRows(), path.columns()), path));
    }
}
