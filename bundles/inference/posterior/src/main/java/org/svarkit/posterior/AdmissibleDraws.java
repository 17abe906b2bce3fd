package org.svarkit.posterior;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Admissibility;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Findings;
import org.svarkit.common.chains.States;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.simulation.Lanes;

/**
 * The draws of a nonlinear model, resampled by their {@link Admissibility} before any output is simulated.
 *
 * @param streams those of {@link States#draw}, with repeats
 * @param effective Kish's (Σw)²/Σw²
 */
record AdmissibleDraws(int[] streams, double effective) {
    static final double NOTABLE_EFFECTIVE_SHARE = 0.1;

    /** Empty if no restriction weighs on the parameters. */
    static Optional<AdmissibleDraws> of(
            Model estimate, States states, Optional<StableDraws> stable, int wanted, RunContext context) {
        return estimate.facet(Admissibility.class)
                .filter(facet -> facet.logShare().isPresent())
                .flatMap(facet -> estimate.facet(Posterior.class))
                .map(posterior -> resampled(
                        posterior,
                        states,
                        stable.map(StableDraws::streams)
                                .orElseGet(() -> IntStream.range(0, wanted).toArray()),
                        context));
    }

    Findings summary() {
        return Findings.EMPTY
                .with("effective_draws", effective)
                .with("distinct_draws", Arrays.stream(streams).distinct().count());
    }

    /** @throws NoSolutionException if no candidate admits a rotation */
    private static AdmissibleDraws resampled(Posterior posterior, States states, int[] candidates, RunContext context) {
        int count = candidates.length;
        double[] weights = new double[count];
        AtomicInteger done = new AtomicInteger();
        context.inParallel(count, i -> {
            weights[i] = logShare(posterior, states, candidates[i]);
            context.progress("weights of the restrictions", done.incrementAndGet(), count);
        });
        AdmissibleDraws draws = byWeights(candidates, weights)
                .orElseThrow(() -> new NoSolutionException("In none of " + count
                        + " draws do all regimes or dates have shocks that meet the restrictions. Relax them."));
        if (draws.effective < NOTABLE_EFFECTIVE_SHARE * count) {
            context.warn(
                    "uneven-weights",
                    "The restrictions favour some parameters so much that the " + count + " draws are worth about "
                            + Math.round(draws.effective)
                            + " equal ones. Use more draws, or restrict fewer responses, regimes or dates.");
        }
        return draws;
    }

    /** Systematic resampling, which keeps the candidates' order. Empty if all weights are zero. */
    static Optional<AdmissibleDraws> byWeights(int[] candidates, double[] logWeights) {
        int count = candidates.length;
        double largest = Arrays.stream(logWeights).max().orElseThrow();
        if (largest == Double.NEGATIVE_INFINITY) {
            return Optional.empty();
        }
        double[] weights = Arrays.stream(logWeights)
                .map(weight -> Math.exp(weight - largest))
                .toArray();
        double sum = Lanes.sum(weights);
        int[] streams = new int[count];
        double reached = weights[0];
        for (int draw = 0, source = 0; draw < count; draw++) {
            while (reached < (draw + 0.5) * sum / count && source < count - 1) {
                reached += weights[++source];
            }
            streams[draw] = candidates[source];
        }
        return Optional.of(new AdmissibleDraws(streams, sum * sum / Subspaces.dot(weights, weights)));
    }

    private static double logShare(Posterior posterior, States states, int stream) {
        try {
            return states.draw(posterior, stream)
                    .facet(Admissibility.class)
                    .orElseThrow()
                    .logShare()
                    .orElseThrow();
        } catch (NoSolutionException inadmissible) {
            return Double.NEGATIVE_INFINITY;
        }
    }
}
