package org.svarkit.posterior;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.common.chains.States;
import org.svarkit.numerics.regression.Coefficients;

/**
 * Tells whether stored states belong to a posterior. Either part suffices.
 *
 * @param probe what the posterior makes of the first state: the same however the options are spelt, but only while the
 *     sampler uses its random numbers in the same way
 * @param request a checksum of the model as written, then a weighted sum of each series: the same in every version
 */
record Fingerprint(double[] probe, double[] request) {
    private static final int PROBED_CELLS = 64;
    private static final double PROBE_TOLERANCE = 1e-6;
    private static final double REQUEST_TOLERANCE = 1e-11;

    static Fingerprint of(States states, Posterior posterior, RunContext context) {
        return new Fingerprint(probe(states, posterior), request(context));
    }

    /** @throws InputException if the states that were stored with this fingerprint are not of this posterior */
    void require(States states, Posterior posterior, RunContext context) {
        boolean fits = fits(states, posterior);
        if (fits && agree(probe, probe(states, posterior), PROBE_TOLERANCE)) {
            return;
        }
        if (!fits || !agree(request, request(context), REQUEST_TOLERANCE)) {
            throw new InputException(
                    "load",
                    "these draws come from other data, another model or another prior."
                            + " Only the identification and the outputs may change. Restore the rest, or sample anew.");
        }
        context.warn(
                "draws-of-another-sampler",
                "The stored draws are for this model and these data, but its sampler now works otherwise. After an upgrade"
                        + " that is harmless. If a plugin or a file that the model names has changed, sample anew.");
    }

    private static double[] request(RunContext context) {
        CRC32 model = new CRC32();
        model.update(context.analysis().get("model").orElse("").toString().getBytes(StandardCharsets.UTF_8));
        return DoubleStream.concat(
                        DoubleStream.of(model.getValue()),
                        context.data().series().stream().mapToDouble(Fingerprint::weightedSum))
                .toArray();
    }

    /** The positive and negative values weigh differently, and no terms cancel. */
    private static double weightedSum(Series series) {
        return IntStream.range(0, series.size())
                .mapToDouble(t -> (t + 1) * (2 * Math.abs(series.get(t)) + series.get(t)))
                .filter(Double::isFinite)
                .sum();
    }

    private static boolean fits(States states, Posterior posterior) {
        Posterior.Simulation simulation = posterior.simulation().orElse(null);
        if (simulation == null || states.rows().isEmpty()) {
            return simulation == null && states.rows().isEmpty();
        }
        double[] state = simulation instanceof Posterior.Gibbs gibbs
                ? gibbs.start(States.random(0, 0))
                : ((Posterior.Kernel) simulation).centre();
        return state.length == states.rows().get(0).length;
    }

    private static double[] probe(States states, Posterior posterior) {
        List<double[]> parts = new ArrayList<>();
        Posterior.Simulation simulation = posterior.simulation().orElse(null);
        if (simulation instanceof Posterior.Gibbs gibbs) {
            double[] state = states.rows().get(0).clone();
            gibbs.sweeper().accept(state, States.random(states.key(), 0));
            parts.add(state);
        } else if (simulation instanceof Posterior.Kernel kernel) {
            parts.add(new double[] {kernel.logDensity(states.rows().get(0))});
        }
        if (states.draw(posterior, 0) instanceof LinearModel linear) {
            parts.add(Coefficients.of(linear).toArray());
            parts.add(linear.covariance().toArray());
        }
        return parts.stream()
                .flatMapToDouble(part -> IntStream.iterate(
                                part.length - 1, cell -> cell >= 0, cell -> cell - 1 - part.length / PROBED_CELLS)
                        .mapToDouble(cell -> part[cell]))
                .toArray();
    }

    private static boolean agree(double[] stored, double[] found, double tolerance) {
        return stored.length == found.length
                && IntStream.range(0, stored.length)
                        .allMatch(i -> Math.abs(stored[i] - found[i]) <= tolerance * Math.abs(stored[i]));
    }
}
