package org.svarkit.itests.service;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.PluginJar;

/** Eight clients of one {@code svar serve}. Some runs are cancelled, cut off or malformed, and a plugin is swapped all the while. */
public final class Soak {
    private static final int CLIENTS = 8;
    private static final int VARIANTS = 23;
    private static final int RUNS_PER_SWAP = 20;
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String PLUGIN = "com.example.scaled";
    private static final String ENDLESS =
            "'file': 'monetary.json', 'set': {'inference.draws': 1000000, 'outputs': [{'method': 'responses', 'horizon': 0}]}";

    private final Path folder = Served.folder();
    private final Path plugins = Places.scratch();

    /** Version n of the plugin multiplies the recursive impact by a power of 2, which changes no other bit of any number. */
    private final List<PluginJar> builds = List.of(PluginJar.scheme("1", "2"), PluginJar.scheme("1", "4"));

    private final List<LabelledArray> expected = IntStream.range(0, VARIANTS)
            .mapToObj(variant -> Product.run(analysis(variant, "recursive")).array(RESPONSES))
            .toList();
    private final Map<String, Integer> outcomes = new ConcurrentSkipListMap<>();
    private final Set<Integer> versionsSeen = Collections.synchronizedSet(new TreeSet<>());
    private int version;
    private Served service;

    private record Footprint(long liveBytes, long threads, long classLoaders) {}

    private Soak() {}

    public static void main(String[] arguments) throws Exception {
        try {
            run(arguments.length > 0 ? Integer.parseInt(arguments[0]) : 2000, 5, "");
        } finally {
            Product.stop();
        }
    }

    /** @param rounds after each of which the service's footprint is measured, if there are several */
    static void run(int runs, int rounds, String javaOptions) throws Exception {
        Soak soak = new Soak();
        soak.swap();
        ProcessBuilder command = Launch.launcher(
                "serve",
                "--root",
                soak.folder,
                "--plugins",
                soak.plugins,
                "--parent",
                ProcessHandle.current().pid());
        command.environment().put("JAVA_OPTS", javaOptions);
        Path log = soak.folder.resolveSibling("log");
        Process server = command.redirectError(log.toFile()).start();
        ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
        try {
            soak.service = new Served(URI.create(server.inputReader().readLine()));
            List<Footprint> footprints = new ArrayList<>();
            for (int round = 0; round < rounds; round++) {
                soak.round(clients, round * runs / rounds, (round + 1) * runs / rounds);
                if (rounds > 1) {
                    footprints.add(footprint(server.pid()));
                    System.out.println("After " + (round + 1) * runs / rounds + " runs: " + footprints.get(round));
                }
            }
            System.out.println(soak.outcomes + ", on " + soak.versionsSeen.size() + " versions of the plugin");
            assertEquals(
                    runs,
                    soak.outcomes.values().stream().mapToInt(count -> count).sum());
            assertTrue(soak.versionsSeen.size() > 1, "no swap was seen");
            assertEquals(
                    List.of(),
                    Places.read(log)
                            .lines()
                            .filter(line -> !line.contains(PLUGIN))
                            .toList());
            footprints.forEach(later -> assertFlat(footprints.get(0), later));
        } finally {
            clients.shutdownNow();
            server.destroy();
            server.waitFor();
        }
    }

    /** Idle threads of Jetty's pool come and go, and cached steps may hold on to a version or two. */
    private static void assertFlat(Footprint first, Footprint later) {
        assertTrue(
                later.liveBytes() < 1.15 * first.liveBytes()
                        && later.threads() <= first.threads() + CLIENTS
                        && later.classLoaders() <= first.classLoaders() + 3,
                "from " + first + " to " + later);
    }

    private void round(ExecutorService clients, int from, int to) throws Exception {
        List<Future<String>> answers = IntStream.range(from, to)
                .mapToObj(number -> clients.submit(() -> request(number)))
                .toList();
        for (Future<String> answer : answers) {
            outcomes.merge(answer.get(5, TimeUnit.MINUTES), 1, Integer::sum);
        }
        Served.await(() -> service.status("running") + service.status("waiting") == 0);
    }

    private synchronized int swap() throws IOException {
        version++;
        Path jar = builds.get(version % 2)
                .header("Bundle-Version", version + ".0.0")
                .write(plugins.resolve("next.part"));
        Files.move(jar, plugins.resolve("scaled.jar"), StandardCopyOption.ATOMIC_MOVE);
        return version;
    }

    private Analysis analysis(int variant, String scheme) {
        return Product.runner()
                .read(folder.resolve("monetary.json"))
                .with("data.file", folder.resolve("us-macro.csv"))
                .with("model.lags", 1 + variant % 4)
                .with("inference.draws", 200)
                .with("seed", variant / 8)
                .with("identification", scheme)
                .outputs(Step.of("responses").with("horizon", 8 + variant));
    }

    private String request(int number) throws Exception {
        switch (number % RUNS_PER_SWAP) {
            case 3:
                return cancelled(number);
            case 9:
                return cutOff(number);
            case 14:
                service.refused(422, "model.lags", "run", "{'file': 'monetary.json', 'set': {'model.lags': 'many'}}");
                return "refused";
            case 0:
                int swapped = swap();
                Served.await(() -> answered(number, true) >= swapped);
                return "right";
            default:
                answered(number, number % 2 == 0);
                return "right";
        }
    }

    /** Checks the estimate and the bands bit for bit, and returns the version of the plugin that made them. */
    private int answered(int number, boolean withPlugin) {
        int variant = number % VARIANTS;
        String text = Product.runner().format(analysis(variant, withPlugin ? "scaled" : "recursive"));
        StoredResults results = new StoredResults(
                service.call("run", "{'analysis': " + text + "}").getAsJsonObject("results"));
        int used = withPlugin
                ? Integer.parseInt(
                        results.at("provenance/bundles/" + PLUGIN).getAsString().split("\\.")[0])
                : 0;
        double factor = !withPlugin ? 1 : used % 2 == 0 ? 2 : 4;
        LabelledArray right = expected.get(variant);
        assertArrayEquals(
                scaled(right, right::value, factor), results.values(RESPONSES).toArray());
        assertArrayEquals(
                scaled(right, right.bands().get(1)::lower, factor),
                results.lower(RESPONSES, 1).toArray());
        assertArrayEquals(
                scaled(right, right.bands().get(0)::upper, factor),
                results.upper(RESPONSES, 0).toArray());
        if (withPlugin) {
            versionsSeen.add(used);
        }
        return used;
    }

    private static double[] scaled(LabelledArray array, IntToDoubleFunction cells, double factor) {
        return IntStream.range(0, array.size())
                .mapToDouble(cell -> factor * cells.applyAsDouble(cell))
                .toArray();
    }

    private String cancelled(int number) throws Exception {
        String ticket = "'ticket': '" + number + "'";
        try (Socket run =
                service.send("POST /v1/run", "{" + ticket + ", " + ENDLESS + "}", service.host(), service.bearer())) {
            Thread.sleep(number % 101);
            Served.await(() ->
                    service.call("cancel", "{" + ticket + "}").get("cancelled").getAsBoolean());
            String answer = new String(run.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertTrue(answer.startsWith("HTTP/1.1 409"), answer);
        }
        return "cancelled";
    }

    /** In the middle of the request, or of the run. */
    private String cutOff(int number) throws Exception {
        int kind = number / RUNS_PER_SWAP % 3;
        try (Socket socket = kind == 0
                ? service.send("POST /v1/run", "", service.host(), service.bearer(), "Content-Length: 100")
                : service.send(
                        "POST /v1/run",
                        "{" + ENDLESS + "}",
                        service.host(),
                        service.bearer(),
                        "Accept: application/" + (kind == 1 ? "json" : "x-ndjson"))) {
            socket.setSoLinger(number % 7 < 3, 0);
            Thread.sleep(number % 151);
        }
        return "cut off";
    }

    /** The histogram is taken after a full collection. */
    private static Footprint footprint(long process) {
        Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
        List<String[]> classes = Launch.of(Launch.command(jcmd, process, "GC.class_histogram"))
                .assertDone()
                .out()
                .lines()
                .map(line -> line.strip().split("\\s+"))
                .toList();
        return new Footprint(
                Long.parseLong(classes.get(classes.size() - 1)[2]),
                Launch.of(Launch.command(jcmd, process, "Thread.print"))
                        .assertDone()
                        .out()
                        .lines()
                        .filter(line -> line.startsWith("\""))
                        .count(),
                classes.stream()
                        .filter(row -> row.length > 3 && row[3].endsWith("BundleClassLoader"))
                        .mapToLong(row -> Long.parseLong(row[1]))
                        .sum());
    }
}
