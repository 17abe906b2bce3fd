package org.svarkit.nonlinear.noncausal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regimes.MarkovChain;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.numerics.simulation.LaneModel;

/**
 * Forecasts by importance sampling (Nyberg and Saikkonen 2014). Future errors are drawn from their t distribution and
 * determine the future data; with the known data they imply some errors, whose density is the draw's weight.
 */
final class NoncausalModel implements LaneModel {
    private static final int CANDIDATES = 2000;
    private static final int FEW_EFFECTIVE = 20;

    private final Sample sample;
    private final LeadsAndLags parameters;
    private final IntFunction<Future> forSteps;
    private final Findings details;
    private final Map<Integer, Future> futures = new ConcurrentHashMap<>();

    NoncausalModel(Sample sample, LeadsAndLags parameters, IntFunction<Future> forSteps, Findings details) {
        this.forSteps = forSteps;
        this.sample = sample;
        this.parameters = parameters;
        this.details = details;
    }

    @Override
    public Sample sample() {
        return sample;
    }

    @Override
    public Findings details() {
        return details;
    }

    @Override
    public List<String> shocks() {
        return List.of();
    }

    @Override
    public Matrix shockHistory() {
        return Matrix.zeros(0, 0);
    }

    @Override
    public <T> Optional<T> facet(Class<T> type) {
        if (type == NonlinearRefit.class) {
            throw new InputException(
                    "a bootstrap builds a sample date by date, but this model's values depend on later errors too. Its forecasts have simulated bands without one, so drop 'inference'.");
        }
        return Optional.empty();
    }

    /** Fills the candidates with the known data and random errors, and returns their weights, which sum to 1. */
    private double[] candidates(
            Future future, Sample history, int origin, double[][] candidates, RandomGenerator random) {
        int size = parameters.mean().length;
        int order = parameters.lagCount() + parameters.leadCount();
        double degrees = parameters.degrees();
        double[] weights = new double[candidates.length];
        for (int index = 0; index < candidates.length; index++) {
            double[] inputs = new double[future.data()[0].length];
            for (int first = 0; first < inputs.length; first += size) {
                double mixingScale = Math.sqrt(degrees / Variates.chiSquare(degrees, random));
                for (int i = 0; i < size; i++) {
                    inputs[first + i] = first < size * order
                            ? history.values().get(origin - order + 1 + first / size, i)
                                    - parameters.mean()[i]
                            : mixingScale * random.nextGaussian();
                }
            }
            candidates[index] = inputs;
            weights[index] = future.logWeight(inputs, size, degrees);
        }
        double top = Arrays.stream(weights).max().orElseThrow();
        double total =
                Arrays.stream(weights).map(weight -> Math.exp(weight - top)).sum();
        return Arrays.stream(weights)
                .map(weight -> Math.exp(weight - top) / total)
                .toArray();
    }

    void warnIfFewPathsFit(RunContext context) {
        double[] weights = candidates(
                forSteps.apply(1), sample, sample.dates().size() - 1, new double[CANDIDATES][], context.random());
        if (1 / Subspaces.dot(weights, weights) < FEW_EFFECTIVE) {
            context.warn(
                    "few-effective-paths",
                    "The last observations are so unusual that only about "
                            + Math.round(1 / Subspaces.dot(weights, weights)) + " of " + CANDIDATES
                            + " simulated futures fit them, so forecasts understate how far they may go."
                            + " Compare with the forecast from a sample that ends a little earlier.");
        }
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        LaneModel.refuseFrozen(frozen);
        int size = parameters.mean().length;
        return (start, shocks, paths) -> {
            Future future = futures.computeIfAbsent(paths.length, forSteps::apply);
            RandomGenerator random = new SplittableRandom(start.seed());
            double[][] candidates = new double[CANDIDATES][];
            double[] weights = candidates(future, history, start.origin(), candidates, random);
            for (int lane = 0; lane < paths[0][0].length; lane++) {
                double[] inputs = candidates[MarkovChain.pick(weights, random.nextDouble())];
                for (int row = 0; row < future.data().length; row++) {
                    paths[row / size][row % size][lane] =
                            parameters.mean()[row % size] + Subspaces.dot(future.data()[row], inputs);
                }
            }
        };
    }
}
