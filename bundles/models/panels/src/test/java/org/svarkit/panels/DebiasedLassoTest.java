package org.svarkit.panels;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** The bands of the lasso against a simulated truth, and against least squares where that is precise. */
class DebiasedLassoTest {
    private static Analysis lasso(int size, int lags, double penalty) {
        return Product.analysis("""
            {"identification": "recursive", "inference": "delta", "outputs": [{"method": "responses", "horizon": 2, "shocks": ["y1"]}]}""")
                .model(Step.of("lasso-var")
                        .with("variables", Simulated.names("y", size))
                        .with("lags", lags)
                        .with("penalty", penalty));
    }

    /** Each equation has 73 coefficients and 72 observations. y1 responds by 1, 0.5 and 0.25, and y2 by 0, 0.3 and 0.3. */
    @Test
    void theyCoverWhereLeastSquaresDoesNotExist() {
        Matrix slopes = Matrix.of(4, 4, (i, j) -> i == j ? 0.5 : i == 1 && j == 0 ? 0.3 : 0);
        double[] truth = {1, 0.5, 0.25, 0, 0.3, 0.3, 0, 0, 0, 0, 0, 0};
        int samples = 60;
        double covered = 0;
        double shrunk = 0;
        double debiased = 0;
        for (int seed = 0; seed < samples; seed++) {
            Results results = Product.run(lasso(4, 18, 0.2), Simulated.var(seed, 90, slopes, Matrix.identity(4)));
            Band band = results.array(Bayes.RESPONSES).bands().get(1);
            covered += IntStream.range(0, truth.length)
                    .filter(cell -> band.lower(cell) <= truth[cell] && truth[cell] <= band.upper(cell))
                    .count();
            shrunk += results.array(Bayes.RESPONSES).value(4) / samples;
            debiased += results.array(Bayes.RESPONSES + "_debiased").value(4) / samples;
            assertEquals(List.of(), Product.warnings(results));
        }

        assertEquals(0.9, covered / samples / truth.length, 0.05);
        assertEquals(0.3, debiased, 0.05);
        assertTrue(shrunk < 0.2, "the lasso itself is shrunk: " + shrunk);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gaussian", "robust"})
    void inALongSampleTheyAreThoseOfLeastSquaresHoweverLargeThePenalty(String errors) {
        Dataset data = Simulated.var(
                1,
                800,
                Matrix.ofRows(new double[] {0.5, 0}, new double[] {0.2, 0.3}),
                Matrix.ofRows(new double[] {2, 0}, new double[] {1, 1}));
        Analysis analysis = lasso(2, 1, 0.4)
                .inference(Step.of("delta").with("errors", errors))
                .outputs(
                        Step.of("responses").with("horizon", 3),
                        Step.of("forecast").with("horizon", 2));
        Results lasso = Product.run(analysis, data);
        Results var = Product.run(analysis.without("model.penalty").with("model.method", "var"), data);
        Band found = lasso.array(Bayes.RESPONSES).bands().get(1);
        Band expected = var.array(Bayes.RESPONSES).bands().get(1);
        for (int cell = 0; cell < var.array(Bayes.RESPONSES).size(); cell++) {
            double tolerance = 0.15 * (expected.upper(cell) - expected.lower(cell)) + 1e-9;
            assertEquals(expected.lower(cell), found.lower(cell), tolerance);
            assertEquals(expected.upper(cell), found.upper(cell), tolerance);
        }
        String forecastErrors = "outputs/forecast/forecast_standard_error";
        assertTrue(
                lasso.array(forecastErrors).value(0) > var.array(forecastErrors).value(0),
                "its own forecast fits worse, and says so");
    }

    @Test
    void aBootstrapWarnsAndNamesTheValidMethod() {
        Results results = Product.run(
                lasso(2, 1, 0.1).inference(Step.of("residual-bootstrap").with("draws", 100)),
                Simulated.random(1, 2, 100));
        assertEquals(List.of("lasso-bands"), Product.warnings(results));
        assertTrue(results.warnings().get(0).message().contains("'delta'"));
    }
}
