package org.svarkit.forecasts;

import org.junit.jupiter.api.Nested;
import org.svarkit.testkit.OutputContract;

/** The methods of this bundle keep the contracts that plugins inherit. */
class ForecastContractsTest {
    @Nested
    class Forecast extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "forecast", "horizon": 4}""";
        }
    }
}
