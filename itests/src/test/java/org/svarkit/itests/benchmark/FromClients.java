package org.svarkit.itests.benchmark;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.harness.Launch;

/** Times the packages for Python and R from the call to the data frame, beside gretl, vars and statsmodels. No step is reused. */
final class FromClients {
    private static final int ROUNDS = Integer.getInteger("rounds", 3);
    private static final int DRAWS = 2000;
    private static final String LOOP = "loop-of-20";

    private final Path library = Places.scratch();

    /** Seconds, by job and side. */
    private final Map<String, Map<String, List<Double>>> times = new TreeMap<>();

    private FromClients() {}

    static void run() {
        FromClients benchmark = new FromClients();
        benchmark.launch("R package", Places.root().resolve("clients/package"), "r", benchmark.library);
        benchmark.launch(
                "R package",
                "sh",
                "-c",
                "R CMD INSTALL --no-docs --no-test-load -l \"$0\" \"$0\"/*.tar.gz",
                benchmark.library);
        IntStream.range(0, ROUNDS).forEach(round -> benchmark.round());
        benchmark.print();
    }

    private void round() {
        Path scripts = Places.root().resolve("itests/workloads");
        Path data = Places.shared("data");
        for (String mode : List.of("warm", "loop")) {
            time("ours, Python", Peer.PYTHON, scripts.resolve("clients.py"), mode, "svarkit", data);
            time("ours, R", "Rscript", scripts.resolve("clients.R"), mode, data);
            time("statsmodels", Peer.PYTHON, scripts.resolve("clients.py"), mode, "statsmodels", data);
        }
        Workload.bootstrap("W1", "W1-bootstrap-oil.json").peers().stream()
                .filter(peer -> !peer.name().equals("numpy"))
                .forEach(peer -> peer.time()
                        .ifPresent(timing -> List.of("W1", "W1-all-threads")
                                .forEach(job -> add(job, peer.name(), timing.inside() * DRAWS / peer.draws()))));
    }

    /** A script that prints no times of its own is timed whole. */
    private void time(String side, Object... command) {
        long start = System.nanoTime();
        launch(side, command).ifPresent(printed -> {
            if (printed.isBlank()) {
                add(LOOP, side, (System.nanoTime() - start) / 1e9);
            }
            printed.lines()
                    .map(line -> line.split(" "))
                    .forEach(words -> add(words[0], side, Double.parseDouble(words[1])));
        });
    }

    private Optional<String> launch(String name, Object... words) {
        ProcessBuilder command =
                Launch.command(Stream.concat(Stream.of("env"), Stream.of(words)).toArray());
        command.environment()
                .putAll(Map.of(
                        "OMP_NUM_THREADS",
                        "1",
                        "OPENBLAS_NUM_THREADS",
                        "1",
                        "SVARKIT_INSTALLATION",
                        Places.installation().toString(),
                        "PYTHONPATH",
                        Places.root().resolve("clients/python/src").toString()));
        command.environment().merge("R_LIBS", library.toString(), (theirs, ours) -> ours + ":" + theirs);
        command.environment().keySet().removeAll(Set.of("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"));
        Launch launch = Launch.of(command);
        if (launch.status() != 0) {
            System.out.println(name + " is absent or failed: " + launch.err().strip());
        }
        return Optional.of(launch.out()).filter(printed -> launch.status() == 0);
    }

    private void add(String job, String side, double seconds) {
        times.computeIfAbsent(job, absent -> new LinkedHashMap<>())
                .computeIfAbsent(side, absent -> new ArrayList<>())
                .add(seconds);
    }

    private void print() {
        System.out.printf(
                Locale.ROOT,
                "%n%-15s %-13s %10s %10s %10s %12s %8s%n",
                "ms",
                "",
                "median",
                "least",
                "most",
                "over Python",
                "over R");
        times.forEach((job, sides) -> sides.forEach((side, seconds) -> System.out.printf(
                Locale.ROOT,
                "%-15s %-13s %10.2f %10.2f %10.2f %12.2f %8.2f%n",
                job,
                side,
                1000 * median(seconds),
                1000 * Collections.min(seconds),
                1000 * Collections.max(seconds),
                median(seconds) / median(sides.get("ours, Python")),
                median(seconds) / median(sides.get("ours, R")))));
    }

    private static double median(List<Double> values) {
        return values == null ? Double.NaN : values.stream().sorted().toList().get(values.size() / 2);
    }
}
