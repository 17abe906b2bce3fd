package org.svarkit.itests.reduced;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.List;
import java.util.Map;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Short ways to run an analysis and read its arrays. JSON is written with backticks for quotes. */
public final class Runs {
    /** A stable bivariate VAR(1) with correlated errors. */
    static final Matrix SLOPES = Matrix.ofRows(new double[] {0.5, 0}, new double[] {0.2, 0.3});

    static final Matrix IMPACT = Matrix.ofRows(new double[] {1, 0}, new double[] {0.5, 1});
    static final String PAIR = "`variables`: [`y1`, `y2`]";

    private Runs() {}

    public static String json(String keys) {
        return "{" + keys.replace('`', '"') + "}";
    }

    public static Results run(Dataset data, String keys) {
        return Product.run(json(keys), data);
    }

    /** The findings of one output, after the other keys. */
    public static Findings output(Dataset data, String keys, String output) {
        return run(data, (keys.isEmpty() ? "" : keys + ", ") + "`outputs`: [{`name`: `it`, `method`: " + output + "}]")
                .findings()
                .group("outputs/it");
    }

    public static String model(String method, String options) {
        return "`model`: {`method`: `" + method + "`, " + options + "}";
    }

    public static Findings fit(Dataset data, String method, String options) {
        return run(data, model(method, options) + ", `outputs`: []").findings().group("model");
    }

    /** The shipped US data. */
    public static Dataset macro() {
        return Product.runner().data(Product.request(Analysis.EMPTY.with("data.file", "us-macro.csv")));
    }

    /** The data with one more series, by a formula. */
    public static Dataset with(Dataset data, String name, String formula) {
        return Product.runner()
                .data(RunRequest.of(Analysis.EMPTY.with("data.series", Map.of(name, formula)))
                        .withData(data));
    }

    public static double[] formula(Dataset data, String formula) {
        return with(data, "it", formula).get("it").toArray();
    }

    public static Dataset series(double... values) {
        return Dataset.of(Period.quarter(2000, 1), List.of("x"), Matrix.rowMajor(values.length, 1, values));
    }

    public static Dataset pair(long seed, int dates) {
        return Simulated.var(seed, dates, SLOPES, IMPACT);
    }

    public static double[] pick(LabelledArray array, String axis, Object... labels) {
        return Values.of(array).pick(axis, labels).toArray();
    }

    public static void assertSameValues(Findings first, Findings second, String path, double tolerance) {
        assertArrayEquals(first.array(path).toArray(), second.array(path).toArray(), tolerance, path);
    }
}
