package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Product.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.DirectRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;

/** State-dependent projections, distributed lags and moving averages as models, against simulated truth. */
class OtherDirectModelsTest {
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final int DATES = 2000;

    /** White noise x, a state that alternates every ten dates, and y from them and a unit-variance error. */
    private static Dataset data(Function<double[], IntToDoubleFunction> meanOfY) {
        Random random = new Random(5);
        double[] x =
                DoubleStream.generate(random::nextGaussian).limit(DATES + 2).toArray();
        IntToDoubleFunction mean = meanOfY.apply(x);
        return Dataset.of(
                Period.year(1),
                List.of("y", "x", "high"),
                Matrix.ofRows(IntStream.range(2, DATES + 2)
                        .mapToObj(t -> new double[] {mean.applyAsDouble(t) + random.nextGaussian(), x[t], high(t)})
                        .toArray(double[][]::new)));
    }

    private static int high(int date) {
        return date / 10 % 2;
    }

    private static void assertCovered(double[] truth, LabelledArray responses) {
        Band band = responses.bands().get(responses.bands().size() - 1);
        assertEquals(truth.length, responses.size());
        for (int cell = 0; cell < truth.length; cell++) {
            assertTrue(
                    band.lower(cell) <= truth[cell]
                            && truth[cell] <= band.upper(cell)
                            && band.upper(cell) - band.lower(cell) < 0.7,
                    responses.labels(cell).toString());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"delta\"", "\"block-bootstrap\", \"draws\": 300"})
    void eachStateHasItsOwnCumulatedResponses(String inference) {
        Dataset data = data(x -> t -> (high(t - 1) == 1 ? 2 : 0.5) * x[t] + x[t - 1]);
        LabelledArray responses = Product.run("""
            {"model": {"method": "state-projections", "variables": ["y"], "shock": "x", "state": "high", "exogenous_state": true, "lags": 1, "horizon": 1},
             "inference": {"method": %s, "levels": [0.68, 0.9, 0.999]}, "outputs": [{"method": "responses", "cumulate": ["y"]}]}""".formatted(inference), data).array(RESPONSES);
        assertCovered(new double[] {0.5, 1.5, 2, 3}, responses);
        // On impact each state has half of the dates, and the error has unit variance.
        double error = Math.sqrt(2.0 / DATES);
        assertEquals(error, Autoregression.impliedError(responses, responses.cell("y", "x", "high", 0)), 0.2 * error);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"delta\"", "\"delta\", \"errors\": \"robust\"", "\"block-bootstrap\", \"draws\": 300"})
    void aDistributedLagHasTheErrorsOfIndependentRegressors(String inference) {
        LabelledArray responses = Product.run(
                        """
            {"model": {"method": "distributed-lag", "series": "y", "shock": "x", "lags": 2},
             "inference": {"method": %s, "levels": [0.68, 0.9, 0.999]}, "outputs": [{"method": "responses", "cumulate": ["y"]}]}""".formatted(inference), data(x -> t -> x[t] + 0.5 * x[t - 1] - 0.25 * x[t - 2]))
                .array(RESPONSES);
        assertCovered(new double[] {1, 1.5, 1.25}, responses);
        double error = Math.sqrt(3.0 / DATES);
        assertEquals(error, Autoregression.impliedError(responses, 2), 0.2 * error);
    }

    @Test
    void thePosteriorOfAMovingAverageFindsTheRootThatItsPriorFavours() {
        Random random = new Random(6);
        double[] w = DoubleStream.generate(random::nextGaussian).limit(1001).toArray();
        Dataset data =
                Dataset.of(Period.year(1), List.of("y"), Matrix.of(1000, 1, (t, i) -> 0.5 * w[t + 1] + 1.2 * w[t]));
        Analysis analysis = Product.analysis("""
            {"model": {"method": "structural-moving-average", "variables": ["y"], "shocks": ["news"], "horizon": 1,
                       "beliefs": [{"variable": "y", "shock": "news", "means": [1, 2.2], "sds": [0.4]}]},
             "inference": {"method": "posterior", "draws": 600, "chains": 2, "burn_in": 300, "levels": [0.999], "against_prior": true}}""");
        Results results = Product.run(analysis, data);
        assertCovered(new double[] {0.5, 1.2}, results.array(RESPONSES));
        assertEquals(1, results.array("outputs/variance-decomposition/estimate").value(0), 1e-12);
        assertArrayEquals(
                new double[] {0.5, 1.2},
                Product.run(analysis.without("inference"), data)
                        .array(RESPONSES)
                        .toArray(),
                0.12);
        assertRefused(() -> Product.run(analysis.inference(Step.of("delta")), data), "use posterior");
    }

    /** The mean of x as a response on impact, with no more than a refit. */
    private static final class Mean implements DirectEstimator<NoOptions> {
        @Override
        public Description<NoOptions> description() {
            return new Description<>(NoOptions.class, "", "", "");
        }

        @Override
        public Optional<List<String>> shocks(NoOptions options) {
            return Optional.of(List.of("s"));
        }

        @Override
        public int horizon(NoOptions options) {
            return 0;
        }

        @Override
        public DirectModel estimate(Dataset data, NoOptions options, RunContext context) {
            Series x = data.get("x");
            DirectModel model = new DirectModel(
                    new Sample(List.of("x"), data.dates(), Matrix.rowMajor(DATES, 1, x.toArray()), 0, List.of()),
                    LabelledArray.of(
                            new double[] {Arrays.stream(x.toArray()).average().orElseThrow()},
                            new Axis("variable", List.of("x")),
                            new Axis("shock", List.of("s")),
                            Axis.range("horizon", 0, 0)));
            return model.with(DirectRefit.class, new DirectRefit() {
                @Override
                public int dates() {
                    return DATES;
                }

                @Override
                public int serialCorrelation() {
                    return 0;
                }

                @Override
                public DirectModel fit(int[] drawn) {
                    return model.withResponses(new double[] {
                        Arrays.stream(drawn).mapToDouble(x::get).average().orElseThrow()
                    });
                }
            });
        }
    }

    @Test
    void aPluginsModelGetsResponsesAndABootstrap() {
        Product.with(DirectEstimator.class, "mean", new Mean(), () -> {
            Results results = Product.run(
                    Analysis.EMPTY.model(Step.of("mean")).inference(Step.of("pairs-bootstrap")), data(x -> t -> 0));
            double error = 1 / Math.sqrt(DATES);
            assertEquals(error, Autoregression.impliedError(results.array(RESPONSES), 0), 0.1 * error);
        });
    }

    @Test
    void aSweepStacksTheResponsesOfItsCells() {
        Results results = Product.run("""
{"model": {"method": "distributed-lag", "series": "y", "shock": "x", "lags": 1}, "inference": "delta",
 "sweep": {"model.cumulate": [false, true]}}""", data(x -> t -> x[t] + 0.5 * x[t - 1]));
        assertArrayEquals(
                new double[] {1, 0.5, 1, 1.5},
                results.array("sweep/" + RESPONSES).toArray(),
                0.1);
    }
}
