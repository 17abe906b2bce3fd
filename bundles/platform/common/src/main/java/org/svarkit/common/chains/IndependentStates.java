package org.svarkit.common.chains;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.StudentSource;

/** Importance and acceptance sampling from a source that resembles the posterior (Kilian and Lütkepohl 2017, section 5.1.3). */
final class IndependentStates {
    /** Candidates for each state that importance sampling keeps, so that few are kept twice. */
    private static final int SURPLUS = 4;

    private static final int BATCH = 2048;
    private static final int TASK = 64;
    private static final double LOG_MARGIN = 0.1;
    private static final int MOST_TRIES_FOR_A_STATE = 1000;

    private final Posterior.Kernel kernel;
    private final StudentSource source;
    private final RunContext context;
    private int streams;

    private record Candidate(double[] state, double logRatio, double logUniform) {}

    IndependentStates(Posterior.Kernel kernel, StudentSource source, RunContext context) {
        this.kernel = kernel;
        this.source = source;
        this.context = context;
    }

    /** Resamples candidates by their weights, equation 5.1.8. */
    States byImportance(long key, int count) {
        List<Candidate> candidates = next(Math.multiplyExact(SURPLUS, count));
        double largest = largest(candidates);
        double[] weights = candidates.stream()
                .mapToDouble(one -> Math.exp(one.logRatio() - largest))
                .toArray();
        double sum = Arrays.stream(weights).sum();
        List<double[]> rows = new ArrayList<>();
        double reached = weights[0];
        for (int at = 0; rows.size() < count; rows.add(candidates.get(at).state())) {
            while (reached < (rows.size() + 0.5) * sum / count && at < weights.length - 1) {
                reached += weights[++at];
            }
        }
        return new States(
                key,
                rows,
                0,
                Findings.EMPTY
                        .with("candidates", weights.length)
                        .with("effective_size", sum * sum / Subspaces.dot(weights, weights))
                        .with("log_kernel_mass", largest + Math.log(sum / weights.length)));
    }

    /** The bound on kernel over source is the largest ratio in a pilot sample, with a margin. A breach raises it and starts anew. */
    States byAcceptance(long key, int count) {
        double bound = largest(next(BATCH)) + LOG_MARGIN;
        List<double[]> rows = new ArrayList<>();
        long tried = 0;
        for (long spent = 0; rows.size() < count; spent += BATCH) {
            if (spent > (long) MOST_TRIES_FOR_A_STATE * count) {
                throw new NoSolutionException(
                        "Acceptance sampling kept only " + rows.size() + " of " + spent
                                + " candidates, since the posterior is far from a Student distribution. Use the sampler metropolis.");
            }
            List<Candidate> batch = next(BATCH);
            if (largest(batch) > bound) {
                bound = largest(batch) + LOG_MARGIN;
                rows.clear();
                tried = 0;
                continue;
            }
            for (int i = 0; i < batch.size() && rows.size() < count; i++, tried++) {
                if (batch.get(i).logUniform() < batch.get(i).logRatio() - bound) {
                    rows.add(batch.get(i).state());
                }
            }
            context.progress("acceptance sampling", rows.size(), count);
        }
        double rate = (double) count / tried;
        return new States(
                key,
                rows,
                0,
                Findings.EMPTY
                        .with("candidates", tried)
                        .with("acceptance_rate", rate)
                        .with("effective_size", count)
                        .with("log_kernel_mass", bound + Math.log(rate)));
    }

    private List<Candidate> next(int count) {
        Candidate[] candidates = new Candidate[count];
        int tasks = (count + TASK - 1) / TASK;
        int first = streams;
        streams += tasks;
        context.inParallel(tasks, task -> {
            RandomGenerator random = context.random(first + task);
            for (int i = task * TASK; i < Math.min(count, (task + 1) * TASK); i++) {
                double[] state = source.draw(random);
                double ratio = kernel.logDensity(state) - source.logDensity(state);
                candidates[i] = new Candidate(
                        state, Double.isNaN(ratio) ? Double.NEGATIVE_INFINITY : ratio, Math.log(random.nextDouble()));
            }
        });
        return List.of(candidates);
    }

    private static double largest(List<Candidate> candidates) {
        return candidates.stream().mapToDouble(Candidate::logRatio).max().orElseThrow();
    }
}
