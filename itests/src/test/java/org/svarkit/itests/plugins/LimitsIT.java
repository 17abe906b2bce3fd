package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Cancellation;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.Provenance;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Budget;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Launch;

/** Limits on memory and threads, the budget that runs share, and what a host gets back. */
class LimitsIT {
    private static final Analysis VAR = Product.analysis("""
            {"data": {"file": "us-macro.csv"}, "model": {"method": "var", "variables": ["unemp", "tbilrate"], "lags": 1},
             "identification": {"method": "recursive"}, "outputs": [{"method": "responses"}]}""");
    private static final long MEBIBYTE = 1 << 20;

    private final AnalysisRunner runner = Product.runner();

    private record Probe(long size, Function<RunContext, Findings> work) implements Output<NoOptions> {
        @Override
        public Description<NoOptions> description() {
            return new Description<>(NoOptions.class, "A probe.", "none", "{}");
        }

        @Override
        public Needs needs(NoOptions options) {
            return Needs.DATA;
        }

        @Override
        public long size(NoOptions options, Outline outline) {
            return size;
        }

        @Override
        public Findings compute(Subject subject, NoOptions options, RunContext context) {
            return work.apply(context);
        }
    }

    private static void twoRuns(Probe probe, UnaryOperator<RunRequest> limits) {
        String name = "probe-" + System.identityHashCode(probe);
        Product.with(Output.class, name, probe, () -> {
            RunRequest request = limits.apply(Product.request(VAR.outputs(Step.of(name))));
            CompletableFuture<Results> other = CompletableFuture.supplyAsync(
                    () -> Product.runner().run(request), task -> new Thread(task).start());
            Product.runner().run(request);
            other.join();
        });
    }

    private static void stay(AtomicInteger inside, AtomicInteger most, long milliseconds) {
        most.accumulateAndGet(inside.incrementAndGet(), Math::max);
        LockSupport.parkNanos(milliseconds * 1_000_000);
        inside.decrementAndGet();
    }

    @Test
    void concurrentRunsShareTheThreadsOfTheirBudget() {
        AtomicInteger inside = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        Phaser both = new Phaser(2);
        Budget budget = new Budget(3, 100 * MEBIBYTE);
        twoRuns(
                new Probe(0, context -> {
                    both.arriveAndAwaitAdvance();
                    context.inParallel(30, task -> stay(inside, most, 10));
                    both.arriveAndAwaitAdvance();
                    return Findings.EMPTY;
                }),
                request -> request.withThreads(8).withBudget(budget));
        assertEquals(3, most.get());
    }

    @Test
    void aRunWaitsUntilItsResultsFitBesideThoseOfOthers() {
        AtomicInteger inside = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        Budget budget = new Budget(4, 100 * MEBIBYTE);
        twoRuns(
                new Probe(MEBIBYTE, context -> {
                    stay(inside, most, 300);
                    return Findings.EMPTY;
                }),
                request -> request.withBudget(budget));
        assertEquals(1, most.get());
    }

    @Test
    void resultsPastTheLimitAreRefusedUnderItsKeyAlsoInASweep() {
        Analysis wide = VAR.with("outputs.responses.horizon", 10_000);
        for (Analysis analysis : List.of(wide, wide.with("sweep", Map.of("model.lags", List.of(1, 2))))) {
            RunRequest request = Product.request(analysis).withMemory(MEBIBYTE);
            assertEquals(
                    "memory",
                    assertThrows(InputException.class, () -> runner.run(request))
                            .key());
        }
    }

    @Test
    void aCheckRefusesWhatWouldNotFit() {
        Step[] many = IntStream.range(0, 100)
                .mapToObj(i -> Step.of("responses").with("name", "r" + i).with("horizon", 10_000))
                .toArray(Step[]::new);
        runner.check(Product.request(VAR.outputs(many[0])).withMemory(100 * MEBIBYTE));
        Product.assertRefused(
                () -> runner.check(Product.request(VAR.outputs(many)).withMemory(100 * MEBIBYTE)),
                "memory: results of 4,000,400 numbers",
                "may use 100.");
        Product.assertRefused(
                () -> runner.check(Product.request(VAR.outputs(many[0]))
                        .withMemory(5 * MEBIBYTE)
                        .forExport()),
                "need about 11 MiB");
        Analysis drawing = VAR.inference(Step.of("residual-bootstrap").with("draws", 50_000_000));
        Product.assertRefused(
                () -> runner.check(Product.request(drawing).withMemory(100 * MEBIBYTE)),
                "inference.draws",
                "may use 100.");
    }

    @Test
    void aTimeLimitHoldsAgainstAMethodThatNeverLooks() {
        Semaphore released = new Semaphore(0);
        Probe deaf = new Probe(0, context -> {
            released.acquireUninterruptibly();
            return Findings.EMPTY;
        });
        RunRequest request = Product.request(VAR.outputs(Step.of("deaf"))).withTimeout(Duration.ofSeconds(1));
        try {
            Product.with(
                    Output.class,
                    "deaf",
                    deaf,
                    () -> Product.assertRefused(() -> runner.run(request), "timeout: ", "1.0 seconds"));
        } finally {
            released.release();
        }
    }

    @Test
    void aLoopWithoutAContextNoticesAStop() {
        AtomicBoolean started = new AtomicBoolean();
        Probe endless = new Probe(0, context -> {
            started.set(true);
            IntStream.range(0, 100_000).forEach(pass -> Cancellation.count(9));
            throw new IllegalStateException("the loop went on");
        });
        RunRequest request = Product.request(VAR.outputs(Step.of("endless"))).withMonitor(new Monitor() {
            @Override
            public void progress(String task, long done, long total) {}

            @Override
            public boolean isCancelled() {
                return started.get();
            }
        });
        Product.with(
                Output.class,
                "endless",
                endless,
                () -> assertThrows(CancellationException.class, () -> runner.run(request)));
    }

    @Test
    void readingALongFileNoticesAStop() {
        Path file = Places.write(
                Places.scratch().resolve("long.csv"),
                IntStream.range(1, 20_000).mapToObj(t -> t + ",1.5\n").collect(Collectors.joining("", "date,x\n", "")));
        RunRequest request = RunRequest.of(Analysis.EMPTY.with("data.file", file))
                .withMonitor(new Monitor() {
                    @Override
                    public void progress(String task, long done, long total) {}

                    @Override
                    public boolean isCancelled() {
                        return StackWalker.getInstance()
                                .walk(frames -> frames.anyMatch(
                                        frame -> frame.getClassName().endsWith("CsvDataReader")));
                    }
                });
        assertThrows(CancellationException.class, () -> runner.data(request));
    }

    @Test
    void theLogIsSilentUntilAHostTurnsItOn() {
        Logger logger = Logger.getLogger("org.svarkit");
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        StreamHandler handler = new StreamHandler(log, new SimpleFormatter());
        handler.setLevel(Level.ALL);
        logger.addHandler(handler);
        // As in a new JVM: the libraries of other tests may have lowered the levels.
        logger.setLevel(null);
        Logger.getLogger("").setLevel(Level.INFO);
        try {
            runner.run(Product.request(VAR));
            handler.flush();
            assertEquals("", log.toString(StandardCharsets.UTF_8));
            logger.setLevel(Level.FINE);
            runner.run(Product.request(VAR));
            handler.flush();
            assertTrue(log.toString(StandardCharsets.UTF_8).contains("org.svarkit.zeros"));
        } finally {
            logger.setLevel(null);
            logger.removeHandler(handler);
        }
    }

    @Test
    void theCommandPrintsResultsOrTheLimitAsJson() {
        Path file = Places.write(Places.scratch().resolve("a.json"), runner.format(VAR));
        Launch done = Launch.of(Launch.launcher("run", file, "--data", Places.example(""), "--json")
                .directory(file.getParent().toFile()));
        assertEquals(202, runner.parseResults(done.assertDone().out()).number("model/observations"));
        assertTrue(Files.notExists(file.resolveSibling("out")));
        Launch refused = Launch.svar(
                "run",
                file,
                "--data",
                Places.example(""),
                "--json",
                "--memory",
                1,
                "--set",
                "outputs.responses.horizon=9000");
        assertEquals(
                Optional.of("memory"),
                runner.parse(refused.assertRefused("memory: ").out()).get("error.key"));
    }

    @Test
    void drawsPastTheLimitGoToTheDiskAndGiveTheSameBands() {
        RunRequest request =
                Product.request(VAR.inference(Step.of("residual-bootstrap").with("draws", 1000)));
        Band free =
                runner.run(request).array("outputs/responses/estimate").bands().get(0);
        Band tight = runner.run(request.withMemory(MEBIBYTE))
                .array("outputs/responses/estimate")
                .bands()
                .get(0);
        assertEquals(free.upper(30), tight.upper(30));
    }

    @Test
    void resultsAndErrorsAreJsonWithoutAFolder() {
        Results results = runner.run(Product.request(VAR));
        Path folder = Places.scratch();
        runner.export(results, folder);
        assertEquals(Places.read(folder.resolve("results.json")), runner.json(results));
        assertEquals(runner.json(results), runner.json(runner.parseResults(runner.json(results))));

        Analysis error = runner.parse(runner.json(
                assertThrows(InputException.class, () -> runner.run(Product.request(VAR.with("model.lags", -1))))));
        assertEquals(Optional.of("input"), error.get("error.kind"));
        assertEquals(Optional.of("model.lags"), error.get("error.key"));
    }

    @Test
    void dataFromMemoryHaveAChecksum() {
        Dataset data = Dataset.of(Period.quarter(2000, 1), List.of("x"), Matrix.rowMajor(2, 1, new double[] {1, 2}));
        Product.with(Output.class, "nothing", new Probe(0, context -> Findings.EMPTY), () -> {
            Results results = runner.run(
                    RunRequest.of(Analysis.EMPTY.outputs(Step.of("nothing"))).withData(data));
            // By Python's hashlib, of the bytes that the manual names.
            assertEquals(
                    Map.of(Provenance.MEMORY, "f1e5b3abae6d1485e18f1e33ac0b638da5e89f644ece6382970285cd2a78fd7b"),
                    results.provenance().data());
        });
    }
}
