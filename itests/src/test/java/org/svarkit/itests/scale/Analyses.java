package org.svarkit.itests.scale;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.svarkit.api.method.Identification;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.PluginJar;

/** An analysis file on the shipped data, a plugin that can hold up a run, and the comparison of two runs. */
final class Analyses {
    static final Analysis SMALL = Product.analysis("""
            {"data": {"file": "us-macro.csv", "series": {"growth": "400 * dlog(realgdp)"}},
             "model": {"method": "var", "variables": ["growth", "unemp"], "lags": 2},
             "identification": {"method": "recursive", "shocks": ["supply", "demand"]},
             "inference": {"method": "residual-bootstrap", "draws": 200},
             "outputs": [{"method": "responses", "horizon": 6}]}""");

    private Analyses() {}

    static Path file(Analysis analysis) {
        return Places.write(
                Places.scratch().resolve("analysis.json"),
                Product.runner().format(analysis.with("data.file", Places.example("us-macro.csv"))));
    }

    /**
     * A folder with the scheme {@code gated}. In a draw it appends a byte to a file named after its process. From the
     * process's 200th draw on it waits while the file {@code closed} exists, so that a test can strike in mid-run.
     */
    static Path gatedPlugin(Path marks) {
        return new PluginJar("com.example.gated", "1.0.0")
                .method(Identification.class, "gated", "Gated", """
                public Identified identify(LinearModel model, NoOptions options, RunContext context) {
                    try {
                        Path mark = Path.of("%s", Long.toString(ProcessHandle.current().pid()));
                        if (context.isDraw()) {
                            Files.write(mark, new byte[1], StandardOpenOption.CREATE, StandardOpenOption.APPEND);
                            while (Files.size(mark) >= 200 && Files.exists(mark.resolveSibling("closed"))) { Thread.sleep(20); }
                        }
                    } catch (Exception failure) { throw new IllegalStateException(failure); }
                    return new StructuralModel(model, model.variables(), Cholesky.ofResiduals(model.covariance()).lower());
                }""".formatted(marks))
                .build()
                .getParent();
    }

    /** The draws that each process has made. */
    static Map<Long, Long> draws(Path marks) {
        return Arrays.stream(marks.toFile().listFiles())
                .filter(mark -> !mark.getName().equals("closed"))
                .collect(Collectors.toMap(mark -> Long.parseLong(mark.getName()), File::length));
    }

    /** To the last digit, apart from where and how fast the draws were made. */
    static void assertSameResults(Path expected, Path actual) {
        assertEquals(comparable(expected), comparable(actual));
    }

    private static JsonObject comparable(Path folder) {
        JsonObject results = StoredResults.in(folder).json();
        if (results.has("inference")) {
            results.getAsJsonObject("inference").remove("seconds");
            results.getAsJsonObject("inference").remove("executor");
        }
        return results;
    }
}
