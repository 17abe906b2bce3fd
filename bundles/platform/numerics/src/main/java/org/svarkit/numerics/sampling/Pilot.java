package org.svarkit.numerics.sampling;

import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Posterior;
import org.svarkit.numerics.linear.Dense;

/**
 * The short chain from which a model that has no closed form takes its point estimate.
 *
 * @param pilotSweeps the sweeps of a short chain whose second half gives the point estimate
 */
public record Pilot(
        @Option(
                value =
                        "The sweeps of a short chain whose second half gives the point estimate. Bands and medians come from the inference method posterior.",
                byDefault = "400",
                min = 1,
                max = 10_000_000)
        int pilotSweeps) {
    /** The mean of the states, with a warning if nothing better will follow. */
    public double[] means(Posterior.Gibbs gibbs, RunContext context) {
        RandomGenerator random = context.random();
        double[] state = gibbs.start(random);
        double[] means = new double[state.length];
        BiConsumer<double[], RandomGenerator> sweeper = gibbs.sweeper();
        int kept = (pilotSweeps + 1) / 2;
        for (int left = pilotSweeps; left > 0; left--) {
            context.checkCancelled();
            context.progress("pilot chain", pilotSweeps - left, pilotSweeps);
            sweeper.accept(state, random);
            if (left <= kept) {
                Dense.add(means, 1.0 / kept, state, 0, means.length);
            }
        }
        context.progress("pilot chain", pilotSweeps, pilotSweeps);
        if (context.analysis().get("inference").isEmpty()) {
            context.warn(
                    "pilot-estimate",
                    "The estimates come from one short chain, whose convergence is not checked. Add \"inference\": {\"method\": \"posterior\"}.");
        }
        return means;
    }
}
