package org.svarkit.bootstrap;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.ShortRunCases.ab;
import static org.svarkit.fixtures.ShortRunCases.pattern;
import static org.svarkit.fixtures.StructuralCases.IMPACT;
import static org.svarkit.fixtures.StructuralCases.RECURSIVE;
import static org.svarkit.fixtures.StructuralCases.assertClose;
import static org.svarkit.fixtures.StructuralCases.matrix;
import static org.svarkit.fixtures.StructuralCases.values;
import static org.svarkit.fixtures.StructuralCases.var;
import static org.svarkit.fixtures.StructuralCases.zeros;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** A, B and AB models under the bootstrap. */
class ShortRunBandsTest {

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void drawsOfASearchEqualThoseOfTheClosedForm(int seed) {
        Dataset data = Simulated.random(seed, 3, 90);
        Analysis analysis = var(3, 2).inference(Step.of("residual-bootstrap").with("draws", 100));
        Band closed = Product.run(analysis.identification(RECURSIVE), data)
                .array(IMPACT)
                .bands()
                .get(1);

        for (Step scheme : List.of(
                ab("1 0 0; * 1 0; * * 1", "* 0 0; 0 * 0; 0 0 *"),
                Step.of("ab").with("b", pattern("* 0 0; * * 0; * * *")).with("estimation", "gmm"))) {
            Band searched = Product.run(analysis.identification(scheme), data)
                    .array(IMPACT)
                    .bands()
                    .get(1);
            for (int cell = 0; cell < closed.size(); cell++) {
                assertEquals(closed.lower(cell), searched.lower(cell), 1e-8);
                assertEquals(closed.upper(cell), searched.upper(cell), 1e-8);
            }
        }
    }

    @Test
    void anOveridentifiedModelDoesNotDependOnUnits() {
        Dataset data = Simulated.random(6, 3, 150);
        Dataset rescaled = data.with(
                Series.of("y2", data.dates(), row -> 1e7 * data.get("y2").get(row)));
        for (Step scheme : List.of(
                ab("1 0 0; * 1 0; 0 * 1", "* 0 0; 0 * 0; 0 0 *"),
                zeros(
                        List.of("a", "b", "c"),
                        "response(y1, b, 0) = 0",
                        "long_run(y1, c) = 0",
                        "response(y2, c, 0) = 0",
                        "structural(a, y3) = 0"))) {
            Analysis analysis = var(3, 2)
                    .identification(scheme)
                    .inference(Step.of("residual-bootstrap").with("draws", 50));
            Results plain = Product.run(analysis, data);
            Results other = Product.run(analysis, rescaled);

            assertArrayEquals(
                    matrix(plain, IMPACT).row(1),
                    values(other, IMPACT).pick("variable", "y2").times(1e-7).toArray(),
                    1e-7);
            assertClose(plain, other, "identification/overidentification", 1e-6);
            assertEquals(0, plain.number("inference/failed"));
        }
    }
}
