package org.svarkit.vecm;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Runs.PAIR;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;

import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.fixtures.Simulated;

/** The degrees of freedom of the portmanteau test in a VECM. */
class VecmPortmanteauTest {
    private static final Dataset DATA = Simulated.random(1, 2, 160);

    /** K²h − K²(p − 1) − Kr (Brüggemann, Lütkepohl and Saikkonen 2006). */
    @Test
    void thePortmanteauTestOfAVecmCountsItsLoadings() {
        assertEquals(
                4 * 10 - 4 - 2,
                output(
                                DATA,
                                model("vecm", PAIR + ", \"lags\": 2, \"rank\": 1"),
                                "\"autocorrelation-test\", \"portmanteau_lags\": 10")
                        .array("tests")
                        .get("portmanteau", "df"));
    }
}
