package org.svarkit.var;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.fixtures.Batches;
import org.svarkit.fixtures.Simulated;

class RestrictedDrawsTest {
    @ParameterizedTest
    @ValueSource(strings = {"gls", "ml", "least-squares"})
    void aBatchOfDrawsGivesTheSingleFits(String estimation) {
        """
        "exogenous_blocks": [["y1"]]
        "exogenous_blocks": [["y1"], ["y2"]], "exogenous": ["x1"]
        "variable_lags": {"y2": 1}, "deterministic": ["constant", "trend"]
        "zeros": [{"equations": ["y1"], "series": ["y3"], "lags": [1]}, {"equations": ["y2"], "series": ["constant"]}]
        "deterministic": []""".lines().forEach(options ->
                Batches.assertAsSingleRefits("""
                {"method": "subset-var", "variables": ["y1", "y2", "y3"], "lags": 3, "estimation": "%s", %s}""".formatted(estimation, options), Simulated.random(4, 3, 120)));
    }
}
