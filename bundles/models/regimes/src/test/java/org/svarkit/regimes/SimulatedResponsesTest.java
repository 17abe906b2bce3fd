package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Processes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.regression.Design;

/** The engine behind simulated responses, shares and forecasts, on models that have nothing but a fit and a simulation. */
class SimulatedResponsesTest {

    /** y1 = max(0, w) with standard normal w, and y2 = w2 · √(1 + w²) one period later. */
    private static final class Kinked implements NonlinearEstimator<NoOptions> {
        @Override
        public Description<NoOptions> description() {
            return new Description<>(NoOptions.class, "", "", "");
        }

        @Override
        public NonlinearModel estimate(Dataset data, NoOptions options, RunContext context) {
            return new NonlinearModel() {
                @Override
                public Sample sample() {
                    return new Design(List.of("y1", "y2"), List.of(), List.of(), 0).sample(data, 1);
                }

                @Override
                public List<String> shocks() {
                    return List.of("a", "b");
                }

                @Override
                public Matrix shockHistory() {
                    return Matrix.zeros(0, 2);
                }

                @Override
                public Matrix simulate(Sample history, int origin, Matrix w, RandomGenerator random) {
                    return Matrix.of(
                            w.rows(),
                            2,
                            (t, i) -> i == 0
                                    ? Math.max(0, w.get(t, 0))
                                    : w.get(t, 1) * Math.hypot(1, t == 0 ? 0 : w.get(t - 1, 0)));
                }
            };
        }
    }

    @Test
    void setAndAddedShocksAndVarianceProfilesHaveTheirClosedForms() {
        Product.with(NonlinearEstimator.class, "kinked", new Kinked(), () -> {
            Function<String, Findings> responses = options -> Runs.output(
                    Processes.linear(1, 21),
                    "\"model\": {\"method\": \"kinked\"}",
                    "\"responses\", \"horizon\": 1, \"paths\": 5000" + options);
            BiConsumer<Double, Findings> onImpact = (expected, found) -> assertEquals(
                    expected,
                    found.array("estimate").get("y1", "a", 0),
                    4 * found.array("monte_carlo_error").get("y1", "a", 0));
            // 1 − φ(0), and Φ(1) + φ(1) − φ(0).
            onImpact.accept(0.601058, responses.apply(""));
            onImpact.accept(0.684373, responses.apply(", \"impulse\": \"added\""));
            // What w leaves of max(0, w) is |w|/2, over 100,000 paths.
            assertEquals(
                    1,
                    responses.apply("").array("monte_carlo_error").get("y1", "a", 0)
                            / Math.sqrt((1 - 2 / Math.PI) / 4 / 1e5),
                    0.1);
            Findings variance = responses.apply(", \"moment\": \"variance\", \"sizes\": [2]");
            assertEquals(
                    5 - 2,
                    variance.array("estimate").get("y2", "a", 1),
                    4 * variance.array("monte_carlo_error").get("y2", "a", 1));
            Product.assertRefused(() -> responses.apply(", \"frozen\": true"), "no regime");
        });
    }

    @Test
    void aLinearModelRespondsInProportionInEveryHistory() {
        Dataset data = Processes.linear(2, 80);
        String model = "\"lags\": 1, \"regimes\": 1";
        LabelledArray linear =
                Processes.ofLinear(data, 1, "\"responses\", \"horizon\": 5").array("estimate");
        LabelledArray simulated =
                Processes.output(data, "markov-switching-var", model, """
                "responses", "horizon": 5, "sizes": [-2, 0.5], "histories": ["all", "1005Q1", "1010Q1..1012Q4", "1020Q1"], "paths": 20""").array("estimate");
        for (Object history : simulated.axes().get(3).labels()) {
            assertArrayEquals(
                    Values.of(linear).times(-2).toArray(),
                    Values.of(simulated)
                            .pick("size", "-2")
                            .pick("history", history)
                            .toArray(),
                    1e-8);
        }
        String scaled = """
                "responses", "horizon": 5, "scale": {"y1": {"variable": "y2", "impact": 0.25}}""";
        Runs.assertSameValues(
                Processes.ofLinear(data, 1, scaled),
                Processes.output(data, "markov-switching-var", model, scaled),
                "estimate",
                1e-8);
        // Pesaran and Shin's response to a residual is the recursive one with its variable first.
        LabelledArray first = Runs.output(
                        data,
                        Runs.model("var", Processes.PAIR + ", \"lags\": 1, \"divisor\": \"observations\"")
                                + ", \"identification\": {\"method\": \"recursive\", \"order\": [\"y2\", \"y1\"]}",
                        "\"responses\", \"horizon\": 5")
                .array("estimate");
        assertArrayEquals(
                Runs.pick(first, "shock", "y2"),
                Runs.pick(
                        Processes.output(
                                        data,
                                        "markov-switching-var",
                                        model,
                                        "\"responses\", \"horizon\": 5, \"impulse\": \"reduced-form\"")
                                .array("estimate"),
                        "shock",
                        "y2"),
                1e-8);
        Product.assertRefused(
                () -> Processes.ofLinear(data, 1, "\"responses\", \"sizes\": [2]"), "for nonlinear models");
        Product.assertRefused(
                () -> Processes.output(data, "markov-switching-var", model, "\"responses\", \"histories\": [\"boom\"]"),
                "'boom' is not a history",
                "regime 1");
    }

    @Test
    void thresholdResponsesAreThoseOfTheTrueProcess() {
        Dataset data = Processes.threshold(3, 20_000);
        LabelledArray found = Processes.output(
                        data,
                        "threshold-var",
                        """
                "lags": 1, "transition": "y1", "thresholds": [0.4], "test_draws": 0""",
                        "\"responses\", \"horizon\": 3, \"sizes\": [2, -2], \"histories\": [\"" + Processes.date(50)
                                + "\"]")
                .array("estimate");
        Random random = new Random(1);
        for (int size : new int[] {2, -2}) {
            double[] truth = new double[4];
            for (int path = 0; path < 40_000; path++) {
                double[] plain = {data.get("y1").get(49), data.get("y2").get(49)};
                double[] shocked = plain;
                for (int h = 0; h < truth.length; h++) {
                    double first = random.nextGaussian();
                    double second = random.nextGaussian();
                    plain = Processes.step(plain, plain[0] > 0.4 ? 1 : 0, 1, first, second);
                    shocked = Processes.step(shocked, shocked[0] > 0.4 ? 1 : 0, 1, h == 0 ? size : first, second);
                    truth[h] += (shocked[1] - plain[1]) / 40_000;
                }
            }
            assertArrayEquals(
                    truth,
                    Values.of(found)
                            .pick("variable", "y2")
                            .pick("shock", "y1")
                            .pick("size", size > 0 ? "+2" : "-2")
                            .toArray(),
                    0.05);
        }
    }

    @Test
    void bootstrapBandsCoverTheTrueResponsesAndDoNotDependOnThreads() {
        Analysis analysis = Product.analysis("{"
                + Runs.model(
                        "threshold-var", Processes.PAIR + ", \"lags\": 1, \"transition\": \"y1\", \"test_draws\": 0")
                + """
                , "inference": {"method": "auto", "draws": 99, "levels": [0.8]}, "outputs": [{"method": "responses", "horizon": 1, "frozen": true, "paths": 16}]}""");
        int covered = 0;
        int samples = 25;
        for (int seed = 0; seed < samples; seed++) {
            LabelledArray responses =
                    Product.run(analysis, Processes.threshold(seed, 300)).array("outputs/responses/estimate");
            for (int cell = 0; cell < 8; cell++) {
                double[] truth = cell % 2 == 0 ? Processes.LOW : Processes.HIGH;
                int equation = cell / 4;
                double expected = cell / 2 % 2 == 0
                        ? truth[3 * equation + 1] + 0.5 * truth[3 * equation + 2]
                        : truth[3 * equation + 2];
                covered += responses.bands().get(0).lower(2 * cell + 1) < expected
                                && expected < responses.bands().get(0).upper(2 * cell + 1)
                        ? 1
                        : 0;
            }
        }
        assertEquals(0.8, covered / (8.0 * samples), 0.1);
        List<LabelledArray> both = Stream.of(1, 2)
                .map(threads -> Product.runner()
                        .run(RunRequest.of(analysis.with("outputs.responses.frozen", false)
                                        .with("inference.draws", 40))
                                .withData(Processes.threshold(1, 300))
                                .withThreads(threads))
                        .array("outputs/responses/estimate"))
                .toList();
        assertArrayEquals(both.get(0).toArray(), both.get(1).toArray());
        assertEquals(
                both.get(0).bands().get(0).lower(1), both.get(1).bands().get(0).lower(1));
    }
}
