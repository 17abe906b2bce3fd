package org.svarkit.api.model;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Findings;

/**
 * A facet of a Bayesian model of any kind: the distribution of its parameters given the data. A draw is made in two
 * steps. What cannot be drawn directly forms a <em>state</em>, a row of numbers that a {@link Simulation} supplies;
 * {@link #draw} adds the rest. Running, checking and storing chains is left to the inference method.
 */
@FunctionalInterface
@Facet
public interface Posterior {
    /**
     * One model. It must depend on nothing but the arguments, since a state may be used many times and on any thread.
     *
     * @param state not to be changed; empty if there is no {@link #simulation}
     */
    Model draw(double[] state, RandomGenerator random);

    /** Empty if all parameters are drawn directly. */
    default Optional<Simulation> simulation() {
        return Optional.empty();
    }

    /** Independent draws from the prior, if it is proper. */
    default Optional<Function<RandomGenerator, Model>> prior() {
        return Optional.empty();
    }

    /** How states are drawn. */
    sealed interface Simulation permits Gibbs, Kernel {
        /** What a cell of the state is, for diagnostics: "lambda", "gdp(-1) in rate". */
        String name(int cell);

        /** What the states say of the model, such as paths of volatility with bands at these levels. */
        default Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
            return Findings.EMPTY;
        }
    }

    /** A Markov chain of the model's own. */
    non-sealed interface Gibbs extends Simulation {
        /** A first state. Chains should start apart, so that their agreement means something. */
        double[] start(RandomGenerator random);

        /** Moves a state on by one sweep, in place. It may hold working storage, so each chain takes its own. */
        BiConsumer<double[], RandomGenerator> sweeper();

        /** For a sweeper that {@link #learns}, and so must know for how many sweeps it may. */
        default BiConsumer<double[], RandomGenerator> sweeper(int burnIn) {
            return sweeper();
        }

        /**
         * Whether the sweeper tunes itself during the burn-in. Apart from that, a sweep must depend on nothing but the
         * state and the generator, so that a saved chain can go on.
         */
        default boolean learns() {
            return false;
        }

        /** The sweeps for each stored state, unless the analysis says otherwise; more for a chain that moves slowly. */
        default int usualThinning() {
            return 1;
        }
    }

    /** A density on all of n-dimensional space, known up to a constant. */
    non-sealed interface Kernel extends Simulation {
        /** A point at or near the mode, in coordinates whose posterior standard deviation is not far above 1. */
        double[] centre();

        /** Negative infinity outside the support. Called from many threads. */
        double logDensity(double[] state);
    }
}
