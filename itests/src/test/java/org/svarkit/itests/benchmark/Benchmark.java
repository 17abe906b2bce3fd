package org.svarkit.itests.benchmark;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Launch;

/** Times workloads beside their peers, in turn so that a drift in the machine's speed hits all alike, and prints medians. */
public final class Benchmark {

    private static final int WARM_UP_RUNS = 4;

    /** A few short runs end before the JIT has settled. */
    private static final Duration WARM_UP_TIME = Duration.ofSeconds(10);

    private static final int COMMAND_DRAWS = 2000;

    private final Workload workload;
    private final String unit;
    private final Map<String, List<Double>> times = new LinkedHashMap<>();

    private Benchmark(Workload workload) {
        this.workload = workload;
        this.unit = workload.hasDraws() ? "ms per draw: " : "ms per run: ";
    }

    /** @param names the workloads to run; all if none is named */
    public static void main(String[] names) {
        try {
            Workload.all().stream()
                    .filter(workload -> names.length == 0 || List.of(names).contains(workload.name()))
                    .forEach(workload -> new Benchmark(workload).run());
            BiConsumer<String, Runnable> chosen = (name, measure) -> {
                if (names.length == 0 || List.of(names).contains(name)) {
                    measure.run();
                }
            };
            Map.<String, Runnable>of(
                            "large-algebra",
                            LargeAlgebra::run,
                            "growth",
                            Growth::run,
                            "clients",
                            FromClients::run,
                            "cluster",
                            ClusterCost::run,
                            "workbench",
                            WorkbenchSpeed::run,
                            "tight-signs",
                            TightSigns::run,
                            "peak",
                            Peak::run)
                    .forEach(chosen);
            Map.<String, Runnable>of(
                            "start",
                            Commands::start,
                            "beside-gretl",
                            Commands::besideGretl,
                            "many-draws",
                            Commands::manyDraws,
                            "whole-jobs",
                            Commands::wholeJobs,
                            "chains",
                            Commands::chains,
                            "refits",
                            Refits::run,
                            "mixing-tvp",
                            Mixing::ofDrift,
                            "mixing-svar",
                            Mixing::ofStructuralVolatility)
                    .forEach(chosen);
        } finally {
            Product.stop();
        }
    }

    private void run() {
        long end = System.nanoTime() + WARM_UP_TIME.toNanos();
        for (int run = 0; run < WARM_UP_RUNS || System.nanoTime() < end; run++) {
            warm(1 + run % 2);
        }
        wholeCommand("-Xmx512m");
        for (int round = 0; round < Rounds.COUNT; round++) {
            add(unit + "ours, 1 thread", warm(1));
            add(unit + "ours, 2 threads", warm(2));
            add("s per command: ours", wholeCommand(""));
            workload.peers().stream()
                    .filter(peer -> !Boolean.getBoolean("alone"))
                    .forEach(this::time);
        }
        System.out.printf(
                Locale.ROOT,
                "%n%s, which also ran within a 512 MiB heap%n%-34s %9s %9s %9s %9s%n",
                workload.name(),
                "",
                "median",
                "least",
                "most",
                "over ours");
        times.keySet().stream()
                .sorted()
                .forEach(label -> System.out.printf(
                        Locale.ROOT,
                        "%-34s %9.4f %9.4f %9.4f %9.2f%n",
                        label,
                        median(label),
                        Collections.min(times.get(label)),
                        Collections.max(times.get(label)),
                        median(label)
                                / median(label.startsWith("ms") ? unit + "ours, 1 thread" : "s per command: ours")));
    }

    /** The whole run but for writing files: data, estimate, draws and quantiles. */
    private double warm(int threads) {
        Analysis analysis = Product.runner().read(workload.analysis());
        RunRequest request = RunRequest.of(
                        workload.hasDraws() ? analysis.with(workload.counted(), workload.warmDraws()) : analysis)
                .withFolders(List.of(workload.analysis().getParent()))
                .withThreads(threads);
        // The peers count every sweep of a chain as a draw, kept or not.
        int sweeps = analysis.get("inference.thinning")
                .map(given -> ((Number) given).intValue())
                .orElse(1);
        System.gc();
        return 1000 * Rounds.seconds(request) / Math.max(1, workload.warmDraws()) / sweeps;
    }

    private double wholeCommand(String javaOptions) {
        ProcessBuilder command =
                Launch.command(Places.root().resolve("svar"), "run", workload.analysis(), "--out", Places.scratch());
        if (workload.hasDraws()) {
            command.command(Stream.concat(
                            command.command().stream(), Stream.of("--set", workload.counted() + "=" + COMMAND_DRAWS))
                    .toList());
        }
        command.environment().put("JAVA_OPTS", javaOptions);
        return Rounds.seconds(command);
    }

    private void time(Peer peer) {
        peer.time().ifPresent(timing -> {
            add(unit + peer.name(), 1000 * timing.inside() / peer.draws());
            if (peer.wholeCommand()) {
                add("s per command: " + peer.name() + " with script", timing.whole());
                add(
                        "s per command: " + peer.name() + (workload.hasDraws() ? " draws alone" : " work alone"),
                        timing.inside());
            }
        });
    }

    private void add(String label, double time) {
        times.computeIfAbsent(label, absent -> new ArrayList<>()).add(time);
    }

    private double median(String label) {
        return Rounds.median(times.get(label));
    }
}
