package org.svarkit.timevarying.drifting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Step;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.LinearStep;
import org.svarkit.numerics.simulation.LocalShocks;

/** A path starts from the smoothed coefficients of the shock's date, and unless it is frozen they go on drifting. The impact stays that of the date. */
final class DriftingModel implements LaneModel, NonlinearRefit {
    private final DriftFit fit;
    private final double[] drift;
    private final Matrix covariance;
    private final Optional<Matrix> errors;
    private final long seed;
    private final Findings details;
    private final Matrix mean;
    private final List<DriftFilter.Smoothed> smoothed;
    private final Map<Integer, Regime> dates = new ConcurrentHashMap<>();

    /** @param errors in a draw, [equation, regressor] with covariance Σ ⊗ I, which scale the smoothing error of every date */
    DriftingModel(
            DriftFit fit, double[] drift, Matrix covariance, Optional<Matrix> errors, long seed, Findings details) {
        this.fit = fit;
        this.drift = drift;
        this.covariance = covariance;
        this.errors = errors;
        this.seed = seed;
        this.details = details;
        DriftFilter filter = fit.search().filter(fit.constant().model().sample(), drift);
        this.mean = filter.mean();
        this.smoothed = filter.smoothed();
    }

    @Override
    public Sample sample() {
        return fit.constant().model().sample();
    }

    @Override
    public Findings details() {
        return details;
    }

    @Override
    public List<String> shocks() {
        return fit.constant().structure().shocks();
    }

    @Override
    public Matrix shockHistory() {
        return Matrix.zeros(0, covariance.rows());
    }

    @Override
    public NonlinearModel fit(Sample other, RunContext context) {
        return fit.fit(other, context);
    }

    private Regime at(int fittedRow) {
        return dates.computeIfAbsent(Math.min(fittedRow, smoothed.size() - 1), t -> {
            DriftFilter.Smoothed own = smoothed.get(t);
            Matrix coefficients = errors.map(draw -> Algebra.plus(
                            own.coefficients(),
                            Algebra.times(
                                    draw,
                                    Cholesky.ofResiduals(own.variance()).lower().transpose())))
                    .orElse(own.coefficients());
            StructuralModel structure = fit.scheme()
                    .draw(
                            Regime.linear(sample(), coefficients, covariance),
                            fit.constant().structure(),
                            new SplittableRandom(seed));
            return new Regime(structure, LocalShocks.fullImpact(structure));
        });
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        return frozen || fit.search().parts().stream().allMatch(part -> drift[part.ordinal()] == 0)
                ? new Frozen(history)
                : new Drifting(history);
    }

    private class Frozen extends LagSimulator {
        private Regime first = fit.constant();
        private LinearStep linear = first.step();

        Frozen(Sample history) {
            super(history, fit.options().dynamics().lags());
        }

        @Override
        protected void advance(Step step, double[][] next) {
            if (step.number() == 0) {
                first = at(step.row() - history.initialRows());
                linear = first.step();
            }
            linear.apply(step.terms(), step.lags(), step.shocks(), next);
        }

        Matrix firstCoefficients() {
            return Coefficients.of(first.model());
        }
    }

    private final class Drifting extends Frozen {
        private final double[][] errorRoot =
                Dense.rows(Cholesky.ofResiduals(covariance).lower());
        private final double[][] directions =
                Dense.rows(fit.search().factor(drift).transpose());

        /** For each step the drift so far in standard units, [equation and direction][path], kept for the runs that share their start. */
        private final List<double[][]> walks = new ArrayList<>();

        private @Nullable Start start;
        private RandomGenerator random = new SplittableRandom(0);

        Drifting(Sample history) {
            super(history);
        }

        @Override
        protected void advance(Step step, double[][] next) {
            super.advance(step, next);
            int lanes = next[0].length;
            if (!step.start().equals(start) || walks.get(0)[0].length != lanes) {
                start = step.start();
                random = new SplittableRandom(step.start().seed());
                walks.clear();
            }
            // Past the sample, even the first step's coefficients have moved on from the last smoothed ones.
            int moves =
                    step.number() + (step.start().origin() + 1 < history.dates().size() ? 0 : 1);
            if (walks.size() == step.number()) {
                walks.add(walked(step.number(), moves > 0, next.length * directions.length, lanes));
            }
            int terms = step.terms().length;
            double[][] effects = new double[next.length][lanes];
            double[] regressor = new double[lanes];
            for (int j = 0; j < directions.length; j++) {
                Lanes.combine(
                        Subspaces.dot(step.terms(), directions[j]),
                        Arrays.copyOfRange(directions[j], terms, directions[j].length),
                        step.lags(),
                        regressor);
                for (int i = 0; i < next.length; i++) {
                    Lanes.addProduct(walks.get(step.number())[i * directions.length + j], regressor, effects[i]);
                }
            }
            double reverted = 1 - Math.pow(fit.options().persistence(), moves);
            Matrix pull = Algebra.scaled(reverted, Algebra.minus(mean, firstCoefficients()));
            for (int i = 0; i < next.length; i++) {
                Lanes.combine(0, errorRoot[i], effects, regressor);
                Lanes.add(1, regressor, next[i]);
                if (reverted > 0) {
                    Lanes.combine(
                            Subspaces.dot(step.terms(), pull.row(i)),
                            Arrays.copyOfRange(pull.row(i), terms, pull.columns()),
                            step.lags(),
                            regressor);
                    Lanes.add(1, regressor, next[i]);
                }
            }
        }

        private double[][] walked(int number, boolean moves, int count, int lanes) {
            double[][] walk = new double[count][lanes];
            for (int cell = 0; moves && cell < count; cell++) {
                Arrays.setAll(walk[cell], lane -> random.nextGaussian());
                if (number > 0) {
                    Lanes.add(fit.options().persistence(), walks.get(number - 1)[cell], walk[cell]);
                }
            }
            return walk;
        }
    }
}
