package org.svarkit.bayes.hidden;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.common.chains.PosteriorEstimate;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.common.volatility.RecursiveVolatility;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.LocalShocks;

/**
 * One state of a {@link ShadowChain}. Paths continue its shadow rates, and report them cut off at the bound.
 *
 * @param regime the VAR above the bound, with its shocks at the last date
 * @param earlier the same at an earlier fitted date, where the volatility moves
 */
record ShadowModel(
        ShadowChain chain,
        double[] state,
        Regime regime,
        IntFunction<Regime> earlier,
        Optional<PosteriorEstimate> estimated)
        implements HiddenModel {
    @Override
    public Sample sample() {
        return regime.model().sample();
    }

    @Override
    public List<String> shocks() {
        return regime.structure().shocks();
    }

    /** With moving volatility the shocks are normal. */
    @Override
    public Matrix shockHistory() {
        return chain.volatility().isPresent()
                ? Matrix.zeros(0, sample().variables().size())
                : regime.shocks(chain.residuals(state));
    }

    @Override
    public Stream<LinearModel> localModels() {
        return Stream.of(regime.model());
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        LaneModel.refuseFrozen(frozen && chain.volatility().isEmpty());
        Matrix shadow = chain.shadow(state);
        LinearModel var = regime.model();
        int size = var.size();
        return (start, shocks, paths) -> {
            int lanes = paths[0][0].length;
            int date = start.origin() + 1 - sample().initialRows();
            Matrix impact = (chain.volatility().isPresent() && date < sample().fittedRows() - 1
                            ? earlier.apply(date)
                            : regime)
                    .impact();
            double[][][] inputs = chain.volatility()
                    .filter(moving -> !frozen)
                    .map(moving -> drifted(moving, impact, shocks, date >= sample().fittedRows(), start.seed()))
                    .orElse(shocks);
            Deque<double[][]> lags = new ArrayDeque<>();
            IntStream.range(0, var.lags())
                    .forEach(lag -> lags.addLast(HiddenModel.lanes(shadow.row(start.origin() - lag), lanes)));
            for (int step = 0; step < paths.length; step++) {
                double[] terms = LagSimulator.terms(history, start.origin() + 1 + step);
                double[][] next = new double[size][lanes];
                for (int i = 0; i < size; i++) {
                    Lanes.combine(
                            Subspaces.dot(var.termCoefficients().row(i), terms), impact.row(i), inputs[step], next[i]);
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

    /**
     * The shocks that have at this impact the effect which the given ones have once the volatilities have drifted on.
     *
     * @param movesAtOnce whether the first step lies past the sample, and so past the last volatilities
     */
    private double[][][] drifted(
            RecursiveVolatility volatility, Matrix impact, double[][][] shocks, boolean movesAtOnce, long seed) {
        Matrix toOwn = Algebra.times(Matrix.ofRows(volatility.links(state)), impact);
        Matrix back = Algebra.inverse(toOwn).orElseThrow();
        RandomGenerator random = new SplittableRandom(seed);
        int size = impact.rows();
        int lanes = shocks[0][0].length;
        double[][] logDeviations = new double[size][lanes];
        double[][] own = new double[size][lanes];
        double[][][] drifted = new double[shocks.length][size][lanes];
        for (int step = 0; step < shocks.length; step++) {
            for (int i = 0; i < size; i++) {
                Lanes.combine(0, toOwn.row(i), shocks[step], own[i]);
                double stepSize = step > 0 || movesAtOnce ? volatility.stepSize(state, i) / 2 : 0;
                for (int lane = 0; lane < lanes; lane++) {
                    logDeviations[i][lane] += stepSize * random.nextGaussian();
                    own[i][lane] *= Math.exp(logDeviations[i][lane]);
                }
            }
            for (int i = 0; i < size; i++) {
                Lanes.combine(0, back.row(i), own, drifted[step][i]);
            }
        }
        return drifted;
    }
}
