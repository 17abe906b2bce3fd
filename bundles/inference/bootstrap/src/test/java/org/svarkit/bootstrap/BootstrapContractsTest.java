package org.svarkit.bootstrap;

import org.junit.jupiter.api.Nested;
import org.svarkit.testkit.InferenceContract;

/** The methods of this bundle keep the contracts that plugins inherit. */
class BootstrapContractsTest {
    @Nested
    class ResidualBootstrap extends InferenceContract {
        @Override
        protected String step() {
            return """
                    {"method": "residual-bootstrap", "draws": 100, "levels": [0.68, 0.9]}""";
        }
    }

    @Nested
    class WildBootstrap extends InferenceContract {
        @Override
        protected String step() {
            return """
                    {"method": "wild-bootstrap", "draws": 100, "levels": [0.68, 0.9]}""";
        }
    }

    @Nested
    class BlockBootstrap extends InferenceContract {
        @Override
        protected String step() {
            return """
                    {"method": "block-bootstrap", "draws": 100, "levels": [0.68, 0.9]}""";
        }
    }

    @Nested
    class PairsBootstrap extends InferenceContract {
        @Override
        protected String step() {
            return """
                    {"method": "pairs-bootstrap", "draws": 100, "levels": [0.68, 0.9]}""";
        }
    }
}
