package org.svarkit.asymptotics;

import org.junit.jupiter.api.Nested;
import org.svarkit.testkit.InferenceContract;

/** The methods of this bundle keep the contracts that plugins inherit. */
class AsymptoticContractsTest {
    @Nested
    class Delta extends InferenceContract {
        @Override
        protected String step() {
            return """
                    {"method": "delta", "levels": [0.68, 0.9]}""";
        }
    }

    @Nested
    class MonteCarlo extends InferenceContract {
        @Override
        protected String step() {
            return """
                    {"method": "monte-carlo", "draws": 100, "levels": [0.68, 0.9]}""";
        }
    }
}
