package org.svarkit.timevarying.tvp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Admissibility;
import org.svarkit.api.model.DatedAdmissibility;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.run.Step;
import org.svarkit.common.chains.PosteriorEstimate;
import org.svarkit.common.volatility.RandomWalk;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.LinearStep;
import org.svarkit.numerics.simulation.LocalShocks;

/** One state of the time-varying VAR. A shock meets the parameters of its date, which then stay or drift on at random. */
final class TvpModel implements PosteriorEstimate.Holder, Admissibility, DatedAdmissibility {
    private final TvpLayout layout;
    private final double[] state;
    private final List<String> shocks;
    private final IntFunction<StructuralModel> structures;
    private final Weighing weighing;
    private final Optional<IntFunction<NonlinearModel>> pathsOf;
    private final Optional<PosteriorEstimate> estimated;
    private final Map<Integer, Matrix> impacts = new ConcurrentHashMap<>();

    /**
     * How restrictions weigh on the parameters.
     *
     * @param findsSets whether they do at all
     * @param together the fitted dates whose restrictions weigh on all results
     */
    record Weighing(boolean findsSets, Set<Integer> together) {}

    TvpModel(
            TvpLayout layout,
            double[] state,
            List<String> shocks,
            IntFunction<StructuralModel> structures,
            Weighing weighing,
            Optional<PosteriorEstimate> estimated) {
        this(layout, state, shocks, structures, weighing, estimated, Optional.empty());
    }

    private TvpModel(
            TvpLayout layout,
            double[] state,
            List<String> shocks,
            IntFunction<StructuralModel> structures,
            Weighing weighing,
            Optional<PosteriorEstimate> estimated,
            Optional<IntFunction<NonlinearModel>> pathsOf) {
        this.layout = layout;
        this.state = state;
        this.shocks = shocks;
        this.structures = structures;
        this.weighing = weighing;
        this.estimated = estimated;
        this.pathsOf = pathsOf;
    }

    @Override
    public Sample sample() {
        return layout.sample();
    }

    @Override
    public List<String> shocks() {
        return shocks;
    }

    @Override
    public Matrix shockHistory() {
        return Matrix.zeros(0, layout.size());
    }

    @Override
    public Stream<LinearModel> localModels() {
        return IntStream.range(0, sample().fittedRows()).mapToObj(date -> layout.at(state, date));
    }

    @Override
    public OptionalDouble logShare() {
        return LocalShocks.logShare(weighing.together().stream().map(structures::apply));
    }

    @Override
    public boolean weighsAlone(int origin) {
        return weighing.findsSets() && !weighing.together().contains(date(origin));
    }

    @Override
    public double logShare(int origin) {
        return LocalShocks.logShare(Stream.of(structures.apply(date(origin)))).orElse(0);
    }

    @Override
    public NonlinearModel withPathsOf(IntFunction<NonlinearModel> byOrigin) {
        return new TvpModel(layout, state, shocks, structures, weighing, estimated, Optional.of(byOrigin));
    }

    @Override
    public int usualPaths() {
        return 2000;
    }

    @Override
    public Optional<PosteriorEstimate> estimated() {
        return estimated;
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        if (pathsOf.isPresent()) {
            return new SimulatorByOrigin(pathsOf.get(), history, frozen);
        }
        return frozen ? new Frozen(history) : new Drifting(history);
    }

    /** The fitted date of the first step; after the sample, the last one. */
    private int date(Simulator.Start start) {
        return date(start.origin());
    }

    private int date(int origin) {
        return Math.min(origin + 1 - sample().initialRows(), sample().fittedRows() - 1);
    }

    private Matrix impact(int date) {
        return impacts.computeIfAbsent(date, own -> LocalShocks.fullImpact(structures.apply(own)));
    }

    private final class Frozen extends LagSimulator {
        private final Map<Integer, LinearStep> steps = new HashMap<>();

        Frozen(Sample history) {
            super(history, layout.lags());
        }

        @Override
        protected void advance(Step step, double[][] next) {
            steps.computeIfAbsent(
                            date(step.start()),
                            date -> new LinearStep(
                                    Coefficients.of(layout.at(state, date)), step.terms().length, impact(date)))
                    .apply(step.terms(), step.lags(), step.shocks(), next);
        }
    }

    /** Each path has parameters of its own. Runs that are compared share them, so they are drawn once for each start. */
    private final class Drifting extends LagSimulator {
        private final List<RandomWalk> walks = layout.walks();
        /** For each walk, [element][source]: the weights of the noise in its steps. */
        private final List<double[][]> loadings = walks.stream()
                .map(walk -> Dense.rows(Matrix.ofRows(walk.stepFactor(state)).transpose()))
                .toList();
        /** [step][walk][element][path]; one more walk holds the standard deviations. */
        private final List<double[][][]> parameters = new ArrayList<>();

        private @Nullable Start known;
        private RandomGenerator random = new SplittableRandom(0);
        private double[][] rotation = {};
        private double[][] noise = {};
        private double[][] errors = {};
        private int drawn;

        Drifting(Sample history) {
            super(history, layout.lags());
        }

        @Override
        protected void advance(Step step, double[][] next) {
            if (!step.start().equals(known) || errors[0].length != next[0].length) {
                begin(step.start(), next[0].length);
            }
            if (step.number() == drawn) {
                drift(step.start());
            }
            double[][][] now = parameters.get(step.number());
            int terms = step.terms().length;
            int count = layout.regressors();
            for (int i = 0; i < next.length; i++) {
                double[] error = errors[i];
                double[] deviations = now[walks.size()][i];
                Lanes.combine(0, rotation[i], step.shocks(), error);
                for (int lane = 0; lane < error.length; lane++) {
                    error[lane] *= deviations[lane];
                }
                for (int k = 0; k < i; k++) {
                    addProduct(-1, now[i][k], errors[k], error);
                }
                System.arraycopy(error, 0, next[i], 0, error.length);
                for (int j = 0; j < terms; j++) {
                    Lanes.add(step.terms()[j], now[0][i * count + j], next[i]);
                }
                for (int j = terms; j < count; j++) {
                    addProduct(1, now[0][i * count + j], step.lags()[j - terms], next[i]);
                }
            }
        }

        private void begin(Start start, int lanes) {
            if (errors.length == 0 || errors[0].length != lanes) {
                parameters.clear();
                noise = new double[layout.coefficients().size()][lanes];
                errors = new double[layout.size()][lanes];
            }
            known = start;
            drawn = 0;
            random = new SplittableRandom(start.seed());
            rotation = Dense.rows(
                    new Cholesky(Matrix.ofRows(layout.factor(state, date(start)))).whiten(impact(date(start))));
        }

        private void drift(Start start) {
            int lanes = errors[0].length;
            if (parameters.size() == drawn) {
                parameters.add(Stream.concat(walks.stream(), Stream.of(layout.volatilities()))
                        .map(walk -> new double[walk.size()][lanes])
                        .toArray(double[][][]::new));
            }
            double[][][] now = parameters.get(drawn);
            boolean moves = drawn > 0 || start.origin() == sample().dates().size() - 1;
            for (int w = 0; w < walks.size(); w++) {
                RandomWalk walk = walks.get(w);
                for (int j = 0; j < walk.size(); j++) {
                    if (drawn == 0) {
                        Arrays.fill(now[w][j], state[walk.at(date(start)) + j]);
                    } else {
                        System.arraycopy(parameters.get(drawn - 1)[w][j], 0, now[w][j], 0, lanes);
                    }
                    if (moves && walk.steps().isPresent()) {
                        for (int lane = 0; lane < lanes; lane++) {
                            noise[j][lane] = random.nextGaussian();
                        }
                        Dense.addAll(now[w][j], loadings.get(w)[j], noise, j + 1, 0, lanes);
                    }
                }
            }
            for (int i = 0; i < errors.length; i++) {
                double[] logVariances = now[walks.size() - 1][i];
                Arrays.setAll(now[walks.size()][i], lane -> Math.exp(logVariances[lane] / 2));
            }
            drawn++;
        }
    }

    private static void addProduct(double sign, double[] first, double[] second, double[] target) {
        for (int lane = 0; lane < target.length; lane++) {
            target[lane] += sign * first[lane] * second[lane];
        }
    }
}
