package org.svarkit.diagnostics;

import org.junit.jupiter.api.Nested;
import org.svarkit.testkit.OutputContract;

/** The methods of this bundle keep the contracts that plugins inherit. */
class DiagnosticContractsTest {
    @Nested
    class AutocorrelationTest extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "autocorrelation-test"}""";
        }
    }

    @Nested
    class ArchTest extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "arch-test"}""";
        }
    }

    @Nested
    class NormalityTest extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "normality-test"}""";
        }
    }

    @Nested
    class LagExclusionTest extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "lag-exclusion-test"}""";
        }
    }

    @Nested
    class Fit extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "fit"}""";
        }
    }

    @Nested
    class Diagnostics extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "diagnostics"}""";
        }
    }

    @Nested
    class CausalityTest extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "causality-test", "cause": ["y1"]}""";
        }
    }
}
