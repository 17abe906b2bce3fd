package org.svarkit.bayes;

import org.junit.jupiter.api.Nested;
import org.svarkit.testkit.EstimatorContract;
import org.svarkit.testkit.InferenceContract;

/** The methods of this bundle keep the contracts that plugins inherit. */
class BayesContractsTest {
    @Nested
    class Bvar extends EstimatorContract {
        @Override
        protected String step() {
            return """
                    {"method": "bvar", "variables": ["y1", "y2", "y3"], "lags": 2}""";
        }
    }

    @Nested
    class Posterior extends InferenceContract {
        @Override
        protected String step() {
            return """
                    {"method": "posterior", "draws": 100, "levels": [0.68, 0.9]}""";
        }

        @Override
        protected String setting() {
            return """
                    {"format": 1, "model": {"method": "bvar", "variables": ["y1", "y2", "y3"], "lags": 2, "prior": "flat"},
                     "identification": {"method": "recursive"}, "outputs": [{"method": "responses", "horizon": 4}]}""";
        }
    }
}
