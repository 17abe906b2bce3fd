package org.svarkit.vecm;

import org.junit.jupiter.api.Nested;
import org.svarkit.testkit.EstimatorContract;

/** The methods of this bundle keep the contracts that plugins inherit. */
class VecmContractsTest {
    @Nested
    class Vecm extends EstimatorContract {
        @Override
        protected String step() {
            return """
                    {"method": "vecm", "variables": ["y1", "y2", "y3"], "lags": 2, "rank": 2}""";
        }
    }
}
