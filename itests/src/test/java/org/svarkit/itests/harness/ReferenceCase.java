package org.svarkit.itests.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.svarkit.api.Matrix;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.RunRequest;

/**
 * One file of published numbers or of another program's output. A test runs it as an analysis file through the real
 * runtime, reads {@code results.json}, and compares within the tolerance that the file itself states.
 */
public final class ReferenceCase {
    private final String name;
    private final JsonObject json;

    /** @param name such as {@code peers/var-ols-const} */
    public ReferenceCase(String name) {
        this.name = name;
        this.json = JsonParser.parseString(Places.read(Places.shared("reference/" + name + ".json")))
                .getAsJsonObject();
    }

    public JsonElement at(String path) {
        return StoredResults.at(json, path);
    }

    public double[] numbers(String path) {
        return Values.flatten(at(path));
    }

    public Matrix matrix(String path) {
        int rows = at(path).getAsJsonArray().size();
        return Matrix.rowMajor(rows, numbers(path).length / rows, numbers(path));
    }

    /** Any part of the file, as a value for an analysis. */
    public Object value(String path) {
        return Product.runner().parseValue(at(path).toString());
    }

    /** The analysis, completed with the case's data file, sample and variables where it gives none. */
    public Analysis analysis(String text) {
        Analysis analysis = Product.analysis(text);
        JsonObject model = json.getAsJsonObject("model");
        if (analysis.get("data.file").isEmpty()) {
            analysis = analysis.with("data.file", Places.shared(at("data").getAsString()));
        }
        if (analysis.get("data.sample").isEmpty() && model.has("sample")) {
            analysis = analysis.with("data.sample", value("model/sample"));
        }
        if (analysis.get("model").isPresent() && analysis.get("model.variables").isEmpty()) {
            analysis = analysis.with("model.variables", value("model/variables"));
        }
        return analysis;
    }

    public StoredResults run(String text) {
        return run(analysis(text));
    }

    public StoredResults run(Analysis analysis) {
        AnalysisRunner runner = Product.runner();
        Path folder = Places.scratch();
        Path file = Places.write(folder.resolve("analysis.json"), runner.format(analysis));
        runner.export(runner.run(RunRequest.of(runner.read(file))), folder);
        return StoredResults.in(folder);
    }

    /** Compares with {@code expected/KEY}, within the file's tolerance for that key. */
    public void expect(String key, Values actual) {
        JsonObject tolerance = json.getAsJsonObject("tolerance");
        JsonElement own = Arrays.stream(key.split("/"))
                .filter(tolerance::has)
                .map(tolerance::get)
                .findFirst()
                .orElse(tolerance);
        double absolute = own.isJsonObject() ? bound(own, "absolute") : own.getAsDouble();
        double relative = own.isJsonObject() ? bound(own, "relative") : 0;
        double[] expected = numbers("expected/" + key);
        expect(key, actual, cell -> absolute + relative * Math.abs(expected[cell]));
    }

    /** For a case whose tolerance is a rule in words. */
    public void expect(String key, Values actual, IntToDoubleFunction toleranceOfCell) {
        double[] expected = numbers("expected/" + key);
        double[] found = actual.toArray();
        assertEquals(expected.length, found.length, name + ": the size of " + key);
        for (int cell = 0; cell < expected.length; cell++) {
            assertEquals(
                    expected[cell],
                    found[cell],
                    toleranceOfCell.applyAsDouble(cell),
                    name + ": " + key + ", cell " + cell);
        }
    }

    private static double bound(JsonElement tolerance, String kind) {
        return tolerance.getAsJsonObject().has(kind)
                ? tolerance.getAsJsonObject().get(kind).getAsDouble()
                : 0;
    }
}
