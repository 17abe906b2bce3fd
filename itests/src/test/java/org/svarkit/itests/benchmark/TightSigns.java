package org.svarkit.itests.benchmark;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;

/** The slice sampler beside plain rejection, in the processor time of one thread: 7 shocks in 10 variables, with 6 true signs each. */
final class TightSigns {
    private static final int SIZE = 10;
    private static final int SHOCKS = 7;
    private static final int SIGNS = 6;
    private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

    private TightSigns() {}

    static void run() {
        Random random = new Random(1);
        Matrix impact = Matrix.of(SIZE, SIZE, (i, j) -> (i == j ? 1 : 0) + 0.3 * random.nextGaussian());
        Dataset data = Simulated.var(1, 300, Algebra.scaled(0.5, Matrix.identity(SIZE)), impact);
        List<String> restrictions = IntStream.range(0, SHOCKS * SIGNS)
                .mapToObj(k -> {
                    int shock = k / SIGNS;
                    int variable = (shock + k % SIGNS) % SIZE;
                    return "response(y" + (variable + 1) + ", s" + (shock + 1) + ", 0) "
                            + (impact.get(variable, shock) > 0 ? ">" : "<") + " 0";
                })
                .toList();
        Analysis signs = Bayes.bvar(SIZE, 2, "{\"method\": \"flat\"}")
                .identification(Step.of("signs")
                        .with("shocks", Simulated.names("s", SHOCKS))
                        .with("restrictions", restrictions)
                        .with("permute", false))
                .outputs(Step.of("responses").with("horizon", 12));
        Analysis slices = signs.inference(Step.of("slice-posterior").with("draws", 8000));
        Product.run(slices.with("inference.draws", 200), data);
        long start = CLOCK.getCurrentThreadCpuTime();
        Results sliced =
                Product.runner().run(RunRequest.of(slices).withData(data).withThreads(1));
        long spent = CLOCK.getCurrentThreadCpuTime() - start;
        System.out.printf(
                Locale.ROOT,
                "%ntight-signs%nslice-posterior: %.0f effective draws of the slowest parameter in %.1f s, R-hat %.3f%n",
                sliced.number("inference/effective_draws"),
                spent / 1e9,
                sliced.number("inference/chain/r_hat"));
        reject(signs.with("identification.budget", Long.MAX_VALUE).inference(Bayes.posterior(1000)), data, spent);
    }

    private static void reject(Analysis analysis, Dataset data, long nanos) {
        long thread = Thread.currentThread().getId();
        long end = CLOCK.getCurrentThreadCpuTime() + nanos;
        AtomicReference<String> last = new AtomicReference<>("nothing reported");
        Monitor monitor = new Monitor() {
            @Override
            public void progress(String task, long done, long total) {
                last.set(done + " of " + total + " (" + task + ")");
            }

            @Override
            public boolean isCancelled() {
                return CLOCK.getThreadCpuTime(thread) > end;
            }
        };
        try {
            Product.runner()
                    .run(RunRequest.of(analysis).withData(data).withThreads(1).withMonitor(monitor));
            System.out.println("plain rejection: all its draws in less time");
        } catch (CancellationException timeIsUp) {
            System.out.println("plain rejection, in the same time: " + last.get());
        }
    }
}
