package org.svarkit.numerics.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.numerics.lanes.RowKernels;
import org.svarkit.numerics.linear.Subspaces;

/**
 * Differences of conditional expectations in any nonlinear model (Kilian and Lütkepohl 2017, section 18.2.2). A treated
 * path and its baseline share all random numbers. Work is cut up and seeded by its position alone, so results do not
 * depend on threads.
 *
 * @param model what is simulated
 * @param history the actual data
 * @param steps the length of each path
 * @param frozen whether the regime or the coefficients stay those of the first step
 * @param cumulated the variables that are summed over the steps
 */
public record MonteCarlo(NonlinearModel model, Sample history, int steps, boolean frozen, int[] cumulated) {
    /** The paths that fill the vector lanes once. */
    public static final int FEWEST_PATHS = RowKernels.GROUP;

    /** A step's arrays then stay in the first-level cache. */
    private static final int LANES = 256;

    private static final int BLOCKS_IN_A_TASK = 64;

    /** What is done to the baseline's shocks. */
    @FunctionalInterface
    public interface Treatment {

        /**
         * The shocks of the treated paths, from those of the baseline.
         *
         * @param shocks [step][shock][path]; not to be changed, though the result may share its rows
         */
        double[][][] apply(double[][][] shocks);

        /** For each path a number with mean zero whose noise is taken out of the result, which makes it exact in a linear model. */
        default double[] control(double[][][] shocks) {
            return new double[shocks[0][0].length];
        }
    }

    /** Which moment of the variables is compared. */
    public enum Moment {
        /** The response of the conditional mean. */
        MEAN,
        /** The conditional variance, whose response is the profile of Gallant, Rossi and Tauchen (1993). */
        VARIANCE
    }

    /**
     * Both are [variable][treatment][step], flat.
     *
     * @param values the mean differences from the baseline
     * @param errors their Monte Carlo standard errors
     */
    public record Means(double[] values, double[] errors) {}

    /** The paths for each history that make this many in all. */
    public static int pathsFor(int total, Histories histories) {
        return Math.max(FEWEST_PATHS, (total - 1) / histories.origins().length + 1);
    }

    /**
     * The mean effect of each treatment, over these histories.
     *
     * @param paths for each history; rounded up to fill the vector lanes
     */
    public Means differences(
            Histories histories,
            List<? extends Treatment> treatments,
            Moment moment,
            int paths,
            long seed,
            RunContext context) {
        return differences(histories, index -> treatments, moment, paths, seed, context);
    }

    /**
     * As the other form, with treatments that depend on the history.
     *
     * @param treatments as many for each history, by its position in the set
     */
    public Means differences(
            Histories histories,
            IntFunction<List<? extends Treatment>> treatments,
            Moment moment,
            int paths,
            long seed,
            RunContext context) {
        int blocksEach = (paths - 1) / LANES + 1;
        int lanes = ((paths - 1) / blocksEach / RowKernels.GROUP + 1) * RowKernels.GROUP;
        int blocks = Math.multiplyExact(blocksEach, histories.origins().length);
        ShockPool pool = new ShockPool(model);
        Sums[] tasks = new Sums[(blocks - 1) / BLOCKS_IN_A_TASK + 1];
        // A single history is mostly one of many, which the caller counts.
        boolean reports = !context.isDraw() && (histories.origins().length > 1 || tasks.length > 2);
        AtomicInteger done = new AtomicInteger();
        context.inParallel(tasks.length, task -> {
            Worker worker = new Worker(this, pool, treatments.apply(0).size(), moment, lanes);
            for (int block = task * BLOCKS_IN_A_TASK;
                    block < Math.min(blocks, (task + 1) * BLOCKS_IN_A_TASK);
                    block++) {
                worker.add(
                        histories.origins()[block / blocksEach],
                        histories.regime(),
                        treatments.apply(block / blocksEach),
                        stream(seed, block));
                if (reports) {
                    context.progress("simulated paths", done.incrementAndGet(), blocks);
                }
            }
            tasks[task] = worker.sums();
        });
        double count = (double) blocks * lanes;
        double[] values = new double[tasks[0].totals().length];
        double[] variances = new double[values.length];
        for (Sums sums : tasks) {
            Lanes.add(1 / count, sums.totals(), values);
            Lanes.add(1 / (count * count), sums.variances(), variances);
        }
        return new Means(
                requireFinite(values), Arrays.stream(variances).map(Math::sqrt).toArray());
    }

    /** [variable, shock]: what a unit shock does at once, on average over these histories. */
    public Matrix impact(Histories histories, long seed, RunContext context) {
        return impact(histories, pathsFor(2000, histories), seed, context);
    }

    /**
     * The mean response at the first step, [variable, shock].
     *
     * @param paths for each history
     */
    public Matrix impact(Histories histories, int paths, long seed, RunContext context) {
        int count = model.shockHistory().columns();
        return Matrix.adopt(
                model.variables().size(),
                count,
                new MonteCarlo(model, history, 1, frozen, new int[0])
                        .differences(
                                histories,
                                IntStream.range(0, count)
                                        .mapToObj(k -> Impulse.of(k, count, 1, true))
                                        .toList(),
                                Moment.MEAN,
                                paths,
                                seed,
                                context)
                        .values());
    }

    /** Untreated paths from one history, as [variable and step][path]. */
    public double[][] paths(int origin, int paths, long seed, RunContext context) {
        int size = model.variables().size();
        double[][] all = new double[size * steps][paths];
        ShockPool pool = new ShockPool(model);
        context.inParallel((paths - 1) / LANES + 1, block -> {
            int lanes = Math.min(LANES, paths - block * LANES);
            double[][][] shocks = new double[steps][pool.count()][lanes];
            double[][][] values = new double[steps][size][lanes];
            RandomGenerator random = stream(seed, block);
            pool.fill(shocks, random);
            run(
                    model.simulator(history, frozen),
                    new Simulator.Start(origin, Simulator.OWN_REGIME, random.nextLong()),
                    shocks,
                    values);
            for (int cell = 0; cell < all.length; cell++) {
                System.arraycopy(requireFinite(values[cell % steps][cell / steps]), 0, all[cell], block * LANES, lanes);
            }
        });
        return all;
    }

    private static RandomGenerator stream(long seed, int index) {
        return new SplittableRandom(new SplittableRandom(seed + index).nextLong());
    }

    private void run(Simulator simulator, Simulator.Start start, double[][][] shocks, double[][][] paths) {
        simulator.run(start, shocks, paths);
        for (int variable : cumulated) {
            for (int step = 1; step < steps; step++) {
                Lanes.add(1, paths[step - 1][variable], paths[step][variable]);
            }
        }
    }

    private static double[] requireFinite(double[] values) {
        if (!Double.isFinite(Lanes.sum(values))) {
            throw new NoSolutionException(
                    "Some simulated paths explode. Use a shorter horizon, a smaller shock or a simpler model.");
        }
        return values;
    }

    private record Sums(double[] totals, double[] variances) {}

    /** Keeps a few sums for each cell, over different paths. That vectorises, and since they are independent their dispersion gives the Monte Carlo error. */
    private static final class Worker {
        private final MonteCarlo engine;
        private final ShockPool pool;

        private final Moment moment;
        private final Simulator simulator;
        private final double[][][] shocks;
        /** All runs write here, so that they stay in the second-level cache. */
        private final double[][][] paths;

        /** The baseline's paths, folded to as many as there are sums. */
        private final double[][][] baseline;

        private final double[] folded;
        private final double[][] sums;
        private final double[][] controls;
        private final double[] zeros;

        Worker(MonteCarlo engine, ShockPool pool, int treatments, Moment moment, int lanes) {
            int size = engine.model.variables().size();
            this.engine = engine;
            this.pool = pool;

            this.moment = moment;
            this.simulator = engine.model.simulator(engine.history, engine.frozen);
            this.shocks = new double[engine.steps][pool.count()][lanes];
            this.paths = new double[engine.steps][size][lanes];
            int kept = lanes % (2 * RowKernels.GROUP) == 0 ? 2 * RowKernels.GROUP : RowKernels.GROUP;
            this.baseline = new double[engine.steps][size][kept];
            this.folded = new double[kept];
            this.sums = new double[size * treatments * engine.steps][kept];
            this.controls = new double[treatments][kept];
            this.zeros = new double[lanes];
        }

        void add(int origin, int regime, List<? extends Treatment> treatments, RandomGenerator random) {
            pool.fill(shocks, random);
            Simulator.Start start = new Simulator.Start(origin, regime, random.nextLong());
            simulate(start, shocks);
            for (int step = 0; step < paths.length; step++) {
                for (int i = 0; i < paths[step].length; i++) {
                    RowKernels.fold(paths[step][i], baseline[step][i]);
                }
            }
            for (int j = 0; j < controls.length; j++) {
                simulate(start, treatments.get(j).apply(shocks));
                RowKernels.addDifference(treatments.get(j).control(shocks), zeros, controls[j]);
                for (int step = 0; step < paths.length; step++) {
                    for (int i = 0; i < paths[step].length; i++) {
                        RowKernels.fold(paths[step][i], folded);
                        RowKernels.addDifference(
                                folded, baseline[step][i], sums[(i * controls.length + j) * paths.length + step]);
                    }
                }
            }
        }

        private void simulate(Simulator.Start start, double[][][] inputs) {
            engine.run(simulator, start, inputs, paths);
            for (int step = 0; moment == Moment.VARIANCE && step < paths.length; step++) {
                for (double[] values : paths[step]) {
                    double mean = Lanes.sum(values) / values.length;
                    Arrays.setAll(
                            values,
                            lane -> (values[lane] - mean)
                                    * (values[lane] - mean)
                                    * values.length
                                    / (values.length - 1));
                }
            }
        }

        /** Each cell's sum, less what the control explains of it by regression. */
        Sums sums() {
            double[] totals = new double[sums.length];
            double[] variances = new double[sums.length];
            int lanes = sums[0].length;
            double[] controlTotals =
                    Arrays.stream(controls).mapToDouble(Worker::centre).toArray();
            double[] controlSquares = Arrays.stream(controls)
                    .mapToDouble(control -> Subspaces.dot(control, control))
                    .toArray();
            for (int cell = 0; cell < sums.length; cell++) {
                int j = cell / paths.length % controls.length;
                double total = centre(sums[cell]);
                double slope = controlSquares[j] > 0 && moment == Moment.MEAN
                        ? Subspaces.dot(sums[cell], controls[j]) / controlSquares[j]
                        : 0;
                Lanes.add(-slope, controls[j], sums[cell]);
                totals[cell] = total - slope * controlTotals[j];
                variances[cell] = Subspaces.dot(sums[cell], sums[cell]) * lanes / (lanes - 2);
            }
            return new Sums(totals, variances);
        }

        /** Takes the mean out, and returns the sum. */
        private static double centre(double[] row) {
            double total = Lanes.sum(row);
            double mean = total / row.length;
            for (int lane = 0; lane < row.length; lane++) {
                row[lane] -= mean;
            }
            return total;
        }
    }
}
