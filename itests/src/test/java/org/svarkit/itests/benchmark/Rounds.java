package org.svarkit.itests.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Launch;

/** Measures rivals in turn, so that a drift in the machine's speed hits all alike. */
final class Rounds {
    static final int COUNT = Integer.getInteger("rounds", 5);

    private final Map<String, DoubleSupplier> rivals = new LinkedHashMap<>();

    Rounds add(String label, DoubleSupplier seconds) {
        rivals.put(label, seconds);
        return this;
    }

    /** Prints each rival's seconds, and its median over that of the first. */
    void print(String title) {
        Map<String, List<Double>> times = new LinkedHashMap<>();
        for (int round = 0; round < COUNT; round++) {
            rivals.forEach((label, seconds) ->
                    times.computeIfAbsent(label, absent -> new ArrayList<>()).add(seconds.getAsDouble()));
        }
        double first = median(times.values().iterator().next());
        System.out.printf("%n%s%n%-34s %9s %9s %9s %10s%n", title, "seconds", "median", "least", "most", "over first");
        times.forEach((label, all) -> System.out.printf(
                Locale.ROOT,
                "%-34s %9.3f %9.3f %9.3f %10.2f%n",
                label,
                median(all),
                Collections.min(all),
                Collections.max(all),
                median(all) / first));
    }

    static double seconds(RunRequest request) {
        return seconds(() -> Product.runner().run(request));
    }

    static double seconds(ProcessBuilder command) {
        return seconds(() -> Launch.of(command).assertDone());
    }

    private static double seconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
