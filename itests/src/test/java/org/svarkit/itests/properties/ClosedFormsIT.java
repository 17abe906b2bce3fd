package org.svarkit.itests.properties;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** Options and outputs against hand calculations and simulated truths. */
class ClosedFormsIT {
    private static final Dataset DATA = Simulated.random(1, 2, 200);
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final Analysis VAR = Product.analysis("""
            {"model": {"method": "var", "variables": ["y1", "y2"], "lags": 2}, "identification": {"method": "recursive"},
             "inference": {"method": "residual-bootstrap", "draws": 4000}, "outputs": [{"method": "responses", "horizon": 400}]}""");

    @Test
    void formulasComputeOnTheWholeFileBeforeTheSampleIsCut() {
        Dataset data = Product.runner()
                .data(RunRequest.of(Product.analysis("""
                {"data": {"sample": ["2000Q3", "2000Q4"], "series": {"a": "-2^2 + 'real gdp' / 2 * (1 - 3)", "b": "100 * dlog('real gdp')",
                  "c": "lag(diff('real gdp'), periods = 2 - 1)", "d": "step(2000Q3) + 2 * impulse(2000Q2)", "e": "log(exp(d))"}}}"""))
                        .withData(Dataset.of(
                                Period.of("2000Q1"),
                                List.of("real gdp"),
                                Matrix.rowMajor(4, 1, new double[] {1, 2, 4, 16}))));

        assertArrayEquals(new double[] {-5, -6, -8, -20}, data.get("a").toArray());
        assertArrayEquals(
                new double[] {Double.NaN, 69.314718, 69.314718, 138.629436},
                data.get("b").toArray(),
                1e-6);
        assertArrayEquals(
                new double[] {Double.NaN, Double.NaN, 1, 2}, data.get("c").toArray());
        assertArrayEquals(new double[] {0, 2, 1, 1}, data.get("e").toArray(), 1e-15);
    }

    @Test
    void filesAreJoinedByDateAndUndatedRowsTakeTheStart() {
        Path folder = Places.scratch();
        Places.write(folder.resolve("a.csv"), "\uFEFFdate,a\r\n1999-12,1\r\n1999-10,2\r\n");
        Places.write(folder.resolve("b.csv"), "b\n7\n8\n");
        Dataset data =
                Product.runner().data(RunRequest.of(Product.analysis("""
                {"data": {"file": ["a.csv", "b.csv"], "start": "1999-12"}}""")).withFolders(List.of(folder)));

        assertEquals("1999-10 to 2000-01", data.dates().toString());
        assertArrayEquals(
                new double[] {2, Double.NaN, 1, Double.NaN}, data.get("a").toArray());
        assertArrayEquals(
                new double[] {Double.NaN, Double.NaN, 7, 8}, data.get("b").toArray());
    }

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
    void forecastsFollowTheGivenPathOfAnExogenousSeries() {
        Analysis analysis = Product.analysis("""
                {"data": {"sample": ["1950Q1", "1990Q4"]}, "outputs": [{"method": "forecast", "horizon": 2}],
                 "model": {"method": "given-var", "variables": ["y1"], "lag_coefficients": [[[0.5]]], "other_coefficients": [[1, 2, 3]], "exogenous": ["x1"], "exogenous_lags": 1}}""");
        double start = 1
                + 0.5 * DATA.get("y1").at(Period.of("1990Q4"))
                + 3 * DATA.get("x1").at(Period.of("1990Q4"));

        assertArrayEquals(
                new double[] {start + 20, 1 + 0.5 * (start + 20) + 40 + 30},
                Product.run(analysis.with("outputs.forecast.future.x1", List.of(10, 20)), DATA)
                        .array("outputs/forecast/estimate")
                        .toArray(),
                1e-12);
        assertEquals(
                start + 2 * DATA.get("x1").at(Period.of("1991Q1")),
                Product.run(analysis, DATA).array("outputs/forecast/estimate").get("y1", "1991Q1"),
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
