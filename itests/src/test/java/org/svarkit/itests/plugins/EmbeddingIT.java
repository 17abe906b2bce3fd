package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Transform;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.PluginJar;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.runtime.Installation;
import org.svarkit.runtime.SvarKit;

/** The runtime as a guest in someone else's program. */
class EmbeddingIT {
    private static final Dataset DATA = Simulated.random(1, 2, 100);
    private static final Analysis ANALYSIS = Analysis.EMPTY
            .model(Step.of("var").with("variables", List.of("y1", "y2")).with("lags", 2))
            .identification(Step.of("recursive"))
            .inference(Step.of("residual-bootstrap").with("draws", 200))
            .outputs(Step.of("responses"));

    private static Path java() {
        return Path.of(System.getProperty("java.home"), "bin", "java");
    }

    @Test
    void twoRuntimesShareNothingPrintNothingAndLeaveNoThreads() throws InterruptedException {
        Product.runner();
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        var printed = new ByteArrayOutputStream();
        PrintStream out = System.out;
        PrintStream err = System.err;
        System.setOut(new PrintStream(printed));
        System.setErr(new PrintStream(printed));
        RunRequest own = RunRequest.of(ANALYSIS.identification(Step.of("own"))).withData(DATA);
        try (SvarKit first = SvarKit.start()) {
            try (SvarKit second = SvarKit.start()) {
                first.register(
                        Identification.class,
                        "own",
                        new HostScheme(model ->
                                Cholesky.ofResiduals(model.covariance()).lower()));
                second.plugins().watch(Places.scratch(), news -> {});
                Product.assertRefused(() -> second.runner().run(own), "no identification 'own'");
                Product.assertRefused(
                        () -> second.plugins()
                                .install(new PluginJar("com.example.bad", "1")
                                        .method(
                                                Transform.class,
                                                "bad",
                                                "Bad",
                                                "public Bad() { throw new Error(); } public double[] apply(NoOptions options, RunContext context) { return null; }")
                                        .build()),
                        "threw on activation");
            }
            assertArrayEquals(
                    Product.run(ANALYSIS, DATA)
                            .array("outputs/responses/estimate")
                            .toArray(),
                    first.runner().run(own).array("outputs/responses/estimate").toArray());
        } finally {
            System.setOut(out);
            System.setErr(err);
        }

        assertEquals("", printed.toString());
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (!before.contains(thread) && !thread.getName().startsWith("process reaper")) {
                thread.join(2000);
                assertFalse(thread.isAlive(), thread.getName());
            }
        }
    }

    @Test
    void concurrentAnalysesGiveWhatEachGivesAlone() {
        IntFunction<Double> upper = seed -> Product.run(ANALYSIS.with("seed", seed), DATA)
                .array("outputs/responses/estimate")
                .bands()
                .get(0)
                .upper(1);
        ExecutorService threads = Executors.newFixedThreadPool(8);
        List<CompletableFuture<Double>> together = IntStream.range(0, 24)
                .mapToObj(seed -> CompletableFuture.supplyAsync(() -> upper.apply(seed), threads))
                .toList();
        threads.shutdown();

        assertEquals(
                together.stream().map(CompletableFuture::join).toList(),
                IntStream.range(0, 24).mapToObj(upper).toList());
    }

    @Test
    void aRunReportsProgressAndCanBeStopped() {
        AtomicLong reached = new AtomicLong();
        RunRequest request = RunRequest.of(ANALYSIS.with("inference.draws", 500_000))
                .withData(DATA)
                .withThreads(2);
        assertThrows(
                CancellationException.class,
                () -> Product.runner().run(request.withMonitor(new Monitor() {
                    @Override
                    public void progress(String task, long done, long total) {
                        reached.set(done);
                    }

                    @Override
                    public boolean isCancelled() {
                        return reached.get() >= 100;
                    }
                })));
        assertTrue(reached.get() >= 100 && reached.get() < 300, "stopped at " + reached);

        Thread caller = Thread.currentThread();
        assertThrows(
                CancellationException.class,
                () -> Product.runner().run(request.withMonitor((task, done, total) -> caller.interrupt())));
        assertTrue(Thread.interrupted());
    }

    @Test
    void theBundlesRunOnEquinoxWithoutOurLauncher() throws IOException {
        Path folder = Places.scratch();
        Path program = Places.write(folder.resolve("Host.java"), """
                import java.nio.file.*; import java.util.*; import org.osgi.framework.*; import org.osgi.framework.launch.*; import org.svarkit.api.run.*;
                public class Host {
                    public static void main(String[] args) throws Exception {
                        String api = String.join(";version=1.0.0,org.svarkit.api.", "org.svarkit.api", "data", "draws", "method", "model", "restriction", "result", "run", "syntax");
                        Framework framework = ServiceLoader.load(FrameworkFactory.class).findFirst().get().newFramework(Map.of("org.osgi.framework.storage", args[1],
                                "org.osgi.framework.system.packages.extra", api + ";version=1.0.0", "org.osgi.framework.bsnversion", "multiple"));
                        framework.start();
                        try {
                            BundleContext context = framework.getBundleContext();
                            List<Bundle> bundles = new ArrayList<>();
                            for (Path jar : Files.list(Path.of(args[0], "bundles")).sorted().toList()) { bundles.add(context.installBundle(jar.toUri().toString())); }
                            for (Bundle bundle : bundles) { bundle.start(); }
                            AnalysisRunner runner = context.getService(context.getServiceReference(AnalysisRunner.class));
                            context.getService(context.getServiceReference(Plugins.class)).install(Path.of(args[2]));
                            Analysis analysis = runner.read(Path.of(args[0], "examples/monetary.json")).with("inference.draws", 100).identification(Step.of("scaled"));
                            System.out.print(framework.getSymbolicName() + " "
                                    + runner.run(RunRequest.of(analysis).withFolders(List.of(Path.of(args[0], "examples")))).array("identification/impact").bands().get(0).upper(0));
                        } finally { framework.stop(); framework.waitForStop(0); }
                    }
                }""");
        Path api = new Installation(Places.installation())
                .jars("lib").stream()
                        .filter(jar -> jar.toString().contains("svarkit-api"))
                        .findFirst()
                        .orElseThrow();
        Launch launch = Launch.of(Launch.command(
                        java(),
                        "-cp",
                        api + File.pathSeparator + folder.getParent().resolveSibling("equinox.jar"),
                        program,
                        Places.installation(),
                        folder.resolve("cache"),
                        PluginJar.scheme("1", "2").build()))
                .assertDone();

        Results onFelix = Product.run(
                Product.runner().read(Places.example("monetary.json")).with("inference.draws", 100));
        assertEquals(
                "org.eclipse.osgi "
                        + 2
                                * onFelix.array("identification/impact")
                                        .bands()
                                        .get(0)
                                        .upper(0),
                launch.out());
    }

    @Test
    void theListOfMethodsLeavesOutThoseThatAreWithdrawnWhileItIsMade() {
        try (SvarKit kit = SvarKit.start()) {
            Queue<Runnable> withdrawals = new ConcurrentLinkedQueue<>();
            HostScheme plain = new HostScheme(LinearModel::covariance);
            Identification<?> withdrawingAll = (Identification<?>) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Identification.class}, (self, method, arguments) -> {
                        Stream.generate(withdrawals::poll)
                                .takeWhile(Objects::nonNull)
                                .forEach(Runnable::run);
                        return method.invoke(plain, arguments);
                    });
            withdrawals.addAll(IntStream.range(0, 100)
                    .mapToObj(i -> kit.register(Identification.class, "own" + i, withdrawingAll))
                    .toList());

            List<String> names =
                    kit.runner().methods().stream().map(MethodInfo::method).toList();

            assertTrue(names.contains("recursive"));
            assertTrue(names.stream().filter(name -> name.startsWith("own")).count() < 100);
        }
    }
}
