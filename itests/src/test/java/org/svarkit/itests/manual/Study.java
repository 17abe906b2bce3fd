package org.svarkit.itests.manual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.fixtures.Values;

/** A file of examples/replications, run on the reference data and read back from its folder of results. */
public record Study(String name, StoredResults results) {
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String SHARES = "outputs/variance-decomposition/estimate";

    public static Study run(String name, String... settings) {
        Path out = Places.scratch();
        Analysis analysis = Product.runner().read(Places.example("replications/" + name + ".json"));
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            analysis = analysis.with(
                    parts[0],
                    Product.analysis("{\"value\": " + parts[1] + "}")
                            .get("value")
                            .orElseThrow());
        }
        Product.runner()
                .export(Product.runner().run(RunRequest.of(analysis).withFolders(List.of(Places.shared("data")))), out);
        assertTrue(Places.read(out.resolve("report.html")).contains("<svg"));
        return new Study(name, StoredResults.in(out));
    }

    /** What workloads/replications.py computes with statsmodels and numpy. */
    double[] peer(String key) {
        JsonElement all = JsonParser.parseString(
                Places.read(Places.root().resolve("itests/workloads/replications.expected.json")));
        return Values.flatten(StoredResults.at(all, name + "/" + key));
    }

    Values atPeersHorizons() {
        return results.values(RESPONSES).pick("horizon", 0, 4, 12);
    }

    /** Outputs may add combinations of the variables, which come last and which the peer lacks. */
    Study matchingPeer() {
        double[] expected = peer("responses");
        assertArrayEquals(expected, Arrays.copyOf(atPeersHorizons().toArray(), expected.length), 1e-6, name);
        return this;
    }

    /** Five standard errors of the difference of two medians, of a uniform law with the peer's 68% range. */
    Study matchingPeersMedians() {
        double error = Math.sqrt(1 / results.number("inference/draws") + 1 / peer("models")[0]) / (2 * 0.68);
        double[] expected = peer("responses");
        double[] widths = peer("widths");
        double[] found = atPeersHorizons().toArray();
        assertEquals(expected.length, found.length);
        for (int cell = 0; cell < found.length; cell++) {
            assertEquals(expected[cell], found[cell], 5 * error * widths[cell], name + ", cell " + cell);
        }
        return this;
    }

    double[] path(String variable, String shock) {
        return line(results.values(RESPONSES), variable, shock);
    }

    double[] lower(String variable, String shock) {
        return line(results.lower(RESPONSES, 0), variable, shock);
    }

    double[] upper(String variable, String shock) {
        return line(results.upper(RESPONSES, 0), variable, shock);
    }

    double share(String variable, String shock, int step) {
        return line(results.values(SHARES), variable, shock)[step - 1];
    }

    private static double[] line(Values values, String variable, String shock) {
        return values.pick("variable", variable).pick("shock", shock).toArray();
    }
}
