package org.svarkit.regimes.transition;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Admissibility;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.LocalModels;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Step;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.lanes.RowKernels;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.LinearStep;
import org.svarkit.numerics.simulation.LocalShocks;

/**
 * Linear regimes that are mixed by functions of transition variables (Kilian and Lütkepohl 2017, equation 18.3.1). A
 * step starts from the first regime, and each switch moves its equations some share of the way to another.
 *
 * @param assigned the regime of each fitted date
 */
record TransitionModel(
        Sample sample,
        List<String> regimes,
        List<Regime> parts,
        List<Switch> switches,
        int[] assigned,
        Matrix shockHistory,
        Findings details,
        NonlinearRefit refit,
        Optional<Posterior> posterior)
        implements LaneModel, NonlinearRefit, LocalModels, Admissibility {

    TransitionModel(
            Sample sample,
            List<String> regimes,
            List<Regime> parts,
            List<Switch> switches,
            int[] assigned,
            Matrix shockHistory,
            Findings details,
            NonlinearRefit refit) {
        this(sample, regimes, parts, switches, assigned, shockHistory, details, refit, Optional.empty());
    }

    TransitionModel with(Findings newDetails, Optional<Posterior> newPosterior) {
        return new TransitionModel(
                sample, regimes, parts, switches, assigned, shockHistory, newDetails, refit, newPosterior);
    }

    @Override
    public <T> Optional<T> facet(Class<T> type) {
        return type == Posterior.class ? posterior.map(type::cast) : LaneModel.super.facet(type);
    }

    /**
     * @param shape turns the transition variable of each path into its share, in place
     * @param abrupt whether the share is 0 or 1, so that a path can be put in a regime
     */
    record Switch(Transition transition, int regime, int[] equations, Consumer<double[]> shape, boolean abrupt) {}

    @Override
    public List<String> shocks() {
        return parts.get(0).structure().shocks();
    }

    @Override
    public Stream<LinearModel> localModels() {
        return parts.stream().map(Regime::model);
    }

    @Override
    public int regimeAt(int fittedRow) {
        return assigned[fittedRow];
    }

    @Override
    public NonlinearModel fit(Sample other, RunContext context) {
        return refit.fit(other, context);
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        List<LinearStep> steps = parts.stream().map(Regime::step).toList();
        return new LagSimulator(history, sample.initialRows()) {
            private double[][] shares = new double[switches.size()][0];
            private double[][] other = {};

            @Override
            protected void advance(Step step, double[][] next) {
                if (shares[0].length != next[0].length) {
                    shares = new double[switches.size()][next[0].length];
                    other = new double[next.length][next[0].length];
                }
                for (int j = 0; j < shares.length; j++) {
                    Switch move = switches.get(j);
                    if (step.number() == 0 && move.abrupt() && step.start().regime() != OWN_REGIME) {
                        Arrays.fill(shares[j], step.start().regime() >= move.regime() ? 1 : 0);
                    } else if (step.number() == 0 || !frozen) {
                        move.transition().fill(step, shares[j]);
                        move.shape().accept(shares[j]);
                    }
                }
                if (shares.length == 1) {
                    steps.get(0).mix(steps.get(1), shares[0], step, next, other);
                    return;
                }
                steps.get(0).apply(step.terms(), step.lags(), step.shocks(), next);
                for (int j = 0, computed = 0; j < shares.length; j++) {
                    Switch move = switches.get(j);
                    if (computed != move.regime()) {
                        computed = move.regime();
                        steps.get(computed).apply(step.terms(), step.lags(), step.shocks(), other);
                    }
                    for (int equation : move.equations()) {
                        RowKernels.blend(shares[j], other[equation], next[equation]);
                    }
                }
            }
        };
    }

    /** Only a smooth transition has a posterior, and its regimes share their shocks. */
    @Override
    public OptionalDouble logShare() {
        return LocalShocks.logShare(Stream.of(parts.get(0).structure()));
    }
}
