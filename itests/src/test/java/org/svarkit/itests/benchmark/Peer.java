package org.svarkit.itests.benchmark;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.harness.Launch;

/**
 * Another program that does one of our jobs.
 *
 * @param command prints "workload peer draws seconds" last; the number of draws, or of whole runs, is added to it
 * @param wholeCommand whether to time its whole process too
 */
record Peer(String name, List<String> command, int draws, boolean wholeCommand) {
    static final String PYTHON = System.getenv().getOrDefault("PYTHON", "/usr/bin/python3");

    /** The seconds that the peer reports for its work, and those of its process. */
    record Timing(double inside, double whole) {}

    /** @param script in {@code itests/workloads} */
    static Peer python(String name, int draws, String script, Object... arguments) {
        return new Peer(
                name,
                Stream.concat(
                                Stream.of(
                                        PYTHON,
                                        Places.root()
                                                .resolve("itests/workloads")
                                                .resolve(script)),
                                Stream.of(arguments))
                        .map(Object::toString)
                        .toList(),
                draws,
                false);
    }

    /** On one thread. Says why, if the peer does not run. */
    Optional<Timing> time() {
        ProcessBuilder process = Launch.command(Stream.of(List.of("env"), command, List.of(draws))
                .flatMap(List::stream)
                .toArray());
        process.environment().putAll(Map.of("OMP_NUM_THREADS", "1", "OPENBLAS_NUM_THREADS", "1"));
        process.environment().keySet().removeAll(Set.of("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"));
        long start = System.nanoTime();
        Launch launch = Launch.of(process);
        double seconds = (System.nanoTime() - start) / 1e9;
        if (launch.status() != 0) {
            System.out.println(name + " is absent or failed: "
                    + launch.err()
                            .strip()
                            .lines()
                            .reduce((earlier, later) -> later)
                            .orElse(""));
            return Optional.empty();
        }
        String[] words = launch.out().strip().split("\\s+");
        return Optional.of(new Timing(Double.parseDouble(words[words.length - 1]), seconds));
    }
}
