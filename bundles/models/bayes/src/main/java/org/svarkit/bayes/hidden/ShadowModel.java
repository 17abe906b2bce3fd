package org.svarkit.bayes.hidden;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.common.chains.PosteriorEstimate;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.LocalShocks;

/**
 * One state of a {@link ShadowChain}. Paths continue its shadow rates, and report them cut off at the bound.
 *
 * @param regime the VAR above the bound, with its shocks
 */
record ShadowModel(ShadowChain chain, double[] state, Regime regime, Optional<PosteriorEstimate> estimated)
        implements HiddenModel {
    @Override
    public Sample sample() {
        return regime.model().sample();
    }

    @Override
    public List<String> shocks() {
        return regime.structure().shocks();
    }

    @Override
    public Matrix shockHistory() {
        return regime.shocks(chain.residuals(state));
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        LaneModel.refuseFrozen(frozen);
        Matrix shadow = chain.shadow(state);
        LinearModel var = regime.model();
        int size = var.size();
        return (start, shocks, paths) -> {
            int lanes = paths[0][0].length;
            Deque<double[][]> lags = new ArrayDeque<>();
            IntStream.range(0, var.lags())
                    .forEach(lag -> lags.addLast(HiddenModel.lanes(shadow.row(start.origin() - lag), lanes)));
            for (int step = 0; step < paths.length; step++) {
                double[] terms = LagSimulator.terms(history, start.origin() + 1 + step);
                double[][] next = new double[size][lanes];
                for (int i = 0; i < size; i++) {
                    Lanes.combine(
                            Subspaces.dot(var.termCoefficients().row(i), terms),
                            regime.impact().row(i),
                            shocks[step],
                            next[i]);
                    int column = 0;
                    for (double[][] before : lags) {
                        for (int j = 0; j < size; j++) {
                            Lanes.add(
                                    var.slopes().get(i, column++),
                                    chain.takesObserved(i) ? chain.observed(j, before[j]) : before[j],
                                    next[i]);
                        }
                    }
                    System.arraycopy(chain.observed(i, next[i]), 0, paths[step][i], 0, lanes);
                }
                lags.addFirst(next);
                lags.removeLast();
            }
        };
    }

    @Override
    public OptionalDouble logShare() {
        return LocalShocks.logShare(Stream.of(regime.structure()));
    }
}
