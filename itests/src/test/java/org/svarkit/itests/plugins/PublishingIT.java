package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.svarkit.api.MethodException;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Downloads;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.PluginJar;
import org.svarkit.runtime.SvarKit;

/** Plugins from a Maven repository, a URL and an index, all on one server of this test. */
class PublishingIT {
    private static final String NAME = "com.example.scaled";
    private static final PluginJar SCHEME = PluginJar.scheme("1.0.0", "1");
    private static final Analysis ANALYSIS = Product.analysis("""
        {"data": {"file": "us-macro.csv"}, "model": {"method": "var", "variables": ["unemp", "tbilrate"], "lags": 1},
         "identification": {"method": "scaled"}, "outputs": []}""");

    private final Path folder = Places.scratch();
    private final Path site = folder.resolve("site");
    private final CountDownLatch ended = new CountDownLatch(1);
    private HttpServer server;
    private String url;
    private Path settings;

    @BeforeEach
    void serve() throws IOException {
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", this::answer);
        server.setExecutor(task -> new Thread(task).start());
        server.start();
        url = "http://127.0.0.1:" + server.getAddress().getPort();
        // The mirror stands in for every repository, so nothing leaves this machine.
        settings = Places.write(folder.resolve("settings.xml"), """
        <settings><localRepository>%s</localRepository>
        <servers><server><id>bank</id><username>ann</username><password>pw</password></server></servers>
        <mirrors><mirror><id>bank</id><mirrorOf>*</mirrorOf><url>%s/maven</url></mirror></mirrors></settings>""".formatted(folder.resolve("local"), url));
    }

    @AfterEach
    void stop() {
        ended.countDown();
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath().substring(1);
            if (path.startsWith("maven")
                    && !"Basic YW5uOnB3".equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
                exchange.getResponseHeaders().add("WWW-Authenticate", "Basic realm=\"bank\"");
                exchange.sendResponseHeaders(401, -1);
            } else if (path.contains("endless")) {
                exchange.sendResponseHeaders(200, 0);
                while (ended.getCount() > 0) {
                    exchange.getResponseBody().write(new byte[1 << 16]);
                }
            } else if (path.contains("stalled")) {
                ended.await();
            } else if (Files.isRegularFile(site.resolve(path))) {
                exchange.sendResponseHeaders(200, 0);
                Files.copy(site.resolve(path), exchange.getResponseBody());
            } else {
                exchange.sendResponseHeaders(404, -1);
            }
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        }
    }

    private Path publish(String version, String path) throws IOException {
        Files.createDirectories(site.resolve(path).getParent());
        synchronized (SCHEME) {
            return SCHEME.header("Bundle-Version", version).write(site.resolve(path));
        }
    }

    private void deploy(String... versions) throws IOException {
        for (String version : versions) {
            publish(version, "maven/org/example/scaled/" + version + "/scaled-" + version + ".jar");
        }
        Places.write(
                site.resolve("maven/org/example/scaled/maven-metadata.xml"),
                Stream.of(versions)
                        .collect(Collectors.joining(
                                "</version><version>",
                                "<metadata><versioning><versions><version>",
                                "</version></versions></versioning></metadata>")));
    }

    private Launch plugin(Object... words) {
        ProcessBuilder command =
                Launch.launcher(Stream.concat(Stream.of("plugin", "--maven-settings", settings), Stream.of(words))
                        .toArray());
        command.environment().put("SVARKIT_HOME", folder.resolve("home").toString());
        // Such short commands gain nothing from the optimising compiler.
        command.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        return Launch.of(command);
    }

    private static void assertSays(Launch launch, String phrase) {
        assertTrue((launch.assertDone().out() + launch.err()).contains(phrase), launch.toString());
    }

    @Test
    void coordinatesGoThroughTheUsersMirrorAndLoginAndCanBeUpdated() throws IOException {
        deploy("1.0.0", "1.9.0", "1.10.0");
        assertEquals(
                "", plugin("install", "org.example:scaled:1.0.0").assertDone().err());
        assertSays(plugin("update"), "Installed " + NAME + " 1.10.0");
        assertSays(
                plugin("install", "org.example:scaled:1.9.0"),
                "Warning: this is a downgrade of " + NAME + " from 1.10.0 to 1.9.0");
        assertSays(
                plugin("info", NAME),
                "\"requires\": [{\"plugin\": \"" + NAME
                        + "\", \"version\": \"1.9.0\", \"source\": \"org.example:scaled:1.9.0\"}]");
    }

    @Test
    void anIndexIsSearchedAndItsChecksumsHold() throws IOException {
        Path jar = publish("1.0.0", "plugins/scaled.jar");
        Places.write(
                site.resolve("plugins/index.json"),
                plugin("index", jar.getParent()).assertDone().out());
        String index = url + "/plugins/index.json";
        assertSays(
                plugin("search", "TEST", "scaled", "--index", site.resolve("plugins/index.json")),
                NAME + " 1.0.0 (scaled)");
        assertSays(plugin("install", NAME, "--index", index), "Installed " + NAME + " 1.0.0");
        publish("2.0.0", "plugins/scaled.jar");
        plugin("update").assertRefused("stays at 1.0.0", "its SHA-256 is");
        plugin("install", url + "/plugins/scaled.jar", "--sha256", "0".repeat(64))
                .assertRefused("its SHA-256 is");
    }

    @Test
    void downloadsAreBoundedInSizeAndTime() {
        Downloads.Settings tight =
                new Downloads.Settings(Optional.of(settings), List.of(), 1 << 20, Duration.ofSeconds(30));
        Downloads.Settings brief =
                new Downloads.Settings(Optional.of(settings), List.of(), 1 << 20, Duration.ofSeconds(1));
        Path file = folder.resolve("file");
        try (SvarKit kit = SvarKit.start()) {
            Downloads downloads = kit.downloads();
            for (String source : List.of(url + "/endless.jar", "org.example:endless:1", "org.example:endless")) {
                Product.assertRefused(() -> downloads.fetch(source, tight, file), "larger than the limit of 1 MiB");
            }
            Product.assertRefused(
                    () -> downloads.fetch(url + "/stalled.jar", brief, file), "longer than the limit of 1 seconds");
            Product.assertRefused(() -> downloads.fetch(url + "/absent.jar", tight, file), "404");
            Product.assertRefused(
                    () -> downloads.fetch("org.example:absent", tight, file), "no release was found in " + url);
        }
    }

    @Test
    void anAnalysisNamesWhatToInstallAndItsResultsTheBuildThatMadeThem() throws Exception {
        Path jar = publish("1.0.0", "scaled.jar");
        Function<String, RunRequest> needing = version -> Product.request(ANALYSIS.with(
                "requires", List.of(Map.of("plugin", NAME, "version", version, "source", "org.example:scaled"))));
        try (SvarKit kit = SvarKit.start()) {
            Product.assertRefused(
                    () -> kit.runner().check(needing.apply("1.0")),
                    "requires: this analysis needs the plugin " + NAME + " 1.0 or later, which is not installed",
                    "svar plugin install org.example:scaled");
            kit.plugins().install(jar);
            Product.assertRefused(() -> kit.runner().run(needing.apply("[2,3)")), "and 1.0.0 is installed");
            Product.assertRefused(() -> kit.runner().run(needing.apply("new")), "version: give a version");
            Results results =
                    kit.runner().parseResults(kit.runner().json(kit.runner().run(needing.apply("1"))));
            assertEquals(
                    Map.of(
                            NAME,
                            HexFormat.of()
                                    .formatHex(
                                            MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(jar)))),
                    results.provenance().plugins());
            assertEquals(
                    needing.apply("1").analysis().get("requires"),
                    results.analysis().get("requires"));

            kit.plugins().install(PluginJar.scheme("1.0.1", "(new int[0])[1]").build());
            String crash = assertThrows(
                            MethodException.class, () -> kit.runner().run(needing.apply("1")))
                    .getMessage();
            assertTrue(
                    crash.contains("\n  at plugin.Scaled.identify(Scaled.java:") && !crash.contains("org.svarkit"),
                    crash);
        }
    }
}
