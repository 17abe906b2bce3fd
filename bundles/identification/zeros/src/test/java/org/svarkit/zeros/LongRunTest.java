package org.svarkit.zeros;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.StructuralCases.IMPACT;
import static org.svarkit.fixtures.StructuralCases.LONG_RUN;
import static org.svarkit.fixtures.StructuralCases.assertClose;
import static org.svarkit.fixtures.StructuralCases.step;
import static org.svarkit.fixtures.StructuralCases.values;
import static org.svarkit.fixtures.StructuralCases.var;
import static org.svarkit.fixtures.StructuralCases.zeros;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;

/** Long-run and mixed restrictions on a VAR by every route, and max-share shocks. */
class LongRunTest {
    private static final Step TRIANGULAR = Step.of("long-run");
    private static final Step BY_IV = step("""
            {"method": "iv", "equations": [{"shock": "a", "variable": "dprod", "differenced": ["dh"]}, {"shock": "b", "variable": "dh"}]}""");

    private static Analysis shared(String file, int lags, String... variables) {
        return Analysis.EMPTY
                .with("data.file", Places.shared("data/" + file))
                .model(Step.of("var").with("variables", List.of(variables)).with("lags", lags))
                .outputs();
    }

    @Test
    void reproducesGaliByEveryRoute() {
        var reference = new ReferenceCase("published/kl-11-gali");
        Step rotation =
                zeros(List.of("a", "b"), "long_run(dprod, b) = 0", "long_run(dprod, a) > 0", "long_run(dh, b) > 0");
        for (Step scheme : List.of(TRIANGULAR, rotation, BY_IV)) {
            Results results = Product.run(var(reference).identification(scheme));

            assertArrayEquals(
                    reference.numbers("recomputed/B0inv"), results.array(IMPACT).toArray(), 1e-9);
            reference.expect("B0inv", values(results, IMPACT));
            reference.expect("Theta1", values(results, LONG_RUN));
        }
        reference.expect(
                "B0_ml",
                values(
                        Product.run(var(reference)
                                .with("model.divisor", "observations")
                                .identification(rotation)),
                        "identification/structural"));
    }

    @Test
    void reproducesTheBooksMixedModel() {
        var reference = new ReferenceCase("published/kl-11-short-and-long-run");
        Results results = Product.run(var(reference)
                .identification(zeros(
                        List.of("policy", "AD", "AS"),
                        "response(dgnp, policy, 0) = 0",
                        "long_run(dgnp, policy) = 0",
                        "long_run(dgnp, AD) = 0",
                        "response(i, policy, 0) > 0",
                        "response(dgnp, AD, 0) > 0",
                        "response(dgnp, AS, 0) > 0")));

        reference.expect("B0inv", values(results, IMPACT));
        assertArrayEquals(
                reference.numbers("recomputed/Theta1"), results.array(LONG_RUN).toArray(), 1e-7);
        // The same zero as a ratio has no rotation, and goes to the likelihood.
        Results searched = Product.run(results.analysis()
                .with(
                        "identification.restrictions",
                        List.of(
                                "response(dgnp, policy, 0) / response(i, policy, 0) = 0",
                                "long_run(dgnp, policy) = 0",
                                "long_run(dgnp, AD) = 0",
                                "response(i, policy, 0) > 0",
                                "response(dgnp, AD, 0) > 0",
                                "response(dgnp, AS, 0) > 0")));
        assertTrue(searched.findings().words("identification/solver").startsWith("maximum likelihood"));
        assertClose(results, searched, IMPACT, 1e-8);
    }

    @Test
    void galisIsLmModelByInstrumentsEqualsTheRotation() {
        Analysis analysis = shared("gali-1992.csv", 4, "ygr", "drate", "rr", "rmgr");
        Results rotated = Product.run(analysis.identification(zeros(
                List.of("supply", "ms", "md", "is"),
                "long_run(ygr, ms) = 0",
                "long_run(ygr, md) = 0",
                "long_run(ygr, is) = 0",
                "response(ygr, ms, 0) = 0",
                "response(ygr, md, 0) = 0",
                "structural(ms, rr) + structural(ms, rmgr) = 0",
                "structural(supply, ygr) > 0",
                "structural(ms, drate) > 0",
                "structural(md, rr) > 0",
                "structural(is, rmgr) > 0")));
        Results instrumented = Product.run(analysis.identification(step("""
                {"method": "iv", "equations": [{"shock": "supply", "variable": "ygr", "differenced": ["drate", "rr", "rmgr"]},
                  {"shock": "ms", "variable": "drate", "regressors": ["ygr", "rr - rmgr"], "instruments": ["ygr"]},
                  {"shock": "md", "variable": "rr", "instruments": ["ygr"]}, {"shock": "is", "variable": "rmgr"}]}""")));

        assertClose(rotated, instrumented, IMPACT, 1e-8);
    }

    @Test
    void theFirstStageFollowsThePersistenceOfTheInstrument() {
        Step scheme = step(
                "{\"method\": \"iv\", \"equations\": [{\"shock\": \"a\", \"variable\": \"y1\", \"differenced\": [\"y2\"]}]}");
        Matrix slopes = Matrix.ofRows(new double[] {0, 0}, new double[] {0, 0.82});
        Results longer =
                Product.run(var(2, 1).identification(scheme), Simulated.var(1, 50_000, slopes, Matrix.identity(2)));
        LabelledArray table = longer.array("identification/equation_1/regressors");

        assertEquals(100 * 0.18 / 1.82, table.get("y2", "first_stage_f") / 500, 0.4);
        assertEquals(Math.sqrt(0.18 / 2), table.get("y2", "partial_correlation"), 0.01);
        assertEquals(List.of(), Product.warnings(longer));
        assertTrue(Product.warnings(
                        Product.run(var(2, 1).identification(scheme), Simulated.var(1, 30, slopes, Matrix.identity(2))))
                .contains("weak-instrument"));
    }
}
