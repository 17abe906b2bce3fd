package org.svarkit.posterior;

import java.util.stream.IntStream;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LocalModels;
import org.svarkit.api.model.Posterior;
import org.svarkit.common.chains.States;
import org.svarkit.numerics.dynamics.Stability;

/**
 * The draws of a nonlinear model that are explosive at no date and in no regime (Cogley and Sargent 2005). They are picked
 * before any output is simulated, since a path of drifting coefficients passes far less often than one VAR does.
 *
 * @param streams those of {@link States#draw} that pass
 * @param tried how many were tested
 */
record StableDraws(int[] streams, int tried) {

    /** @throws NoSolutionException if a whole pass over the states has none */
    static StableDraws of(Posterior posterior, States states, int wanted, RunContext context) {
        int round = Math.max(wanted, states.rows().size());
        IntStream.Builder stable = IntStream.builder();
        int tried = 0;
        for (int kept = 0; kept < wanted; ) {
            int first = tried;
            boolean[] explosive = new boolean[round];
            context.inParallel(round, i -> explosive[i] = isExplosive(posterior, states, first + i));
            for (int i = 0; i < round && kept < wanted; i++, tried++) {
                if (!explosive[i]) {
                    stable.add(tried);
                    kept++;
                }
            }
            if (kept == 0) {
                throw new NoSolutionException("All " + tried + " draws are explosive at some date or in some regime."
                        + " Set 'explosive' to keep, use growth rates, or let the coefficients vary less.");
            }
        }
        return new StableDraws(stable.build().toArray(), tried);
    }

    private static boolean isExplosive(Posterior posterior, States states, int stream) {
        try {
            return states.draw(posterior, stream).facet(LocalModels.class).stream()
                    .flatMap(LocalModels::localModels)
                    .anyMatch(Stability::isExplosive);
        } catch (NoSolutionException unidentified) {
            // It fails again when it is drawn, and is counted there.
            return false;
        }
    }

    double explosiveShare() {
        return 1 - (double) streams.length / tried;
    }
}
