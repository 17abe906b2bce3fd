package org.svarkit.forecasts;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.svarkit.fixtures.EstimatorCases.SUBSET;
import static org.svarkit.fixtures.EstimatorCases.structural;

import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.fixtures.Values;

/** Forecasts and responses of restricted and structural estimators, against print and other programs. */
class EstimatorOutputCasesTest {

    @Test
    void searchesAndFitsSubsetsAsRVarsDoes() {
        var reference = new ReferenceCase("peers/var-subset");
        Analysis analysis = reference.analysis("{"
                + Runs.model(
                        "subset-var",
                        "\"lags\": 2, \"search\": {\"keep_terms\": false}, \"divisor\": \"degrees-of-freedom\"")
                + ", \"outputs\": [{\"method\": \"forecast\", \"horizon\": 4}]}");
        var gls = reference.run(analysis);
        var results = reference.run(analysis.with("model.estimation", "least-squares"));
        for (String key : List.of("coefficients", "standard_errors")) {
            Function<StoredResults, Values> table = one -> one.values("model/lag_" + key)
                    .order("equation", "lag", "variable")
                    .beside(one.values("model/other_" + key));
            reference.expect(key, table.apply(results));
            reference.expect("gls/" + key, table.apply(gls));
        }
        reference.expect("log_likelihood", results.values("model/log_likelihood"));
        reference.expect("forecast", results.values("outputs/forecast/estimate").order("date", "variable"));
    }

    @Test
    void reproducesRummelsSubsetModel() {
        var reference = new ReferenceCase("published/rummel-subset-svar");
        var results = reference.run("{" + SUBSET + """
                , "identification": {"method": "model-shocks"}, "outputs": [{"method": "responses", "horizon": 19, "scale": {"ff": {"variable": "ff", "impact": 1}}}]}""");
        reference.expect("coefficients", structural(reference, results, "gap", "infl", "ff"));
        String key = reference.at("recomputed").getAsJsonObject().keySet().stream()
                .filter(name -> reference.numbers("recomputed/" + name).length == 60)
                .findFirst()
                .orElseThrow();
        assertArrayEquals(
                reference.numbers("recomputed/" + key),
                results.values("outputs/responses/estimate")
                        .pick("shock", "ff")
                        .order("horizon", "variable")
                        .toArray(),
                1e-7);
    }
}
