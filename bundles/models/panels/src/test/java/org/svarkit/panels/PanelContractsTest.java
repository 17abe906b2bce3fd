package org.svarkit.panels;

import org.junit.jupiter.api.Nested;
import org.svarkit.testkit.EstimatorContract;

/** The methods of this bundle keep the contracts that plugins inherit. */
class PanelContractsTest {
    @Nested
    class LassoVar extends EstimatorContract {
        @Override
        protected String step() {
            return """
                    {"method": "lasso-var", "variables": ["y1", "y2", "y3"], "lags": 2}""";
        }
    }
}
