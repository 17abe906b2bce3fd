package org.svarkit.factors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;

/** Schemes that take series of the panel for variables, in a model that names none. */
class NamedBySchemeTest {
    private static final FactorData TRUTH = FactorData.of(30, false, 0.3);
    private static final Dataset DATA = TRUTH.sample(1, 3000);
    private static final String RESPONSES = "outputs/responses/estimate";

    private static Results run(Dataset data, String keys, String scheme) {
        return Runs.run(
                data,
                Runs.model("dfm", "\"series\": [\"x*\"], \"lags\": 1, " + keys) + ", \"identification\": " + scheme
                        + ", \"outputs\": [{\"method\": \"responses\", \"horizon\": 2}]");
    }

    private static void assertRecovers(FactorData truth, Results results, String shock, int column) {
        for (int cell = 0; cell < 30 * 3; cell++) {
            assertEquals(
                    truth.response(cell / 3 + 1, column, cell % 3),
                    results.array(RESPONSES).get("x" + (cell / 3 + 1), shock, cell % 3),
                    0.2);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"recursive", "long-run"})
    void anOrderNamesTheFactors(String method) {
        String scheme = "{\"method\": \"" + method + "\", \"order\": [\"x2\", \"x1\"]}";
        assertArrayEquals(
                run(DATA, "\"factors\": 2, \"named\": [\"x2\", \"x1\"]", scheme)
                        .array(RESPONSES)
                        .toArray(),
                run(DATA, "\"factors\": 2", scheme).array(RESPONSES).toArray());
    }

    /** The instrument is the second factor's own shock. */
    @Test
    void anInstrumentNeedsOnlyTheSeriesThatItRaises() {
        String shock = "(y2 + 0.2 * lag(y1, 1) - 0.5 * lag(y2, 1)) - 0.4 * (y1 - 0.7 * lag(y1, 1) - 0.1 * lag(y2, 1))";
        String scheme = """
                {"method": "instrument", "instrument": "z", "shock": "second", "raises": "x2"}""";
        assertRecovers(TRUTH, run(Runs.with(DATA, "z", shock), "\"factors\": 2", scheme), "second", 1);
        FactorData lagged = FactorData.of(30, true, 0.1);
        assertRecovers(
                lagged,
                run(Runs.with(lagged.sample(1, 3000), "z", shock), "\"factors\": 4, \"dynamic_factors\": 2", scheme),
                "second",
                1);
    }

    @Test
    void restrictionsNeedNoNamesWithFewerShocksThanFactors() {
        FactorData lagged = FactorData.of(30, true, 0.1);
        Results results = run(lagged.sample(1, 3000), "\"factors\": 4, \"dynamic_factors\": 2", """
                {"method": "zeros", "shocks": ["a", "b"],
                 "restrictions": ["response(x1, b, 0) = 0", "response(x1, a, 0) > 0", "response(x2, b, 0) > 0"]}""");
        assertRecovers(lagged, results, "a", 0);
        assertRecovers(lagged, results, "b", 1);
    }

    @Test
    void anIncompleteOrderIsToldWhatItLacks() {
        InputException refusal = assertThrows(
                InputException.class,
                () -> run(DATA, "\"factors\": 2", "{\"method\": \"recursive\", \"order\": [\"x1\"]}"));
        assertTrue(refusal.getMessage().contains("leaves out factor2"), refusal.getMessage());
    }

    @Test
    void moreSeriesThanFactorsAreRefusedAndOtherFaultsKeepTheirWords() {
        Product.assertRefused(
                () -> run(DATA, "\"factors\": 1", "{\"method\": \"recursive\", \"order\": [\"x1\", \"x2\"]}"),
                "too few for x1, x2");
        Product.assertRefused(() -> run(DATA, "\"factors\": 1", """
        {"method": "zeros", "shocks": ["a"], "restrictions": ["response(x1, a, 0) > response(x2, typo, 0)"]}"""), "typo");
    }
}
