package org.svarkit.regimes.bayesian;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Admissibility;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.run.Step;
import org.svarkit.common.chains.PosteriorEstimate;
import org.svarkit.numerics.lanes.RowKernels;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regimes.HamiltonFilter;
import org.svarkit.numerics.regimes.MarkovChain;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LinearStep;
import org.svarkit.numerics.simulation.LocalShocks;

/** One state of the Markov-switching VAR. Unless it is given, a path's first regime follows from the data before it. */
final class SwitchingDraw implements PosteriorEstimate.Holder, Admissibility {
    private final SwitchingChain chain;
    private final List<StructuralModel> structures;
    private final Optional<PosteriorEstimate> estimated;
    private final double[][] transition;
    private final HamiltonFilter filter;

    SwitchingDraw(
            SwitchingChain chain,
            double[] state,
            List<StructuralModel> structures,
            Optional<PosteriorEstimate> estimated) {
        this.chain = chain;
        this.structures = structures;
        this.estimated = estimated;
        transition = Dense.rows(chain.transition(state));
        filter = chain.filter(state);
    }

    @Override
    public Sample sample() {
        return chain.sample();
    }

    @Override
    public List<String> shocks() {
        return structures.get(0).shocks();
    }

    @Override
    public Matrix shockHistory() {
        return Matrix.zeros(0, variables().size());
    }

    @Override
    public Optional<PosteriorEstimate> estimated() {
        return estimated;
    }

    @Override
    public Stream<LinearModel> localModels() {
        return structures.stream().map(StructuralModel::model);
    }

    @Override
    public List<String> regimes() {
        return chain.names();
    }

    @Override
    public int regimeAt(int fittedRow) {
        return IntStream.range(0, transition.length)
                .boxed()
                .max(Comparator.comparingDouble(m -> filter.smoothed()[m][fittedRow]))
                .orElseThrow();
    }

    private double[] firstChances(Simulator.Start start) {
        int date = start.origin() - sample().initialRows();
        double[] chances = new double[transition.length];
        for (int m = 0; m < chances.length; m++) {
            if (start.regime() != Simulator.OWN_REGIME) {
                chances[m] = m == start.regime() ? 1 : 0;
            } else if (date < 0) {
                chances[m] = 1.0 / chances.length;
            } else {
                Dense.add(chances, filter.filtered()[m][date], transition[m], 0, chances.length);
            }
        }
        return chances;
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        List<LinearStep> steps = structures.stream()
                .map(structure -> new LinearStep(
                        Coefficients.of(structure.model()), history.terms().size(), LocalShocks.fullImpact(structure)))
                .toList();
        return new LagSimulator(history, structures.get(0).model().lags()) {
            private RandomGenerator random = new SplittableRandom(0);
            private int[] current = {};
            private double[] share = {};
            private double[][] other = {};

            @Override
            protected void advance(Step step, double[][] next) {
                if (current.length != next[0].length) {
                    current = new int[next[0].length];
                    share = new double[current.length];
                    other = new double[next.length][current.length];
                }
                if (step.number() == 0) {
                    random = new SplittableRandom(step.start().seed());
                    double[] chances = firstChances(step.start());
                    Arrays.setAll(current, lane -> MarkovChain.pick(chances, random.nextDouble()));
                } else if (!frozen) {
                    Arrays.setAll(current, lane -> MarkovChain.pick(transition[current[lane]], random.nextDouble()));
                }
                steps.get(0).apply(step.terms(), step.lags(), step.shocks(), next);
                for (int m = 1; m < steps.size(); m++) {
                    int regime = m;
                    Arrays.setAll(share, lane -> current[lane] == regime ? 1 : 0);
                    steps.get(m).apply(step.terms(), step.lags(), step.shocks(), other);
                    for (int i = 0; i < next.length; i++) {
                        RowKernels.blend(share, other[i], next[i]);
                    }
                }
            }
        };
    }

    @Override
    public OptionalDouble logShare() {
        return LocalShocks.logShare(structures.stream());
    }
}
