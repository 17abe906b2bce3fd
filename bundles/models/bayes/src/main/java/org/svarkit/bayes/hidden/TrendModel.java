package org.svarkit.bayes.hidden;

import java.util.ArrayDeque;
import java.util.Arrays;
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
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.LocalShocks;

/** One state of a {@link TrendChain}. Its shocks are the trends', in their order, and then those that the scheme finds in the cycles. */
record TrendModel(Sample sample, TrendChain chain, double[] state, Regime cycles, Optional<PosteriorEstimate> estimated)
        implements HiddenModel {
    @Override
    public List<String> shocks() {
        return Stream.concat(chain.names().stream(), cycles.structure().shocks().stream())
                .toList();
    }

    /** The shocks are normal, and those of a smoothed path would vary too little. */
    @Override
    public Matrix shockHistory() {
        return Matrix.zeros(0, chain.names().size() + sample.variables().size());
    }

    @Override
    public Stream<LinearModel> localModels() {
        return Stream.of(cycles.model());
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        LaneModel.refuseFrozen(frozen);
        int count = chain.names().size();
        int size = sample.variables().size();
        Matrix levels = Algebra.times(chain.trends(state), chain.loadings().transpose());
        Matrix impact = Algebra.times(
                chain.loadings(),
                Cholesky.ofResiduals(chain.stepCovariance(state)).lower());
        LinearModel var = cycles.model();
        return (start, shocks, paths) -> {
            int lanes = paths[0][0].length;
            double[][] trend = HiddenModel.lanes(levels.row(start.origin()), lanes);
            Deque<double[][]> lags = new ArrayDeque<>();
            IntStream.range(0, var.lags())
                    .forEach(lag ->
                            lags.addLast(HiddenModel.lanes(var.sample().values().row(start.origin() - lag), lanes)));
            for (int step = 0; step < paths.length; step++) {
                double[][] next = new double[size][lanes];
                double[][] before = lags.stream().flatMap(Arrays::stream).toArray(double[][]::new);
                for (int i = 0; i < size; i++) {
                    Dense.addAll(trend[i], impact.row(i), shocks[step], count, 0, lanes);
                    Lanes.combine(
                            0, cycles.impact().row(i), Arrays.copyOfRange(shocks[step], count, count + size), next[i]);
                    Dense.addAll(next[i], var.slopes().row(i), before, before.length, 0, lanes);
                    System.arraycopy(next[i], 0, paths[step][i], 0, lanes);
                    Lanes.add(1, trend[i], paths[step][i]);
                }
                lags.addFirst(next);
                lags.removeLast();
            }
        };
    }

    @Override
    public OptionalDouble logShare() {
        return LocalShocks.logShare(Stream.of(cycles.structure()));
    }
}
