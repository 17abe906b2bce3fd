package org.svarkit.numerics.sampling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.svarkit.api.model.Posterior;

/**
 * A Metropolis-Hastings chain (Kilian and Lütkepohl 2017, section 5.1.3). Half of its candidates are steps of a random
 * walk; the others are independent draws, which cross the posterior at once where the source resembles it. It adapts
 * during the burn-in only, so the kept draws have the right distribution.
 */
public final class Metropolis implements BiConsumer<double[], RandomGenerator> {
    private static final double BEST_ACCEPTANCE = 0.3;
    private static final int ADAPTATION_ROUNDS = 3;
    private static final int MOST_STARTS = 1000;

    private final Posterior.Kernel kernel;
    private final int burnIn;
    private final List<double[]> seen = new ArrayList<>();
    private StudentSource source;
    private double length;
    private double logDensity = Double.NaN;
    private long steps;

    /** A chain on this density, which adapts for so many sweeps. */
    public Metropolis(Posterior.Kernel kernel, StudentSource source, int burnIn) {
        this.kernel = kernel;
        this.source = source;
        this.burnIn = burnIn;
        length = 2.38 / Math.sqrt(source.centre().length);
    }

    /** A draw from the source, and so more dispersed than the posterior. */
    public double[] start(RandomGenerator random) {
        return Stream.generate(() -> source.draw(random))
                .limit(MOST_STARTS)
                .filter(point -> Double.isFinite(kernel.logDensity(point)))
                .findFirst()
                .orElseGet(source::centre);
    }

    @Override
    public void accept(double[] state, RandomGenerator random) {
        // A chain that goes on from a checkpoint takes its saved state after the burn-in.
        if (steps == 0 || steps == burnIn) {
            logDensity = kernel.logDensity(state);
        }
        boolean walks = random.nextBoolean();
        double[] candidate = walks ? source.step(state, length, random) : source.draw(random);
        double reached = kernel.logDensity(candidate);
        boolean accepts = Math.log(random.nextDouble())
                < reached - logDensity + (walks ? 0 : source.logDensity(state) - source.logDensity(candidate));
        if (accepts) {
            System.arraycopy(candidate, 0, state, 0, state.length);
            logDensity = reached;
        }
        if (++steps > burnIn) {
            return;
        }
        if (walks) {
            length *= Math.exp(((accepts ? 1 : 0) - BEST_ACCEPTANCE) / Math.sqrt(steps + 10.0));
        }
        seen.add(state.clone());
        if (seen.size() > burnIn / ADAPTATION_ROUNDS) {
            source = source.learnt(seen);
            seen.clear();
        }
    }
}
