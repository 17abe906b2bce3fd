package org.svarkit.responses;

import org.junit.jupiter.api.Nested;
import org.svarkit.testkit.OutputContract;

/** The methods of this bundle keep the contracts that plugins inherit. */
class ResponseContractsTest {
    @Nested
    class Responses extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "responses"}""";
        }
    }

    @Nested
    class VarianceDecomposition extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "variance-decomposition"}""";
        }
    }

    @Nested
    class HistoricalDecomposition extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "historical-decomposition"}""";
        }
    }

    @Nested
    class ShockSeries extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "shock-series"}""";
        }
    }

    @Nested
    class PesaranShin extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "pesaran-shin"}""";
        }
    }
}
