package org.svarkit.itests.manual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.StoredResults;

/** Runs the manual's JSON: an analysis, some of its keys, or a model. What a fragment leaves out is filled in. */
final class Fragments {
    private static final int DRAWS = 99;

    /** The shipped series, under every name that the manual uses. */
    private static final String BASE = """
            {"data": {"file": "examples/us-macro.csv", "sample": ["1965Q1", "2007Q4"], "series": {
               "growth": "100 * dlog(realgdp)", "inflation": "400 * dlog(cpi)", "rate": "tbilrate", "gdp": "100 * log(realgdp)",
               "prices": "100 * log(cpi)", "output": "100 * log(realgdp)", "consumption": "100 * log(realcons)",
               "investment": "100 * log(realinv)", "money": "100 * log(m1 / cpi)", "income": "100 * log(realdpi)",
               "oil": "400 * dlog(cpi)", "surprises": "diff(tbilrate)"}},
             "model": {"method": "var", "variables": ["growth", "inflation", "rate"], "lags": 4},
             "identification": "recursive"}""";

    /** The model that a page's text takes for granted. */
    private static final Map<String, String> MODELS = Map.of(
            "identification.md", "{'method': 'var', 'variables': ['growth', 'unemp'], 'lags': 4}",
            "data.md", "{'method': 'var', 'variables': ['growth', 'rate'], 'lags': 4}",
            "cointegration.md", "{'method': 'vecm', 'variables': ['money', 'income', 'rate'], 'lags': 3, 'rank': 1}");

    private final Page page;
    private final Path folder;

    Fragments(Page page, Path folder) {
        this.page = page;
        this.folder = folder;
    }

    void run(String json) {
        Analysis given = Product.analysis(json.startsWith("\"") ? "{" + json + "}" : json);
        if (given.get("axes").isPresent()) {
            assertIsAStoredArray(json);
            return;
        }
        Analysis analysis = completed(given);
        if (analysis.get("inference").isPresent()
                && !analysis.get("inference.method").equals(Optional.of("delta"))) {
            analysis = analysis.with("inference.draws", DRAWS);
        }
        writeDataFiles(json);
        assertFalse(run(analysis).findings().group("outputs").isEmpty(), json);
    }

    private Results run(Analysis analysis) {
        return Product.runner().run(RunRequest.of(analysis).withFolders(List.of(folder)));
    }

    private Analysis completed(Analysis given) {
        Analysis base = Product.analysis(BASE);
        if (MODELS.containsKey(page.name())) {
            base = base.with(
                    "model", Product.runner().parseValue(MODELS.get(page.name()).replace('\'', '"')));
        }
        if (given.get("data").isPresent()
                && given.get("outputs").isPresent()
                && given.get("model").isEmpty()) {
            return given;
        } else if (given.get("method").isPresent()) {
            return base.with("model", given.keys());
        } else if (given.get("restrictions").isPresent()) {
            return base.with("model.restrictions", given.get("restrictions").orElseThrow());
        }
        var keys = new HashMap<>(base.keys());
        if (given.get("model.impulse").isPresent()) {
            keys.remove("identification");
        }
        keys.putAll(given.keys());
        return new Analysis(keys);
    }

    private void assertIsAStoredArray(String json) {
        Product.runner().export(run(Product.analysis(BASE).with("inference", "delta")), folder.resolve("stored"));
        var stored = StoredResults.in(folder.resolve("stored")).at("outputs/responses/estimate");
        var shown = JsonParser.parseString(json);
        assertEquals(stored.getAsJsonObject().keySet(), shown.getAsJsonObject().keySet());
        for (String part : List.of("axes/0", "bands/0")) {
            assertEquals(
                    StoredResults.at(stored, part).getAsJsonObject().keySet(),
                    StoredResults.at(shown, part).getAsJsonObject().keySet());
        }
    }

    /** Stand-ins for the reader's own files. */
    private void writeDataFiles(String json) {
        if (json.contains("current.csv")) {
            Places.write(folder.resolve("current.csv"), Places.read(Places.shared("data/native/fred-md-2019-09.csv")));
        }
        Places.write(folder.resolve("gdp.csv"), table(4, "gdp"));
        Places.write(folder.resolve("us.csv"), table(4, "gdp", "rate", "wage"));
        Places.write(folder.resolve("euro.csv"), table(4, "gdp", "rate"));
        Places.write(folder.resolve("quarterly.csv"), table(4, "gdp"));
        Places.write(folder.resolve("monthly.csv"), table(12, "production", "unemployment"));
        Places.write(
                folder.resolve("rates.csv"),
                table(12, "FEDFUNDS").replace(',', ';').replace('.', ','));
    }

    private static String table(int seasons, String... names) {
        Random random = new Random(seasons);
        return IntStream.range(0, 48 * seasons)
                .mapToObj(row -> (1960 + row / seasons)
                        + (seasons == 4 ? "Q" : "M")
                        + (1 + row % seasons)
                        + random.doubles(names.length, 5, 6)
                                .mapToObj(value -> String.format(Locale.ROOT, ",%.4f", value))
                                .collect(Collectors.joining()))
                .collect(Collectors.joining("\n", "date," + String.join(",", names) + "\n", "\n"));
    }
}
