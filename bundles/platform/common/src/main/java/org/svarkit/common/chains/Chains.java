package org.svarkit.common.chains;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Savepoint;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.sampling.Metropolis;
import org.svarkit.numerics.sampling.StudentSource;

/** Simulates the states of a posterior. Chain c takes random stream c, so the threads never change a result. */
public final class Chains {
    private static final int FEWEST_IN_A_CHAIN = 4;
    private static final int SLOW_THINNING = 10;
    private static final int SWEEPS_BETWEEN_REPORTS = 32;
    /** The states are held twice while they are handed on, and the draws need room too. */
    private static final double USABLE_MEMORY = 0.2;

    private static final String STATES = "states";
    private static final String RATE = "acceptance_rate";

    private final ChainOptions options;
    private final RunContext context;
    private final int thinning;
    private final int length;

    private final AtomicLong done = new AtomicLong();

    private Chains(int count, int usualThinning, ChainOptions options, RunContext context) {
        thinning = options.thinning().orElse(usualThinning);
        this.options = options;
        this.context = context;
        length = Math.max(FEWEST_IN_A_CHAIN, (count + options.chains() - 1) / options.chains());
    }

    /** At least {@code count} states, unless the posterior needs none. */
    public static States run(Posterior posterior, int count, ChainOptions options, RunContext context) {
        return run(posterior.simulation().orElse(null), count, options, context);
    }

    /** @param simulation null if all is drawn directly */
    public static States run(
            Posterior.@Nullable Simulation simulation, int count, ChainOptions options, RunContext context) {
        long key = context.random().nextLong(States.KEYS);

        if (simulation instanceof Posterior.Kernel kernel) {
            StudentSource source = StudentSource.of(kernel);
            return switch (options.sampler()) {
                case METROPOLIS -> metropolis(key, kernel, source, count, options, context);
                case IMPORTANCE -> new IndependentStates(kernel, source, context).byImportance(key, count);
                case ACCEPTANCE -> new IndependentStates(kernel, source, context).byAcceptance(key, count);
            };
        }
        if (options.sampler() != ChainOptions.Technique.METROPOLIS) {
            throw new InputException("sampler", "this model has a sampler of its own. Remove the key.");
        }
        return simulation instanceof Posterior.Gibbs gibbs
                ? new Chains(count, gibbs.usualThinning(), options, context).gibbs(key, gibbs)
                : new States(key, List.of(), 0, Findings.EMPTY);
    }

    /** Unless the thinning is given, chains that fail their checks run once more, ten times as long after the burn-in. */
    private static States metropolis(
            long key,
            Posterior.Kernel kernel,
            StudentSource source,
            int count,
            ChainOptions options,
            RunContext context) {
        States first = new Chains(count, 1, options, context).metropolis(key, kernel, source);
        return options.thinning().isPresent() || !ChainReport.needsLongerChains(first, context)
                ? first
                : new Chains(count, SLOW_THINNING, options, context).metropolis(key, kernel, source);
    }

    private States gibbs(long key, Posterior.Gibbs gibbs) {
        return states(
                key,
                context.distribute(options.chains(), (chain, savepoint) -> {
                    RandomGenerator random = context.random(chain);
                    return follow(
                            gibbs.start(random), gibbs.sweeper(options.burnIn()), gibbs.learns(), random, savepoint);
                }),
                Findings.EMPTY);
    }

    private States metropolis(long key, Posterior.Kernel kernel, StudentSource source) {
        List<Findings> chains = context.distribute(options.chains(), (chain, savepoint) -> {
            RandomGenerator random = context.random(chain);
            Metropolis steps = new Metropolis(kernel, source, options.burnIn());
            return follow(steps.start(random), steps, true, random, savepoint);
        });
        double rate = chains.stream()
                .mapToDouble(chain -> chain.number(RATE))
                .average()
                .orElseThrow();
        return states(key, chains, Findings.EMPTY.with(RATE, rate));
    }

    private Findings follow(
            double[] start,
            BiConsumer<double[], RandomGenerator> sweeper,
            boolean learns,
            RandomGenerator random,
            Savepoint savepoint) {
        requireMemory(start.length);
        Chain chain = new Chain(start, sweeper, random.nextLong(), options.burnIn(), thinning, length);
        chain.run(savepoint, learns, this::advance);
        return Findings.of(STATES, chain.states()).with(RATE, chain.shareOfMoves());
    }

    private void advance(long sweeps) {
        context.checkCancelled();
        if (done.addAndGet(sweeps) % SWEEPS_BETWEEN_REPORTS == 0) {
            synchronized (done) {
                context.progress(
                        "chains", done.get(), (options.burnIn() + (long) length * thinning) * options.chains());
            }
        }
    }

    private void requireMemory(int width) {
        int rows = length * options.chains();
        double needed = 8.0 * rows * (width + 4) / USABLE_MEMORY;
        if (needed > context.memory() || (long) rows * width > Integer.MAX_VALUE / 2) {
            throw new InputException(
                    "draws",
                    rows + " states of " + width + " numbers each need about " + ((long) needed >> 20)
                            + " MiB, and the run may use " + (context.memory() >> 20)
                            + ". Use fewer draws with more thinning, or raise -Xmx in JAVA_OPTS.");
        }
    }

    private States states(long key, List<Findings> chains, Findings own) {
        double[][] rows = new double[length * chains.size()][];
        for (int chain = 0; chain < chains.size(); chain++) {
            LabelledArray kept = chains.get(chain).array(STATES);
            int width = kept.size() / length;
            for (int state = 0; state < length; state++) {
                rows[state * chains.size() + chain] = kept.cells(state * width, (state + 1) * width);
            }
        }
        return new States(
                key,
                List.of(rows),
                options.chains(),
                Findings.EMPTY
                        .with("burn_in", options.burnIn())
                        .with("thinning", thinning)
                        .withAll(own));
    }
}
