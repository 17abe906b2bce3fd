package org.svarkit.numerics.dynamics;

import static org.svarkit.numerics.lanes.LaneRecursion.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.lanes.LaneRecursion;

/** Paths of a linear model, y_t = A_1 y_(t-1) + … + A_p y_(t-p) + e_t, for several inputs e at once. */
public final class Paths {
    /** Fresh memory for the paths of each draw would push the draws' other data out of the cache. */
    private static final ThreadLocal<double[]> SCRATCH = ThreadLocal.withInitial(() -> new double[1 << 13]);

    private Paths() {}

    /**
     * The structural responses Θ_h = Φ_h · impact (Kilian and Lütkepohl 2017, section 4.1).
     *
     * @param slopes [A_1 … A_p]
     * @param impact [variable, shock]; the identity gives the reduced-form responses Φ_h
     * @return [variable][shock][horizon 0 to H], flat
     */
    public static double[] responses(Matrix slopes, Matrix impact, int horizon) {
        int size = impact.rows();
        int shocks = impact.columns();
        int steps = horizon + 1;
        LaneRecursion recursion = new LaneRecursion(slopes, steps);
        double[] responses = new double[Math.multiplyExact(size * shocks, steps)];
        for (int first = 0; first < shocks; first += LANES) {
            int lanes = Math.min(LANES, shocks - first);
            double[] paths = zeros(Math.multiplyExact(steps, size * LANES));
            for (int i = 0; i < size; i++) {
                for (int lane = 0; lane < lanes; lane++) {
                    paths[i * LANES + lane] = impact.get(i, first + lane);
                }
            }
            recursion.run(paths, 1, steps, lanes);
            for (int i = 0; i < size; i++) {
                for (int lane = 0; lane < lanes; lane++) {
                    copyPath(
                            paths,
                            i * LANES + lane,
                            size * LANES,
                            responses,
                            (i * shocks + first + lane) * steps,
                            steps);
                }
            }
        }
        return responses;
    }

    /** At least so many zeros, until this thread's next call. */
    private static double[] zeros(int length) {
        double[] scratch = SCRATCH.get();
        if (length > scratch.length) {
            return new double[length];
        }
        Arrays.fill(scratch, 0, length, 0);
        return scratch;
    }

    private static void copyPath(double[] paths, int from, int stride, double[] target, int to, int steps) {
        for (int t = 0; t < steps; t++) {
            target[to + t] = paths[from + t * stride];
        }
    }

    /**
     * One path for each input.
     *
     * @param inputs each [date, variable]: the initial values in the first rows, then e_t
     * @return each [date, variable], without the initial rows
     */
    public static List<Matrix> of(Matrix slopes, int initialRows, List<Matrix> inputs) {
        int size = slopes.rows();
        List<Matrix> results = new ArrayList<>();
        run(slopes, initialRows, inputs, (paths, input) -> {
            int dates = inputs.get(input).rows() - initialRows;
            double[] values = new double[dates * size];
            copyPath(paths, initialRows * size * LANES + input % LANES, LANES, values, 0, values.length);
            results.add(Matrix.adopt(dates, size, values));
        });
        return results;
    }

    /** The paths of {@link #of} as [variable][input][date], flat. */
    public static double[] byVariable(Matrix slopes, int initialRows, List<Matrix> inputs) {
        int size = slopes.rows();
        int dates = inputs.get(0).rows() - initialRows;
        double[] values = new double[Math.multiplyExact(size * inputs.size(), dates)];
        run(slopes, initialRows, inputs, (paths, input) -> {
            for (int i = 0; i < size; i++) {
                copyPath(
                        paths,
                        (initialRows * size + i) * LANES + input % LANES,
                        size * LANES,
                        values,
                        (i * inputs.size() + input) * dates,
                        dates);
            }
        });
        return values;
    }

    /** @param reader takes the lanes that hold an input's path, with the input's number */
    private static void run(Matrix slopes, int initialRows, List<Matrix> inputs, ObjIntConsumer<double[]> reader) {
        LaneRecursion recursion =
                new LaneRecursion(slopes, inputs.isEmpty() ? 0 : inputs.get(0).rows());
        for (int first = 0; first < inputs.size(); first += LANES) {
            int lanes = Math.min(LANES, inputs.size() - first);
            int dates = inputs.get(first).rows();
            double[] paths = zeros(Math.multiplyExact(dates, slopes.rows() * LANES));
            for (int lane = 0; lane < lanes; lane++) {
                spread(inputs.get(first + lane).toArray(), paths, lane);
            }
            recursion.run(paths, initialRows, dates, lanes);
            for (int lane = 0; lane < lanes; lane++) {
                reader.accept(paths, first + lane);
            }
        }
    }

    private static void spread(double[] input, double[] paths, int lane) {
        for (int cell = 0; cell < input.length; cell++) {
            paths[cell * LANES + lane] = input[cell];
        }
    }

    /** The path that follows from initial values [row, variable] and inputs e_t [date, variable]. */
    public static Matrix after(Matrix slopes, Matrix initial, Matrix inputs) {
        int rows = initial.rows();
        Matrix both = Matrix.of(
                rows + inputs.rows(),
                inputs.columns(),
                (t, i) -> t < rows ? initial.get(t, i) : inputs.get(t - rows, i));
        return of(slopes, rows, List.of(both)).get(0);
    }

    /** Replaces the {@code length} values from {@code offset} on by their running sums. */
    public static void cumulate(double[] values, int offset, int length) {
        for (int t = offset + 1; t < offset + length; t++) {
            values[t] += values[t - 1];
        }
    }
}
