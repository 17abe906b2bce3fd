package org.svarkit.itests.benchmark;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.Launch;

/** How W1's time grows with ten times the draws, dates or horizon, and two long runs in a small heap. */
final class Growth {
    private static final int DRAWS = 5000;
    private static final int DATES = 419;

    private Growth() {}

    static void run() {
        Path file = Places.shared("benchmarks/W1-bootstrap-oil.json");
        Analysis usual = Product.runner()
                .read(file)
                .without("data")
                .with("model.variables", Simulated.names("y", 3))
                .identification(Step.of("recursive"))
                .outputs(Step.of("responses").with("horizon", 18))
                .with("inference.draws", DRAWS);
        Map<String, Double> seconds = new LinkedHashMap<>();
        for (int round = 0; round < 4; round++) {
            seconds.merge("usual", seconds(usual, DATES), Math::min);
            seconds.merge("10 times the draws", seconds(usual.with("inference.draws", 10 * DRAWS), DATES), Math::min);
            seconds.merge("10 times the dates", seconds(usual, 10 * DATES), Math::min);
            seconds.merge(
                    "10 times the horizon", seconds(usual.with("outputs.responses.horizon", 180), DATES), Math::min);
        }
        System.out.printf("%nW1's shape on simulated data, least of 4 rounds%n");
        seconds.forEach((size, time) ->
                System.out.printf(Locale.ROOT, "%-24s %7.3f s %6.2f%n", size, time, time / seconds.get("usual")));

        command("W1, 500,000 draws", "512m", file, "inference.draws=500000");
        command(
                "W3, 100 draws at one in a million",
                "64m",
                Places.shared("benchmarks/W3-signs-uhlig.json"),
                "inference.draws=100",
                "identification.budget=1000000000",
                "identification.restrictions=[\"response(fedfunds, monetary, 0) > 0\", \"response(prices, monetary, 0) < 0\", \"response(gdp, monetary, 0..12) > 0.43\"]");
    }

    private static void command(String name, String heap, Path file, String... settings) {
        Path out = Places.scratch();
        ProcessBuilder command = Launch.command(Stream.concat(
                        Stream.of(Places.root().resolve("svar"), "run", file, "--out", out),
                        Arrays.stream(settings).map(setting -> "--set=" + setting))
                .toArray());
        command.environment().put("JAVA_OPTS", "-Xmx" + heap);
        double seconds = Rounds.seconds(command);
        System.out.printf(
                Locale.ROOT,
                "%s, with -Xmx%s: %.0f tried in %.1f s%n",
                name,
                heap,
                StoredResults.in(out).number("inference/tried"),
                seconds);
    }

    private static double seconds(Analysis analysis, int dates) {
        return Rounds.seconds(
                RunRequest.of(analysis).withData(Simulated.random(1, 3, dates)).withThreads(1));
    }
}
