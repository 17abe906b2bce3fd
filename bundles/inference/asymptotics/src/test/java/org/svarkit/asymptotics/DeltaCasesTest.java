package org.svarkit.asymptotics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Asymptotic standard errors against statsmodels and closed forms. */
class DeltaCasesTest {
    private static final String ERRORS = "outputs/responses/estimate_standard_error";

    @Test
    void matchesTheAnalyticStandardErrorsOfResponses() {
        var reference = new ReferenceCase("peers/irf-delta-method");
        var results = reference.run("""
                {"model": {"method": "var", "lags": 4}, "identification": {"method": "recursive"},
                 "inference": {"method": "delta"},
                 "outputs": [{"method": "responses", "horizon": 12},
                             {"method": "responses", "name": "sums", "horizon": 12, "cumulate": ["x", "pi", "i"]}]}""");
        reference.expect("orthogonal_se", results.values(ERRORS).order("horizon", "variable", "shock"));
        reference.expect(
                "orthogonal_cumulative_se",
                results.values("outputs/sums/estimate_standard_error").order("horizon", "variable", "shock"));
    }

    /** The sum of 600 weights stands for the long run. */
    @Test
    void matchesTheAnalyticStandardErrorsOfTheReducedForm() {
        var reference = new ReferenceCase("peers/irf-delta-method");
        var results = reference.run("""
   {"model": {"method": "var", "lags": 4}, "inference": "delta", "outputs": [{"method": "moments", "lags": 600}]}""");
        Function<String, Values> at =
                key -> results.values("outputs/moments/" + key).order("lag", "variable", "error");
        Object[] early = IntStream.rangeClosed(0, 12).boxed().toArray();
        reference.expect("reduced_form_se", at.apply("weights_standard_error").pick("lag", early));
        reference.expect(
                "reduced_form_cumulative_se",
                at.apply("summed_weights_standard_error").pick("lag", early));
        reference.expect("reduced_form_long_run", at.apply("summed_weights").pick("lag", 600));
        reference.expect(
                "reduced_form_long_run_se",
                at.apply("summed_weights_standard_error").pick("lag", 600));
    }

    @Test
    void monteCarloAgreesInALongSample() {
        Dataset data = Simulated.random(1, 2, 4000);
        Analysis analysis = Product.analysis("""
                {"model": {"method": "var", "variables": ["y1", "y2"], "lags": 1, "exogenous": ["x1"]},
                 "identification": {"method": "recursive"}, "inference": {"method": "delta"},
                 "outputs": [{"method": "responses", "horizon": 3}]}""");
        double[] analytic = Product.run(analysis, data).array(ERRORS).toArray();
        double[] drawn = Product.run(analysis.with("inference.method", "monte-carlo"), data)
                .array(ERRORS)
                .toArray();
        for (int cell = 0; cell < analytic.length; cell++) {
            // A standard deviation from 2000 draws has a relative error of 1.6%.
            assertEquals(analytic[cell], drawn[cell], 0.06 * analytic[cell]);
        }
    }

    /** For an AR(1) without terms, the h-step forecast aʰy has the standard error h·aʰ⁻¹·|y|·se(a). */
    @Test
    void forecastBandsAddTheEstimationError() {
        Dataset data = Simulated.random(2, 1, 60);
        Analysis analysis = Product.analysis("""
                {"model": {"method": "var", "variables": ["y1"], "lags": 1, "deterministic": []},
                 "outputs": [{"method": "forecast", "horizon": 2, "estimation_error": true}]}""");
        Results results = Product.run(analysis, data);
        double a = results.array("model/lag_coefficients").value(0);
        double variance = results.array("model/covariance").value(0);
        double error = results.array("model/lag_standard_errors").value(0)
                * data.get("y1").get(59);
        String path = "outputs/forecast/forecast_standard_error";
        double[] expected = {
            Math.sqrt(variance + error * error), Math.sqrt(variance * (1 + a * a) + Math.pow(2 * a * error, 2))
        };
        assertArrayEquals(expected, results.array(path).toArray(), 1e-9);
        Analysis withDelta =
                analysis.outputs(Step.of("forecast").with("horizon", 2)).inference(Step.of("delta"));
        assertArrayEquals(expected, Product.run(withDelta, data).array(path).toArray(), 1e-9);
    }

    /** The sum of two steps of an AR(1) has the error (1 + a)u_1 + u_2. */
    @Test
    void cumulatedForecastsHaveTheErrorOfTheSum() {
        Dataset data = Simulated.random(2, 1, 60);
        Results results = Product.run("""
                {"model": {"method": "var", "variables": ["y1"], "lags": 1, "deterministic": []},
                 "outputs": [{"method": "forecast", "horizon": 2, "cumulate": ["y1"]}]}""", data);
        double a = results.array("model/lag_coefficients").value(0);
        assertEquals(
                (a + a * a) * data.get("y1").get(59),
                results.array("outputs/forecast/estimate").value(1),
                1e-12);
        assertEquals(
                Math.sqrt(results.array("model/covariance").value(0) * ((1 + a) * (1 + a) + 1)),
                results.array("outputs/forecast/forecast_standard_error").value(1),
                1e-12);
    }

    /** Six variables with four lags have 171 directions. Each of 100 random ones has an error of at most 7%. */
    @Test
    void randomDirectionsGiveTheExactErrorsWithinTheirStatedPrecision() {
        Analysis analysis = Bayes.var(6, 4)
                .identification(Step.of("recursive"))
                .inference(Step.of("delta"))
                .outputs(Step.of("responses").with("horizon", 6));
        Dataset data = Simulated.random(1, 6, 200);
        double[] exact = Product.run(analysis, data)
                .array(Bayes.RESPONSES + "_standard_error")
                .toArray();
        Results random = Product.run(analysis.with("inference.derivatives", 100), data);
        double[] found = random.array(Bayes.RESPONSES + "_standard_error").toArray();
        double[] gaps = IntStream.range(0, exact.length)
                .filter(cell -> exact[cell] > 0)
                .mapToDouble(cell -> found[cell] / exact[cell] - 1)
                .toArray();
        assertEquals(101, random.number("inference/evaluations"));
        assertEquals(0, Bayes.mean(gaps), 0.01);
        assertTrue(
                Bayes.sd(gaps) > 0 && Bayes.sd(gaps) < random.number("inference/relative_error"),
                "their spread is " + Bayes.sd(gaps));
    }
}
