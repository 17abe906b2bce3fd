package org.svarkit.var;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** Formulas and joined files, against hand calculations. */
class DataOfAnalysisTest {

    @Test
    void formulasComputeOnTheWholeFileBeforeTheSampleIsCut() {
        Dataset data = Product.runner()
                .data(RunRequest.of(Product.analysis("""
                {"data": {"sample": ["2000Q3", "2000Q4"], "series": {"a": "-2^2 + 'real gdp' / 2 * (1 - 3)", "b": "100 * dlog('real gdp')",
                  "c": "lag(diff('real gdp'), periods = 2 - 1)", "d": "step(2000Q3) + 2 * impulse(2000Q2)", "e": "log(exp(d))"}}}"""))
                        .withData(Dataset.of(
                                Period.of("2000Q1"),
                                List.of("real gdp"),
                                Matrix.rowMajor(4, 1, new double[] {1, 2, 4, 16}))));

        assertArrayEquals(new double[] {-5, -6, -8, -20}, data.get("a").toArray());
        assertArrayEquals(
                new double[] {Double.NaN, 69.314718, 69.314718, 138.629436},
                data.get("b").toArray(),
                1e-6);
        assertArrayEquals(
                new double[] {Double.NaN, Double.NaN, 1, 2}, data.get("c").toArray());
        assertArrayEquals(new double[] {0, 2, 1, 1}, data.get("e").toArray(), 1e-15);
    }

    @Test
    void filesAreJoinedByDateAndUndatedRowsTakeTheStart() {
        Path folder = Places.scratch();
        Places.write(folder.resolve("a.csv"), "\uFEFFdate,a\r\n1999-12,1\r\n1999-10,2\r\n");
        Places.write(folder.resolve("b.csv"), "b\n7\n8\n");
        Dataset data =
                Product.runner().data(RunRequest.of(Product.analysis("""
                {"data": {"file": ["a.csv", "b.csv"], "start": "1999-12"}}""")).withFolders(List.of(folder)));

        assertEquals("1999-10 to 2000-01", data.dates().toString());
        assertArrayEquals(
                new double[] {2, Double.NaN, 1, Double.NaN}, data.get("a").toArray());
        assertArrayEquals(
                new double[] {Double.NaN, Double.NaN, 7, 8}, data.get("b").toArray());
    }
}
