package org.svarkit.bootstrap;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.BootstrapCases.RESIDUAL;
import static org.svarkit.fixtures.BootstrapCases.RESPONSES;
import static org.svarkit.fixtures.BootstrapCases.VAR;
import static org.svarkit.fixtures.BootstrapCases.ends;
import static org.svarkit.fixtures.BootstrapCases.lower;
import static org.svarkit.fixtures.Product.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Output;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Dgp;
import org.svarkit.fixtures.Probe;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;

/** The bootstraps and the delta method against identities, closed forms and each other. */
class BootstrapTest {
    private static final Dataset DATA = Simulated.random(3, 2, 200);
    private static final Step ERRORS =
            RESIDUAL.with("interval", "standard-error").with("draws", 3000);

    private static Results run(Step inference) {
        return Product.run(VAR.inference(inference), DATA);
    }

    private static double[] upper(Results results) {
        return ends(results, Band::upper);
    }

    /** An AR(1) whose shock has unit impact, so that its response at 1 is the slope. */
    private static Analysis autoregression(int horizon) {
        return VAR.with("model.variables", List.of("y1"))
                .outputs(Step.of("responses")
                        .with("horizon", horizon)
                        .with("scale", Map.of("y1", Map.of("variable", "y1", "impact", 1))));
    }

    private static double error(Analysis analysis, Step inference, Dataset data, Object... labels) {
        return Product.run(analysis.inference(inference), data)
                .array(RESPONSES + "_standard_error")
                .get(labels);
    }

    @Test
    void unshuffledResidualsRebuildTheData() {
        LinearModel model = LagRegression.of(
                        new Design(List.of("y1", "y2"), List.of(Deterministic.values()), List.of("x1"), 2)
                                .sample(DATA, 1),
                        1)
                .model(1);
        Sample rebuilt = model.simulate(Resample.ofRows(
                model.sample().values().block(0, 0, 2, 2),
                model.residuals(),
                IntStream.range(0, 198).toArray()));
        assertArrayEquals(model.sample().values().toArray(), rebuilt.values().toArray(), 1e-12);
    }

    @Test
    void blocksOfOneAreTheResidualBootstrapAndHallReflectsEfron() {
        Results efron = run(RESIDUAL);
        assertArrayEquals(
                lower(efron),
                lower(run(RESIDUAL.with("method", "block-bootstrap").with("block_length", 1))),
                1e-10);
        double[] estimate = efron.array(RESPONSES).toArray();
        assertArrayEquals(
                IntStream.range(0, estimate.length)
                        .mapToDouble(cell -> 2 * estimate[cell] - upper(efron)[cell])
                        .toArray(),
                lower(run(RESIDUAL.with("interval", "hall"))),
                1e-12);
    }

    @Test
    void wildAndPairsErrorsOfASlopeAreWhites() {
        Random random = new Random(1);
        double[] y = new double[1500];
        IntStream.range(1, y.length).forEach(t -> y[t] = 0.3 * y[t - 1] + random.nextGaussian() * (t > 1200 ? 4 : 1));
        Dataset data = Dataset.of(Period.row(1), List.of("y1"), Matrix.rowMajor(y.length, 1, y));
        double white = Math.sqrt(SingleEquation.leastSquares(
                        Arrays.copyOfRange(y, 1, y.length), Matrix.of(y.length - 1, 2, (t, j) -> j == 0 ? 1 : y[t]))
                .covariance(StandardErrors.WHITE, 0)
                .get(1, 1));

        assertEquals(
                white, error(autoregression(1), Step.of("delta").with("errors", "robust"), data, "y1", "y1", 1), 1e-7);
        for (Step step : List.of(
                ERRORS.with("method", "wild-bootstrap"),
                ERRORS.with("method", "wild-bootstrap").with("design", "fixed").with("multiplier", "normal"),
                ERRORS.with("method", "pairs-bootstrap"))) {
            assertEquals(white, error(autoregression(1), step, data, "y1", "y1", 1), 0.06 * white, step.toString());
        }
        assertTrue(error(autoregression(1), ERRORS, data, "y1", "y1", 1) < 0.65 * white);
    }

    /** T·Var = h²a^(2h−2)(1 − a²) for a known order, and Σ_(j<h) a^(2j) for an infinite one. */
    @Test
    void deltaErrorsOfAnAutoregressionHaveTheirClosedForms() {
        Dataset data = Simulated.var(1, 4001, Matrix.ofRows(new double[] {0.6}), Matrix.identity(1));
        double a = Product.run(autoregression(3), data)
                .array("model/lag_coefficients")
                .value(0);

        assertEquals(
                Math.sqrt(9 * Math.pow(a, 4) * (1 - a * a) / 4000),
                error(autoregression(3), Step.of("delta"), data, "y1", "y1", 3),
                2e-5);
        assertEquals(
                Math.sqrt((1 + a * a + Math.pow(a, 4)) / 4000),
                error(autoregression(3), Step.of("delta").with("infinite_order_horizon", 3), data, "y1", "y1", 3),
                1e-8);
    }

    @Test
    void theFiniteOrderErrorsTendToTheInfiniteOrderOnesAsLagsAreAdded() {
        Dataset data = Simulated.random(5, 2, 4000);
        Analysis longer = VAR.with("model.lags", 14);
        double[] finite = Product.run(longer.inference(Step.of("delta")), data)
                .array(RESPONSES + "_standard_error")
                .toArray();
        assertArrayEquals(
                finite,
                Product.run(longer.inference(Step.of("delta").with("infinite_order_horizon", 4)), data)
                        .array(RESPONSES + "_standard_error")
                        .toArray(),
                2e-4);
    }

    @Test
    void allSchemesAgreeWithTheDeltaMethodInALongSample() {
        Dataset data = Simulated.var(
                2,
                1500,
                Matrix.ofRows(new double[] {0.5, 0.1}, new double[] {0.3, 0.4}),
                Matrix.ofRows(new double[] {1, 0}, new double[] {0.6, 1}));
        Analysis analysis = VAR.identification(Step.of("long-run"))
                .outputs(
                        Step.of("responses").with("horizon", 3).with("cumulate", List.of("y1")),
                        Step.of("variance-decomposition").with("horizon", 3));
        Results delta = Product.run(analysis.inference(Step.of("delta")), data);
        Step errors = ERRORS.with("draws", 1200);
        for (Step step : List.of(
                errors,
                errors.with("errors", "gaussian").with("initial", "burn-in"),
                errors.with("design", "fixed"),
                errors.with("method", "block-bootstrap").with("block_length", 4),
                errors.with("method", "pairs-bootstrap").with("block_length", 4),
                errors.with("method", "pairs-bootstrap").with("block_length", 4).with("stationary", true),
                errors.with("method", "pairs-bootstrap")
                        .with("block_length", 15)
                        .with("unit", "observations"))) {
            Results bootstrap = Product.run(analysis.inference(step), data);
            for (String path : List.of(RESPONSES, "outputs/variance-decomposition/estimate")) {
                double expected = delta.array(path + "_standard_error").get("y1", "y1", 2);
                assertEquals(
                        expected,
                        bootstrap.array(path + "_standard_error").get("y1", "y1", 2),
                        0.15 * expected,
                        step + " " + path);
            }
        }
    }

    /** The slope of an AR(1) with a constant is biased by −(1 + 3a)/T. */
    @ParameterizedTest
    @ValueSource(strings = {"pope", "bootstrap"})
    void biasAdjustmentMovesTheDrawsByTheKnownBias(String bias) {
        Dataset data = Simulated.var(4, 201, Matrix.ofRows(new double[] {0.6}), Matrix.identity(1));
        Step step = ERRORS.with("bias", bias).with("bias_draws", 20_000).with("shotgun", 2000);
        Results results = Product.run(autoregression(1).inference(step), data);
        double a = results.array(RESPONSES).value(1);

        assertEquals(a + (1 + 3 * a) / 200, (lower(results)[1] + upper(results)[1]) / 2, 0.0015);
        assertEquals(
                a + (1 + 3 * a) / 200,
                Arrays.stream(Values.of(results.array(RESPONSES + "_draws"))
                                .pick("horizon", 1)
                                .toArray())
                        .average()
                        .orElseThrow(),
                0.004);
    }

    /** Efron (1987): for a mean the acceleration is the skewness over 6√T. The impact is a monotone function of one. */
    @Test
    void theAccelerationOfAVarianceIsASixthOfItsSkewness() {
        Step step = RESIDUAL.with("draws", 2000).with("shotgun", 2000).with("interval", "bca");
        Results results = Product.run(
                VAR.with("model.variables", List.of("y1"))
                        .with("model.lags", 0)
                        .with("outputs.responses.horizon", 0)
                        .inference(step),
                DATA);
        double[] squares = Algebra.centred(Matrix.rowMajor(
                        200,
                        1,
                        Values.of(results.array("model/residuals"))
                                .map(u -> u * u)
                                .toArray()))
                .toArray();
        double acceleration = Arrays.stream(squares).map(x -> x * x * x).sum()
                / (6 * Math.pow(Arrays.stream(squares).map(x -> x * x).sum(), 1.5));
        double[] draws = results.array(RESPONSES + "_draws").toArray();
        var normal = new org.hipparchus.distribution.continuous.NormalDistribution();
        DoubleUnaryOperator shareBelow =
                value -> Arrays.stream(draws).filter(draw -> draw < value).count() / 2000.0;
        double bias = normal.inverseCumulativeProbability(
                shareBelow.applyAsDouble(results.array(RESPONSES).value(0)));

        assertEquals(
                normal.cumulativeProbability(bias + (bias + 1.644854) / (1 - acceleration * (bias + 1.644854))),
                shareBelow.applyAsDouble(upper(results)[0]),
                0.0015);
    }

    @Test
    void jointBandsCountTheirCellsAndLieBetweenPointwiseAndBonferroni() {
        Analysis analysis = VAR.with("model.variables", List.of("y1", "y2", "y3"))
                .with("model.lags", 2)
                .with("outputs.responses.horizon", 12);
        Dataset data = Simulated.random(1, 3, 200);
        Step step = RESIDUAL.with("draws", 4000).with("levels", List.of(0.68));
        Results bonferroni = Product.run(analysis.inference(step.with("interval", "bonferroni")), data);
        double[] pointwise = upper(Product.run(analysis.inference(step), data));
        double[] widened = upper(Product.run(analysis.inference(step.with("interval", "sup-t-quantiles")), data));

        assertEquals(114, bonferroni.number(RESPONSES + "_jointly_covered"));
        assertArrayEquals(
                upper(Product.run(analysis.inference(step.with("levels", List.of(1 - 0.32 / 114))), data)),
                upper(bonferroni),
                1e-10);
        assertTrue(IntStream.range(0, widened.length)
                .allMatch(cell -> pointwise[cell] <= widened[cell] && widened[cell] <= upper(bonferroni)[cell]));
    }

    /** The impacts of ten independent series on themselves are independent, so c is 2.7996 at 95%. */
    @Test
    void theSupTMultipleOfTenIndependentEstimatesIsKnown() {
        Dataset data = Simulated.var(1, 1000, Matrix.zeros(10, 10), Matrix.identity(10));
        Analysis analysis = VAR.with("model.variables", Simulated.names("y", 10))
                .with("model.lags", 0)
                .with("outputs.responses.horizon", 0);
        Step step = ERRORS.with("draws", 6000).with("levels", List.of(0.95));
        Results joint = Product.run(
                analysis.inference(step.with("interval", "sup-t").with("joint", Map.of("shock", List.of("y1")))), data);

        assertEquals(
                2.7996, (upper(joint)[0] - lower(joint)[0]) / 2 / error(analysis, step, data, "y1", "y1", 0), 0.06);
        assertTrue(Double.isNaN(upper(joint)[11]));
    }

    @Test
    void theWaldTestOfOneResponseIsTheSymmetricPercentileTTest() {
        Step nested = RESIDUAL.with("draws", 400).with("inner_draws", 200);
        double end =
                Values.of(upper(run(nested.with("interval", "symmetric-t")))).toArray()[11];
        Results wald = run(nested.with("interval", "wald-responses")
                .with("joint", Map.of("variable", List.of("y2"), "shock", List.of("y1"), "horizon", List.of(1)))
                .with("hypothesis", List.of(end)));

        assertEquals(0.1, wald.number(RESPONSES + "_wald_p_value"), 0.02);
    }

    @Test
    void shapesAreCountedAmongTheDrawsThatAreShown() {
        Results results = run(RESIDUAL.with("shotgun", 300)
                .with(
                        "shapes",
                        Map.of(
                                "both",
                                List.of(
                                        Map.of("variable", "y1", "shock", "y2", "is", "positive", "from", 1, "to", 1),
                                        Map.of("variable", "y1", "shock", "y1", "is", "positive", "to", 2)))));
        LabelledArray paths = results.array(RESPONSES + "_draws");
        long count = IntStream.rangeClosed(1, 300)
                .filter(draw -> paths.get("y1", "y2", draw, 1) > 0
                        && paths.get("y1", "y1", draw, 1) > 0
                        && paths.get("y1", "y1", draw, 2) > 0)
                .count();

        assertTrue(count > 0 && count < 300);
        assertEquals(count / 300.0, results.number("outputs/responses/both_share"));
        assertEquals(
                count,
                results.array("outputs/responses/both_draws").axes().get(2).size());
    }

    @Test
    void autoSaysWhatItChoseAndRunsJustThat() {
        Results auto = run(Step.of("auto").with("draws", 300).with("levels", List.of(0.9)));
        assertEquals("residual-bootstrap with bias: bootstrap", auto.findings().words("inference/chosen"));
        assertArrayEquals(lower(run(RESIDUAL.with("bias", "bootstrap").with("bias_draws", 300))), lower(auto));
        assertTrue(Product.run(
                        VAR.inference(Step.of("auto").with("draws", 100)), new Dgp("", 0.5, true, 0).sample(1, 1500))
                .findings()
                .words("inference/reason")
                .contains("in blocks"));
    }

    @Test
    void invalidChoicesAreRefusedOrWarnedOfWithTheReason() {
        assertTrue(
                Product.warnings(run(RESIDUAL.with("method", "wild-bootstrap"))).contains("wild-bootstrap-impact"));
        assertRefused(
                () -> run(RESIDUAL.with("design", "fixed").with("bias", "pope")), "inference.bias", "recursive design");
        assertRefused(
                () -> Product.run(
                        VAR.with("model.exogenous", List.of("x1")).inference(RESIDUAL.with("bias", "pope")), DATA),
                "Pope's formula holds");
        assertRefused(
                () -> run(RESIDUAL.with("method", "block-bootstrap").with("block_length", 150)),
                "inference.block_length");
        assertRefused(
                () -> run(RESIDUAL.with("interval", "wald-responses").with("inner_draws", 10)), "needs more draws");
        assertRefused(
                () -> run(RESIDUAL.with("interval", "sup-t").with("joint", Map.of("shok", List.of("y1")))),
                "inference.joint");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hall", "bca", "percentile-t", "sup-t", "wald"})
    void everyIntervalServesEveryOutputAndLeavesForecastsTheirQuantiles(String interval) {
        Analysis analysis = VAR.with("data.sample", List.of("1950Q1", "1990Q4"))
                .with("model.exogenous", List.of("x1"))
                .outputs(
                        Step.of("responses"),
                        Step.of("variance-decomposition"),
                        Step.of("forecast"),
                        Step.of("historical-decomposition"));
        Step step = RESIDUAL.with("method", "block-bootstrap")
                .with("draws", 100)
                .with("bias", "bootstrap")
                .with("bias_draws", 50)
                .with("inner_draws", 8);
        Results results = Product.run(analysis.inference(step.with("interval", interval)), DATA);

        assertTrue(Arrays.stream(lower(results)).allMatch(Double::isFinite));
        assertEquals(
                Product.run(analysis.inference(step), DATA)
                        .array("outputs/forecast/estimate")
                        .bands()
                        .get(0)
                        .lower(3),
                results.array("outputs/forecast/estimate").bands().get(0).lower(3));
    }

    /** The restriction is false here, so without recentring the draws would fit other moments than the estimate does. */
    @Test
    void gmmDrawsAreRecentredWhichChangesNothingIfJustIdentified() {
        Dataset data =
                Simulated.var(1, 300, Matrix.zeros(2, 2), Matrix.ofRows(new double[] {1, 0}, new double[] {0.8, 1}));
        Function<Double, Step> gmm = corner -> Step.of("ab")
                .with("estimation", "gmm")
                .with("b", Matrix.ofRows(new double[] {Double.NaN, 0}, new double[] {corner, Double.NaN}));
        assertArrayEquals(
                lower(Product.run(VAR.inference(RESIDUAL), data)),
                lower(Product.run(VAR.identification(gmm.apply(Double.NaN)).inference(RESIDUAL), data)),
                1e-6);

        Results results = Product.run(VAR.identification(gmm.apply(0.0)).inference(ERRORS), data);
        LinearModel model = LagRegression.of(
                        new Design(List.of("y1", "y2"), List.of(Deterministic.CONSTANT), List.of(), 0).sample(data, 1),
                        1)
                .model(296);
        Matrix products = Algebra.centred(Matrix.of(
                299,
                2,
                (t, j) -> model.residuals().get(t, 0) * model.residuals().get(t, j)));
        Matrix spread = Algebra.crossProduct(products, products);
        // With the weights fixed, b² is σ11 less its regression on σ21, whose variance follows from the products.
        double variance = (spread.get(0, 0) - Math.pow(spread.get(0, 1), 2) / spread.get(1, 1)) / 299 / 299;
        double expected = Math.sqrt(variance) / (2 * results.array(RESPONSES).value(0));
        assertEquals(expected, results.array(RESPONSES + "_standard_error").value(0), 0.08 * expected);
    }

    @Test
    void manyDrawsGiveTheSameBandsWhetherOrNotTheyAreStored() {
        Probe failing = new Probe(Output.Needs.MODEL, (subject, context) -> {
            double slope = subject.linear().slopes().get(0, 0);
            if (subject.linear() != subject.linearEstimate() && (long) Math.abs(slope * 1e6) % 100 == 0) {
                throw new NoSolutionException("One in a hundred fails.");
            }
            return Findings.of(
                    "slope",
                    LabelledArray.of(new double[] {slope}, Axis.range("cell", 1, 1))
                            .uncertain());
        });
        Analysis many = VAR.inference(RESIDUAL.with("draws", 9000))
                .outputs(Step.of("responses").with("horizon", 3), Step.of("probe"));
        failing.during(() -> {
            Results passed = Product.run(many, DATA);
            // Single paths need the draws themselves.
            Results stored = Product.run(many.with("inference.shotgun", 1), DATA);
            assertTrue(passed.findings().number("inference/failed") > 50);
            assertArrayEquals(upper(stored), upper(passed));
            assertEquals(
                    stored.array("outputs/probe/slope").bands().get(0).lower(0),
                    passed.array("outputs/probe/slope").bands().get(0).lower(0));
        });
    }
}
