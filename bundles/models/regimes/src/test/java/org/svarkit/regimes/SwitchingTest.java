package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Processes.fit;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Processes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Stacks;

/** Markov-switching VARs against statsmodels and simulated truths. */
class SwitchingTest {
    private static final String METHOD = "markov-switching-var";

    private static Findings univariate(ReferenceCase reference, Step model) {
        return Product.run(Analysis.EMPTY
                        .with("data.file", Places.shared(reference.at("data").getAsString()))
                        .model(model.with(
                                "variables",
                                List.of(reference.at("model/variable").getAsString())))
                        .outputs())
                .findings()
                .group("model");
    }

    private static void expectFilter(ReferenceCase reference, Findings found) {
        reference.expect(
                "log_likelihood",
                Values.of(found.number("log_likelihood")),
                cell -> reference.numbers("tolerance/log_likelihood_absolute")[0]);
        double tolerance = reference.numbers("tolerance/probabilities_absolute")[0];
        for (String kind : List.of("filtered", "smoothed")) {
            reference.expect(
                    kind, Values.of(found.array(kind + "_probabilities")).order("date", "regime"), cell -> tolerance);
        }
        reference.expect("expected_duration", Values.of(found.array("expected_durations")), cell -> tolerance);
    }

    private static Map<String, Object> given(
            ReferenceCase reference, double[] constants, IntFunction<double[]> slopes, IntToDoubleFunction variance) {
        return Map.of(
                "coefficients",
                IntStream.range(0, 2)
                        .mapToObj(m -> Stacks.beside(Stacks.column(constants[m]), Matrix.ofRows(slopes.apply(m))))
                        .toList(),
                "covariances",
                IntStream.range(0, 2)
                        .mapToObj(m -> Stacks.column(variance.applyAsDouble(m)))
                        .toList(),
                "transition",
                reference.matrix("model/transition"));
    }

    @Test
    void hamiltonsModelIsThatOfStatsmodels() {
        ReferenceCase reference = new ReferenceCase("peers/ms-hamilton");
        Step model = Step.of(METHOD).with("lags", 4).with("varying", List.of("mean"));
        expectFilter(
                reference,
                univariate(
                        reference,
                        model.with(
                                "given",
                                given(
                                        reference,
                                        reference.numbers("model/regime_mean"),
                                        m -> reference.numbers("model/ar"),
                                        m -> reference.numbers("model/variance")[0]))));
        Findings found = univariate(reference, model.with("starts", 6));
        reference.expect(
                "maximised_log_likelihood",
                Values.of(found.number("log_likelihood")),
                cell -> reference.numbers("tolerance/maximised_log_likelihood_absolute")[0]);
        assertArrayEquals(
                reference.numbers("model/regime_mean"), found.array("means").toArray(), 1e-3);
    }

    @Test
    void switchingInterceptsSlopesAndVariancesAreThoseOfStatsmodels() {
        ReferenceCase reference = new ReferenceCase("peers/ms-intercept-variance");
        Step model = Step.of(METHOD).with("lags", 2);
        expectFilter(
                reference,
                univariate(
                        reference,
                        model.with(
                                "given",
                                given(
                                        reference,
                                        reference.numbers("model/intercept"),
                                        m -> reference.numbers("model/ar/" + m),
                                        m -> reference.numbers("model/variance")[m]))));
        Findings found = univariate(reference, model);
        double tolerance = reference.numbers("tolerance/maximum_parameters_absolute")[0];
        reference.expect(
                "maximum/log_likelihood",
                Values.of(found.number("log_likelihood")),
                cell -> reference.numbers("tolerance/maximum_log_likelihood_absolute")[0]);
        reference.expect("maximum/transition", Values.of(found.array("transition")), cell -> tolerance);
        reference.expect(
                "maximum/ar",
                Values.of(found.array("coefficients")).pick("regressor", "tbi(-1)", "tbi(-2)"),
                cell -> tolerance);
        reference.expect("maximum/variance", Values.of(found.array("covariances")), cell -> tolerance);
    }

    @Test
    void oneRegimeIsTheVarAndItsSimulatedResultsAreTheLinearOnes() {
        Dataset data = Processes.linear(1, 150);
        String options = "\"lags\": 2, \"regimes\": 1";
        assertEquals(
                Processes.linearLikelihood(data, 2), fit(data, METHOD, options).number("log_likelihood"), 1e-8);
        for (String output :
                List.of("\"responses\", \"cumulate\": [\"y2\"]", "\"variance-decomposition\", \"horizon\": 6")) {
            Runs.assertSameValues(
                    Processes.ofLinear(data, 2, output),
                    Processes.output(data, METHOD, options, output),
                    "estimate",
                    1e-8);
        }
        Findings linear = Processes.ofLinear(data, 2, "\"forecast\"");
        Findings simulated = Processes.output(data, METHOD, options, "\"forecast\"");
        Runs.assertSameValues(
                linear,
                simulated,
                "estimate",
                4 * simulated.array("monte_carlo_error").value(15));
        assertEquals(
                linear.array("estimate").bands().get(1).upper(15),
                simulated.array("estimate").bands().get(1).upper(15),
                0.08);
    }

    @Test
    void twoRegimesAreRecovered() {
        Findings found = fit(Processes.switching(2, 8000), METHOD, "\"lags\": 1, \"starts\": 3");
        assertArrayEquals(Processes.both(), found.array("coefficients").toArray(), 0.12);
        assertArrayEquals(
                new double[] {1, 0, 0.5, 1, 2, 0, 1, 2}, found.array("impacts").toArray(), 0.1);
        assertArrayEquals(
                new double[] {0.95, 0.05, 0.1, 0.9}, found.array("transition").toArray(), 0.02);
    }

    @Test
    void onlyTheNamedEquationsAndPartsSwitch() {
        Findings found = fit(Processes.switching(3, 400), METHOD, """
                "lags": 1, "starts": 3, "varying": ["intercept", "covariance"], "equations": ["y2"]""");
        LabelledArray coefficients = found.array("coefficients");
        assertEquals(
                List.of(3),
                IntStream.range(0, 6)
                        .filter(cell -> coefficients.value(cell) != coefficients.value(6 + cell))
                        .boxed()
                        .toList());
        assertEquals(7 + 6 + 2, found.number("parameters"));
        assertEquals(2 * 15 - 2 * found.number("log_likelihood"), found.number("aic"), 1e-9);
    }

    @Test
    void anAbsorbingRegimeDatesABreak() {
        Dataset data =
                Processes.data(4, 300, (t, path, random) -> Processes.step(path[t - 1], t < 180 ? 0 : 1, 0.5, random));
        Findings found = fit(data, METHOD, "\"lags\": 1, \"absorbing\": true, \"starts\": 3");
        assertEquals(Processes.date(180), found.words("first_dates/regime 2"));
        assertEquals(1, found.array("transition").get("regime 2", "regime 2"));
    }

    @Test
    void frozenResponsesAreThoseOfAChainThatNeverMovesAndOthersFollowItsClosedForm() {
        String given =
                "\"lags\": 1, \"given\": {\"coefficients\": [[[0.5, 0.6, 0.1], [0, 0.2, 0.5]], [[-0.5, 0.1, -0.3], [0.8, -0.3, 0.2]]],"
                        + " \"covariances\": [[[1, 0.5], [0.5, 1.25]], [[4, 2], [2, 5]]], \"transition\": ";
        Dataset data =
                Processes.data(5, 200, (t, path, random) -> Processes.step(path[t - 1], t / 100, 1 + t / 100, random));
        String responses = """
                "responses", "horizon": 3, "histories": ["regimes"]""";
        Findings frozen =
                Processes.output(data, METHOD, given + "[[0.95, 0.05], [0.3, 0.7]]}", responses + ", \"frozen\": true");
        Runs.assertSameValues(
                frozen,
                Processes.output(data, METHOD, given + "[[0.999999999, 1e-9], [1e-9, 0.999999999]]}", responses),
                "estimate",
                1e-9);
        assertEquals(0.1 * 2 - 0.3, frozen.array("estimate").get("y1", "y1", "regime 2", 1), 1e-9);
        assertTrue(frozen.array("estimate").display().title().contains("frozen"));
        Findings moving = Processes.output(data, METHOD, given + "[[0.95, 0.05], [0.3, 0.7]]}", responses);
        assertEquals(
                0.7 * (0.1 * 2 - 0.3) + 0.3 * (0.6 * 2 + 0.1),
                moving.array("estimate").get("y1", "y1", "regime 2", 1),
                4 * moving.array("monte_carlo_error").get("y1", "y1", "regime 2", 1));
    }

    @Test
    void theExistingSchemesIdentifyEachRegime() {
        Dataset data = Processes.switching(6, 500);
        String model = Runs.model(METHOD, Processes.PAIR + ", \"lags\": 1, \"starts\": 3");
        Findings longRun = Runs.output(data, model + ", \"identification\": {\"method\": \"long-run\"}", """
                "responses", "horizon": 80, "frozen": true, "cumulate": ["y1"], "paths": 16""");
        assertArrayEquals(
                new double[2],
                Values.of(longRun.array("estimate"))
                        .pick("variable", "y1")
                        .pick("shock", "y2")
                        .pick("horizon", 80)
                        .toArray(),
                1e-8);
        Results signs = Runs.run(
                data,
                model
                        + """
                , "identification": {"method": "signs", "shocks": ["s"], "restrictions": ["response(y1, s, 0) > 0", "response(y2, s, 0) < 0"]},"""
                        + " \"inference\": {\"method\": \"residual-bootstrap\", \"draws\": 20}, \"outputs\": [{\"method\": \"responses\", \"horizon\": 1, \"histories\": [\"regimes\"], \"paths\": 16}]");
        LabelledArray responses = signs.array("outputs/responses/estimate");
        for (String regime : List.of("regime 1", "regime 2")) {
            assertTrue(responses.bands().get(1).lower(responses.cell("y1", "s", regime, 0)) > 0
                    && responses.bands().get(1).upper(responses.cell("y2", "s", regime, 0)) < 0);
        }
        assertTrue(Product.warnings(signs).contains("one-of-a-set"));
    }

    @Test
    void criteriaAndTheBootstrapFindTheNumberOfRegimes() {
        String output = "\"regime-selection\", \"lags\": [1, 2], \"draws\": 19";
        Findings two = Processes.output(Processes.switching(7, 400), METHOD, "\"lags\": 1, \"starts\": 3", output);
        assertEquals(List.of(2.0, 1.0), List.of(two.number("sic/regimes"), two.number("sic/lags")));
        assertArrayEquals(
                new double[] {9, 2 * 9 + 2, 3 * 9 + 6},
                Values.of(two.array("criteria"))
                        .pick("lags", 1)
                        .pick("quantity", "parameters")
                        .toArray());
        assertTrue(two.array("test").get("bootstrap LR", "p_value") < 0.06);
        Results one = Processes.run(Processes.linear(7, 200), METHOD, """
                "lags": 1, "starts": 3, "varying": ["intercept"]""", "{\"method\": " + output + "}");
        assertEquals(1, one.number("outputs/regime-selection/sic/regimes"));
        assertTrue(one.array("outputs/regime-selection/test").get("bootstrap LR", "p_value") > 0.06);
    }

    @Test
    void regimesThatTheirOrderCannotTellApartAreReported() {
        Dataset data = Processes.data(8, 300, (t, path, random) -> Processes.step(path[t - 1], t / 50 % 2, 1, random));
        assertTrue(Product.warnings(Processes.run(data, METHOD, "\"lags\": 1, \"starts\": 3", ""))
                .contains("labels-may-switch"));
        Product.assertRefused(() -> fit(data, METHOD, "\"lags\": 1, \"varying\": []"), "nothing");
        Product.assertRefused(() -> fit(data, METHOD, "\"lags\": 9, \"varying\": [\"mean\"]"), "every history");
    }
}
