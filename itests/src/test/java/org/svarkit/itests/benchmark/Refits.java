package org.svarkit.itests.benchmark;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** The bootstrap of restricted models and of a proxy SVAR beside that of the plain VAR of their size, W2: warm, on one thread. */
final class Refits {
    private Refits() {}

    static void run() {
        Path file = Places.shared("benchmarks/W2-bootstrap-monetary.json");
        Analysis plain = Product.runner().read(file).with("inference.draws", 5000);
        Analysis subset = plain.with("model.method", "subset-var");
        Map<String, Analysis> models = new LinkedHashMap<>();
        models.put("var", plain);
        models.put("vecm of rank 2", plain.with("model.method", "vecm").with("model.rank", 2));
        models.put(
                "block-exogenous", subset.with("model.exogenous_blocks", List.of(List.of("gdp", "deflator", "pcom"))));
        models.put(
                "subset with 39 zeros",
                subset.with(
                        "model.zeros",
                        List.of(
                                Map.of("equations", List.of("gdp"), "series", List.of("nbr", "tr")),
                                Map.of(
                                        "equations",
                                        List.of("deflator"),
                                        "series",
                                        List.of("ff"),
                                        "lags",
                                        List.of(1, 2, 3)),
                                Map.of("equations", List.of("pcom"), "series", List.of("tr")))));
        Analysis proxy = plain.with("data.series.surprise", "diff(ff) - 0.5 * diff(nbr)")
                .identification(Step.of("instrument")
                        .with("instrument", "surprise")
                        .with("shock", "monetary")
                        .with("raises", "ff"));
        models.put("proxy svar", proxy);
        models.put("proxy svar, blocks", proxy.with("inference.method", "block-bootstrap"));
        Rounds rounds = new Rounds();
        for (int warming = 0; warming < 3; warming++) {
            models.values().forEach(analysis -> seconds(analysis, file));
        }
        models.forEach((name, analysis) -> rounds.add(name, () -> seconds(analysis, file)));
        rounds.print("5,000 draws in W2's size");
    }

    private static double seconds(Analysis analysis, Path file) {
        return Rounds.seconds(
                RunRequest.of(analysis).withFolders(List.of(file.getParent())).withThreads(1));
    }
}
