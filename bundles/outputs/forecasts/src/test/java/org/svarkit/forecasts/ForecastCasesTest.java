package org.svarkit.forecasts;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.fixtures.ReferenceCase;

/** Forecasts against R. */
class ForecastCasesTest {

    @ParameterizedTest
    @CsvSource({
        "canada, '', '[\"constant\"]'",
        "usa, '', '[\"constant\"]'",
        "canada, with_trend_and_seasonals/, '[\"constant\", \"trend\", \"seasonal\"]'"
    })
    void forecastsMatchRVars(String data, String group, String deterministic) {
        var reference = new ReferenceCase("peers/forecast-" + data);
        var results = reference.run("""
                {"model": {"method": "var", "lags": %s, "deterministic": %s}, "outputs": [{"method": "forecast", "horizon": 8, "levels": [0.95]}]}""".formatted(reference.at("model/lags"), deterministic));

        String path = "outputs/forecast/estimate";
        reference.expect(group + "forecast", results.values(path).order("date", "variable"));
        reference.expect(group + "lower", results.lower(path, 0).order("date", "variable"));
        reference.expect(group + "upper", results.upper(path, 0).order("date", "variable"));
    }
}
