package org.svarkit.common.chains;

import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;

/** How the states of a posterior are simulated. A posterior with direct draws needs none of this. */
public record ChainOptions(
        @Option(value = "The number of Markov chains, which run in parallel.", byDefault = "4", min = 1, max = 1000)
        int chains,

        @Option(value = "The sweeps of each chain that are dropped before any is kept.", byDefault = "1000", min = 0)
        int burnIn,

        @Option(
                value =
                        "Keep one in this many sweeps. Default: 1; up to 10 for models that change over time; 10 for Metropolis chains that fail their checks at 1.",
                min = 1,
                max = 1_000_000)
        Optional<Integer> thinning,

        @Option(
                value =
                        "For hierarchical and Baumeister-Hamilton priors: metropolis chains, or importance or acceptance sampling"
                                + " from a Student distribution at the mode.",
                byDefault = "metropolis")
        Technique sampler) {
    public enum Technique {
        METROPOLIS,
        IMPORTANCE,
        ACCEPTANCE
    }

    /** Says that no chain is run, so that these options are idle. */
    public static void ignore(String reason, RunContext context) {
        Stream.of("chains", "burn_in", "thinning").forEach(option -> context.ignores(option, reason));
    }
}
