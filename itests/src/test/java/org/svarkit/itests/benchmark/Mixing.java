package org.svarkit.itests.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.numerics.sampling.Convergence;

/**
 * The effective draws per processor second of the slowest quantity in one warm chain, on Primiceri's data. Ours is the slowest cell of
 * the whole state. A peer's chain is judged by the same estimator.
 */
final class Mixing {
    private static final String DATA = "primiceri-2005.csv";
    private static final Duration WARM_UP = Duration.ofSeconds(3);
    private static final int BURN_IN = 2000;
    private static final int KEPT = 4000;
    private static final int THINNING = 5;
    private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

    private Mixing() {}

    static void ofDrift() {
        ours(Step.of("tvp-var").with("offset", 0.001));
        ours(Step.of("sv-bvar"));
        peer("bvarsv", 5000);
    }

    static void ofStructuralVolatility() {
        ours(Step.of("sv-svar").with("variance", 1).with("scales", List.of(1, 1, 1)));
        peer("bsvars", 10_000);
    }

    private static void ours(Step model) {
        Bayes.withPosterior(
                Analysis.EMPTY.model(
                        model.with("variables", List.of("inf", "une", "tbi")).with("lags", 2)),
                Product.sharedData(DATA),
                posterior -> {
                    Posterior.Gibbs gibbs =
                            (Posterior.Gibbs) posterior.simulation().orElseThrow();
                    BiConsumer<double[], RandomGenerator> sweeper = gibbs.sweeper();
                    RandomGenerator spare = new SplittableRandom(0);
                    double[] warming = gibbs.start(spare);
                    for (long end = CLOCK.getCurrentThreadCpuTime() + WARM_UP.toNanos();
                            CLOCK.getCurrentThreadCpuTime() < end; ) {
                        sweeper.accept(warming, spare);
                    }
                    RandomGenerator random = new SplittableRandom(1);
                    double[] state = gibbs.start(random);
                    IntStream.range(0, BURN_IN).forEach(sweep -> sweeper.accept(state, random));
                    long start = CLOCK.getCurrentThreadCpuTime();
                    double[][] states = new double[KEPT][];
                    for (int kept = 0; kept < KEPT; kept++) {
                        IntStream.range(0, THINNING).forEach(sweep -> sweeper.accept(state, random));
                        states[kept] = state.clone();
                    }
                    double seconds = (CLOCK.getCurrentThreadCpuTime() - start) / 1e9;
                    print(
                            String.valueOf(model.keys().get("method")),
                            Matrix.ofRows(states).transpose(),
                            seconds);
                    return seconds;
                });
    }

    private static void peer(String name, int sweeps) {
        Path file = Places.scratch().resolve("draws");
        List<String> command = List.of(
                "Rscript",
                Places.root().resolve("itests/workloads/mixing.R").toString(),
                name,
                Places.shared("data/" + DATA).toString(),
                file.toString());
        if (!Boolean.getBoolean("alone")) {
            new Peer("R " + name, command, sweeps, false)
                    .time()
                    .ifPresent(timing -> print("R " + name, read(file, sweeps / THINNING), timing.inside()));
        }
    }

    private static Matrix read(Path file, int kept) {
        try {
            DoubleBuffer draws = ByteBuffer.wrap(Files.readAllBytes(file)).asDoubleBuffer();
            return Matrix.of(draws.limit() / kept, kept, (quantity, draw) -> draws.get(quantity * kept + draw));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** @param draws [quantity, draw] */
    private static void print(String name, Matrix draws, double seconds) {
        double least = IntStream.range(0, draws.rows())
                .mapToDouble(quantity ->
                        Convergence.of(new double[][] {draws.row(quantity)}).effectiveSize())
                .min()
                .orElseThrow();
        System.out.printf(
                Locale.ROOT,
                "%-10s %7.3f ms per sweep, %6.0f effective draws in %5.1f s: %8.2f per second%n",
                name,
                1000 * seconds / THINNING / draws.columns(),
                least,
                seconds,
                least / seconds);
    }
}
