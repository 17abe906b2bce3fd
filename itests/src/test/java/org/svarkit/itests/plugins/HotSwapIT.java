package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Product.assertRefused;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.svarkit.api.MethodException;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Transform;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.StepCache;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.itests.harness.PluginJar;
import org.svarkit.runtime.Installation;
import org.svarkit.runtime.SvarKit;

/** Real jars coming and going in a running Felix. */
class HotSwapIT {
    private static final Analysis ANALYSIS = Product.analysis("""
            {"model": {"method": "var", "variables": ["y1", "y2"], "lags": 1}, "identification": {"method": "scaled"},
             "inference": {"method": "residual-bootstrap", "draws": 100}, "outputs": [{"method": "responses", "horizon": 1}]}""");
    private static final RunRequest REQUEST =
            RunRequest.of(ANALYSIS).withData(Simulated.random(1, 2, 80)).withThreads(1);
    private static final PluginJar ONE = PluginJar.scheme("1.0.0", "1");
    private static final PluginJar TWO = PluginJar.scheme("2.0.0", "2");
    private static SvarKit kit;

    @BeforeAll
    static void start() {
        kit = SvarKit.start();
    }

    @AfterAll
    static void stop() {
        kit.close();
    }

    @AfterEach
    void removePlugins() {
        kit.plugins().list().forEach(plugin -> kit.plugins().remove(plugin.symbolicName()));
    }

    private static double factor(Results results) {
        return results.array("identification/impact").value(0)
                / Math.sqrt(results.array("model/covariance").value(0));
    }

    private static double factor() {
        return factor(kit.runner().run(REQUEST));
    }

    @Test
    void aRunFinishesOnTheVersionItStartedWith() {
        kit.plugins().install(ONE.build());
        Results undisturbed = kit.runner().run(REQUEST);
        Path next = TWO.build();

        Results swapped = kit.runner()
                .run(REQUEST.withMonitor((task, done, total) -> kit.plugins().install(next)));

        assertEquals("1.0.0", swapped.provenance().bundles().get("com.example.scaled"));
        assertEquals(
                undisturbed.array("identification/impact").bands().get(0).upper(0),
                swapped.array("identification/impact").bands().get(0).upper(0));
        assertEquals(2, factor(), 1e-12);
    }

    @Test
    void twoHundredUpdatesUnderFourThreadsMixNoVersionsAndLeakNoClassLoader() throws Exception {
        List<WeakReference<ClassLoader>> loaders = new CopyOnWriteArrayList<>();
        System.getProperties()
                .put("test.loaders", (Consumer<ClassLoader>) loader -> loaders.add(new WeakReference<>(loader)));
        String announce =
                "static { ((java.util.function.Consumer<ClassLoader>) System.getProperties().get(\"test.loaders\")).accept(Probe.class.getClassLoader()); }"
                        + "public double[] apply(NoOptions options, RunContext context) { return null; }";
        List<PluginJar> versions = Stream.of("1", "2")
                .map(factor -> PluginJar.scheme("0", factor).method(Transform.class, "probe", "Probe", announce))
                .toList();
        Path jar = Places.scratch().resolve("plugin.jar");
        kit.plugins().install(versions.get(0).write(jar));
        double upper = kit.runner()
                .run(REQUEST)
                .array("identification/impact")
                .bands()
                .get(1)
                .upper(0);
        AtomicBoolean updating = new AtomicBoolean(true);
        Set<String> seen = ConcurrentHashMap.newKeySet();
        ExecutorService threads = Executors.newFixedThreadPool(4);
        List<StepCache> caches =
                Stream.generate(kit.runner()::newCache).limit(4).toList();
        List<Future<?>> runners = caches.stream()
                .<Future<?>>map(cache -> threads.submit(() -> {
                    for (int run = 0; updating.get(); run++) {
                        Results results = kit.runner().run(run % 2 == 0 ? REQUEST : REQUEST.withCache(cache));
                        String version = results.provenance().bundles().get("com.example.scaled");
                        int expected = 1 + Integer.parseInt(version.split("\\.")[0]) % 2;
                        assertEquals(expected, factor(results), 1e-12);
                        assertEquals(
                                expected * upper,
                                results.array("identification/impact")
                                        .bands()
                                        .get(1)
                                        .upper(0));
                        seen.add(version);
                    }
                }))
                .toList();
        try {
            for (int version = 1; version <= 200; version++) {
                kit.plugins()
                        .install(versions.get(version % 2)
                                .header("Bundle-Version", version + ".0.0")
                                .write(jar));
            }
        } finally {
            updating.set(false);
            threads.shutdown();
            System.getProperties().remove("test.loaders");
        }
        for (Future<?> runner : runners) {
            runner.get();
        }
        removePlugins();

        assertTrue(seen.size() > 10, "runs met only " + seen);
        assertEquals(201, loaders.size());
        for (int round = 0; round < 100 && loaders.stream().anyMatch(loader -> loader.get() != null); round++) {
            System.gc();
            Thread.sleep(100);
        }
        assertEquals(0, loaders.stream().filter(loader -> loader.get() != null).count());
        assertEquals(4, caches.size(), "the caches were alive throughout");
    }

    @Test
    void aFaultyJarIsRefusedWithItsCauseAndTheOldVersionStays() throws IOException {
        kit.plugins().install(ONE.build());
        byte[] whole = Files.readAllBytes(TWO.build());
        Path plain = Places.scratch().resolve("plain.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(plain))) {
            out.putNextEntry(new JarEntry("readme"));
        }
        Supplier<PluginJar> third = () -> PluginJar.scheme("3.0.0", "3");
        Map<Path, String> causes = Map.of(
                plain,
                "not an OSGi bundle",
                Files.write(Places.scratch().resolve("half.jar"), Arrays.copyOf(whole, whole.length / 2)),
                "not a complete jar",
                Places.scratch().resolve("absent.jar"),
                "no such file",
                third.get()
                        .importing("org.svarkit.api.syntax;version=\"[9.1,10)\"")
                        .build(),
                "needs the API org.svarkit.api.syntax in version 9.1",
                third.get().importing("com.example.absent").build(),
                "needs com.example.absent, which nothing installed offers",
                third.get()
                        .header("Require-Capability", "osgi.ee;filter:=\"(&(osgi.ee=JavaSE)(version=99))\"")
                        .build(),
                "needs Java in version 99",
                third.get().method(Exporter.class, "bad", "Bad", """
                        public Bad() { throw new IllegalStateException("no licence key"); }
                        public void export(Results results, Path folder, NoOptions options) {}""").build(),
                "threw on activation: java.lang.IllegalStateException: no licence key",
                third.get()
                        .importing("org.osgi.framework")
                        .header("Bundle-Activator", "plugin.Start")
                        .source("Start", """
                        package plugin; import org.osgi.framework.*;
                        public class Start implements BundleActivator {
                            public void start(BundleContext context) { throw new IllegalStateException("no database"); }
                            public void stop(BundleContext context) {}
                        }""")
                        .build(),
                "no database");

        causes.forEach((jar, cause) -> {
            assertRefused(() -> kit.plugins().install(jar), jar.getFileName().toString(), cause);
            assertEquals(1, factor(), 1e-12);
        });
    }

    @Test
    void aPluginThatThrowsOrReturnsNonsenseFailsUnderItsOwnName() {
        Map.of(
                        "throw new ArithmeticException(\"oops\");",
                        "oops",
                        "return null;",
                        "returned nothing",
                        "return new StructuralModel(model, model.variables(), Matrix.identity(3));",
                        "3 by 3",
                        "return new StructuralModel(model, model.variables(), Matrix.of(2, 2, (i, j) -> Double.NaN));",
                        "not finite",
                        "return new StructuralModel(model, model.variables(), Matrix.identity(2));",
                        "does not reproduce the residual covariance")
                .forEach((body, fault) -> {
                    kit.plugins()
                            .install(new PluginJar("com.example.faulty", "1")
                                    .method(
                                            Identification.class,
                                            "scaled",
                                            "Faulty",
                                            "public Identified identify(LinearModel model, NoOptions options, RunContext context) {"
                                                    + body + "}")
                                    .build());
                    String message = assertThrows(MethodException.class, HotSwapIT::factor)
                            .getMessage();
                    assertTrue(message.contains("'scaled' of com.example.faulty") && message.contains(fault), message);
                });
    }

    @Test
    void aPluginUsesItsOwnLibrariesAndNeverItsPredecessorsPackages() {
        for (int version : List.of(3, 4)) {
            kit.plugins()
                    .install(PluginJar.scheme(
                                    version + ".0.0", "com.google.gson.Gson.FACTOR.get() * shared.Unit.value()")
                            .source(
                                    "Gson",
                                    "package com.google.gson; public class Gson { public static final java.util.Optional<Double> FACTOR = java.util.Optional.of(10.0); }")
                            .source(
                                    "Unit",
                                    "package shared; public class Unit { public static double value() { return "
                                            + version + "; } }")
                            .header("Export-Package", "shared")
                            .importing("shared")
                            .build());
            assertEquals(10 * version, factor(), 1e-10);
        }
    }

    @Test
    void twoProvidersOfOneMethodAreToldApart() {
        kit.plugins().install(ONE.build());
        kit.plugins()
                .install(PluginJar.scheme("1.0.0", "5")
                        .header("Bundle-SymbolicName", "com.example.rival")
                        .build());

        assertRefused(HotSwapIT::factor, "com.example.rival, com.example.scaled", "provider");
        assertEquals(
                5,
                factor(kit.runner()
                        .run(RunRequest.of(ANALYSIS.with("identification.provider", "com.example.rival"))
                                .withData(REQUEST.data().orElseThrow()))),
                1e-12);
    }

    @Test
    void aWatchedFolderIsFollowedAndOnlyLaterStepsAreComputedAgain() throws Exception {
        Path folder = Places.scratch();
        var news = new java.util.concurrent.LinkedBlockingQueue<String>();
        StepCache cache = kit.runner().newCache();
        ONE.write(folder.resolve("one.jar"));
        kit.plugins().watch(folder, news::add);
        assertEquals("Installed com.example.scaled 1.0.0 (scaled).", news.poll());
        kit.runner().run(REQUEST.withCache(cache));
        kit.runner().run(REQUEST.withCache(cache));
        assertEquals(List.of("model", "identification", "outputs"), cache.reused());

        Files.move(TWO.build(), folder.resolve("two.jar"));
        assertEquals("Installed com.example.scaled 2.0.0 (scaled).", news.poll(60, TimeUnit.SECONDS));
        assertEquals(2, factor(kit.runner().run(REQUEST.withCache(cache))), 1e-12);
        assertEquals(List.of("model"), cache.reused());
        kit.runner()
                .run(RunRequest.of(ANALYSIS.with("inference.draws", 120))
                        .withData(REQUEST.data().orElseThrow())
                        .withCache(cache));
        assertEquals(List.of("model", "identification"), cache.reused());
        kit.runner().run(REQUEST.withData(Simulated.random(2, 2, 80)).withCache(cache));
        assertEquals(List.of(), cache.reused());

        Files.delete(folder.resolve("two.jar"));
        kit.plugins().refresh();
        assertEquals(1, factor(), 1e-12);
        Files.delete(folder.resolve("one.jar"));
        kit.plugins().refresh();
        assertRefused(HotSwapIT::factor, "no identification 'scaled'");
    }

    @Test
    void anInstitutionCanAllowOnlyListedChecksums() {
        Path allowed = ONE.build();
        try (SvarKit strict = SvarKit.start(
                Installation.locate(), Set.of(kit.plugins().install(allowed).sha256()))) {
            assertEquals(List.of("scaled"), strict.plugins().install(allowed).methods());
            assertRefused(() -> strict.plugins().install(TWO.build()), "not on the list of allowed plugins");
        }
    }
}
