package org.svarkit.scenarios;

import org.junit.jupiter.api.Nested;
import org.svarkit.testkit.OutputContract;

/** The methods of this bundle keep the contracts that plugins inherit. */
class ScenarioContractsTest {
    @Nested
    class Counterfactual extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "counterfactual", "without": ["y1"]}""";
        }
    }
}
