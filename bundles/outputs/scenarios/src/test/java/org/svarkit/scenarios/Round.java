package org.svarkit.scenarios;

import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;

/** A small forecast round on US data. */
final class Round {
    static final String VAR = """
            "model": {"method": "var", "variables": ["gdp", "prices", "rate"], "lags": 2},
            "identification": {"method": "recursive", "shocks": ["demand", "cost", "policy"]}""";
    static final String BOOTSTRAP = VAR + ", \"inference\": {\"method\": \"residual-bootstrap\", \"draws\": 100}";
    static final Period END = Period.quarter(2007, 2);

    private Round() {}

    static Analysis analysis(String keys, String outputs) {
        return Product.analysis("""
                {"data": {"file": "us-macro.csv", "sample": ["1975Q1", "2007Q2"],
                          "series": {"gdp": "100 * log(realgdp)", "prices": "100 * log(cpi)", "rate": "tbilrate"}},
                 "derived": {"inflation": "prices - lag(prices, 4)", "level": "exp(prices / 100)",
                             "exact": "100 * (level / lag(level, 4) - 1)", "yearly": "annual_growth(exp(gdp / 100))"},
                 %s, "outputs": [%s]}""".formatted(keys, outputs));
    }

    static Results run(String keys, String outputs) {
        return Product.run(analysis(keys, outputs));
    }

    static double at(Results results, String path, String variable, int step) {
        return results.array("outputs/" + path).get(variable, END.plus(step));
    }

    static double width(LabelledArray array, Object... labels) {
        Band band = array.bands().get(0);
        return band.upper(array.cell(labels)) - band.lower(array.cell(labels));
    }

    /** y1 = slope · its lag + u, with unit variance. */
    static String autoregression(double slope) {
        return """
                "model": {"method": "given-var", "variables": ["y1"], "lag_coefficients": [[[%s]]], "covariance": [[1]]}""".formatted(slope);
    }

    static Findings output(Dataset data, String keys, String output) {
        return Runs.output(data, keys, output.substring(output.indexOf(':') + 1, output.length() - 1));
    }
}
