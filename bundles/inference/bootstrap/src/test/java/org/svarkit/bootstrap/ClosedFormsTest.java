package org.svarkit.bootstrap;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Options and outputs against hand calculations and simulated truths. */
class ClosedFormsTest {
    private static final Dataset DATA = Simulated.random(1, 2, 200);
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final Analysis VAR = Product.analysis("""
            {"model": {"method": "var", "variables": ["y1", "y2"], "lags": 2}, "identification": {"method": "recursive"},
             "inference": {"method": "residual-bootstrap", "draws": 4000}, "outputs": [{"method": "responses", "horizon": 400}]}""");

    @Test
    void exogenousLagsEqualLaggedSeries() {
        Analysis base = VAR.without("inference").with("model.lags", 1);
        Results byOption =
                Product.run(base.with("model.exogenous", List.of("x1", "x2")).with("model.exogenous_lags", 2), DATA);
        Dataset padded = DATA;
        for (String name : List.of("x1", "x2")) {
            for (int lag : List.of(1, 2)) {
                padded = padded.with(Series.of(
                        name + lag,
                        DATA.dates(),
                        row -> row < lag ? 0 : DATA.get(name).get(row - lag)));
            }
        }
        Results byHand = Product.run(
                base.with("model.exogenous", List.of("x1", "x11", "x12", "x2", "x21", "x22"))
                        .with("data.sample", List.of("1950Q2", "1999Q4")),
                padded);

        assertEquals(198, byOption.number("model/observations"));
        assertArrayEquals(
                byHand.array("model/other_coefficients").toArray(),
                byOption.array("model/other_coefficients").toArray(),
                1e-12);
    }

    @Test
    void theLongRunIsTheSumOfTheResponsesAndLevelSharesSquareTheSums() {
        Results results = Product.run(
                VAR.without("inference")
                        .outputs(
                                Step.of("responses").with("horizon", 400).with("cumulate", List.of("y1", "y2")),
                                Step.of("variance-decomposition").with("cumulate", List.of("y2"))),
                DATA);
        LabelledArray sums = results.array(RESPONSES);
        ToDoubleFunction<String> squares =
                shock -> Math.pow(sums.get("y2", shock, 0), 2) + Math.pow(sums.get("y2", shock, 1), 2);

        assertArrayEquals(
                Values.of(sums).pick("horizon", 400).toArray(),
                results.array("identification/long_run").toArray(),
                1e-10);
        assertEquals(
                squares.applyAsDouble("y1") / (squares.applyAsDouble("y1") + squares.applyAsDouble("y2")),
                results.array("outputs/variance-decomposition/estimate").get("y2", "y1", 2),
                1e-12);
    }

    @Test
    void aScaledShockHasItsImpactInEveryDraw() {
        Step responses = Step.of("responses").with("horizon", 3);
        Results results = Product.run(
                VAR.outputs(
                        responses,
                        responses
                                .with("name", "scaled")
                                .with("scale", Map.of("y2", Map.of("variable", "y2", "impact", -0.25)))),
                DATA);
        LabelledArray plain = results.array(RESPONSES);
        LabelledArray scaled = results.array("outputs/scaled/estimate");

        assertEquals(-0.25, scaled.bands().get(1).lower(scaled.cell("y2", "y2", 0)));
        assertEquals(-0.25, scaled.bands().get(1).upper(scaled.cell("y2", "y2", 0)));
        assertEquals(-0.25 * plain.get("y1", "y2", 3) / plain.get("y2", "y2", 0), scaled.get("y1", "y2", 3), 1e-14);
        assertEquals(plain.get("y2", "y1", 3), scaled.get("y2", "y1", 3));
    }

    /** With fixed errors and no lags the artificial data, and so their Cholesky factor, scale with the residuals. */
    @Test
    void rescalingMultipliesTheResidualsByTheRootOfTOverTheDegreesOfFreedom() {
        Analysis analysis = VAR.outputs().with("model.lags", 0).with("model.exogenous", List.of("x1", "x2"));
        double rescaled = Product.run(analysis, DATA)
                .array("identification/impact")
                .bands()
                .get(0)
                .upper(0);
        double plain = Product.run(analysis.with("inference.rescale", false), DATA)
                .array("identification/impact")
                .bands()
                .get(0)
                .upper(0);

        assertEquals(Math.sqrt(200.0 / 197), rescaled / plain, 1e-10);
    }

    @Test
    void bootstrapForecastBandsApproachTheGaussianOnesInALongSample() {
        Dataset data = Simulated.random(2, 2, 3000);
        Analysis analysis = VAR.outputs(Step.of("forecast").with("horizon", 4));
        Band bootstrap = Product.run(analysis, data)
                .array("outputs/forecast/estimate")
                .bands()
                .get(1);
        Band gaussian = Product.run(analysis.without("inference"), data)
                .array("outputs/forecast/estimate")
                .bands()
                .get(1);

        for (int cell = 0; cell < gaussian.size(); cell++) {
            // A 5% quantile of 3,000 residuals and 4,000 draws has a standard error of 0.016 band widths.
            double tolerance = 0.06 * (gaussian.upper(cell) - gaussian.lower(cell));
            assertEquals(gaussian.lower(cell), bootstrap.lower(cell), tolerance);
            assertEquals(gaussian.upper(cell), bootstrap.upper(cell), tolerance);
        }
    }

    @Test
    void aTrendInTheDataDoesNotChangeBandsThatStartFromARandomBlock() {
        Analysis analysis = VAR.with("model.deterministic", List.of("constant", "trend"))
                .with("outputs.responses.horizon", 4)
                .with("inference.draws", 200);
        Band plain = Product.run(analysis, DATA).array(RESPONSES).bands().get(1);
        Band trending = Product.run(
                        analysis,
                        DATA.with(Series.of(
                                "y1", DATA.dates(), row -> DATA.get("y1").get(row) + 2 * row)))
                .array(RESPONSES)
                .bands()
                .get(1);

        IntStream.range(0, plain.size()).forEach(cell -> assertEquals(plain.lower(cell), trending.lower(cell), 1e-8));
        assertNotEquals(
                plain.lower(1),
                Product.run(analysis.with("inference.initial", "sample"), DATA)
                        .array(RESPONSES)
                        .bands()
                        .get(1)
                        .lower(1));
    }
}
