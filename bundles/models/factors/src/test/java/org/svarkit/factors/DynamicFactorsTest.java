package org.svarkit.factors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Runs.fit;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;
import static org.svarkit.fixtures.Runs.run;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The dynamic factor model, and every kind of identification on factor models. */
class DynamicFactorsTest {
    private static final String PANEL = "\"series\": [\"x*\"], \"lags\": 1, ";
    private static final String NAMED = PANEL + """
                "factors": 2, "named": ["x1", "x2"]""";
    private static final String REDUCED = PANEL + """
                "factors": 4, "dynamic_factors": 2, "named": ["x1", "x2"]""";
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String RECURSIVE = """
                "recursive", "shocks": ["s", "t"]""";

    private static Results identify(Dataset data, String model, String scheme, String rest) {
        return run(data, model + ", \"identification\": {\"method\": " + scheme + """
                }, "outputs": [{"method": "responses", "horizon": 60}, {"method": "variance-decomposition", "horizon": 6}]""" + rest);
    }

    private static void assertTrueResponses(FactorData truth, LabelledArray responses, double tolerance) {
        for (int series = 1; series <= 12; series++) {
            for (int h = 0; h < 5; h++) {
                assertEquals(
                        truth.response(series, 0, h),
                        responses.get("x" + series, "s", h),
                        tolerance,
                        "x" + series + " at " + h);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void matchesTheKalmanFilterOfDfmsAndStatsmodels(boolean gaps) {
        var reference = new ReferenceCase("peers/factors-dfm-kalman");
        Dataset data = Product.sharedData("r-fredqd-panel.csv");
        for (Object name : (List<?>) reference.value("model/variables")) {
            double[] values = data.get(name.toString()).toArray();
            double[] centred = Algebra.centred(Stacks.column(values)).toArray();
            data = data.with(Series.of(
                    name.toString(),
                    data.dates(),
                    t -> gaps
                                    && (t == 99
                                            || (name.equals("PCECC96") && t < 20)
                                            || (t >= 238
                                                    && List.of("GDPC1", "PCECC96", "GPDIC1")
                                                            .contains(name)))
                            ? Double.NaN
                            : centred[t] * Math.sqrt(239) / Subspaces.length(centred)));
        }
        Findings found = Product.run(
                        Analysis.EMPTY
                                .outputs()
                                .model(Step.of("dfm")
                                        .with("series", reference.value("model/variables"))
                                        .with("scaling", "none")
                                        .with("factors", 2)
                                        .with("lags", 2)
                                        .with("estimation", "two-step")
                                        .with(
                                                "given",
                                                Map.of(
                                                        "loadings",
                                                        reference.matrix("model/loadings"),
                                                        "variances",
                                                        reference.value("model/idiosyncratic_variance"),
                                                        "slopes",
                                                        Stacks.beside(
                                                                reference.matrix("model/A1"),
                                                                reference.matrix("model/A2")),
                                                        "covariance",
                                                        reference.matrix("model/factor_innovation_covariance")))),
                        data)
                .findings()
                .group("model");
        String prefix = gaps ? "missing_variant/" : "";
        Object[] dates = ((List<?>) reference.value("expected/dates")).toArray();
        Function<String, Values> values = key -> Values.of(found.array(key)).order("date", "factor");
        reference.expect(prefix + "log_likelihood", Values.of(found.number("log_likelihood")), cell -> 1e-6);
        for (String key : List.of("filtered_factors", "smoothed_factors")) {
            reference.expect(
                    prefix + key + (gaps ? "_at" : ""),
                    gaps ? values.apply(key).pick("date", dates) : values.apply(key),
                    cell -> 1e-8);
        }
        reference.expect(
                prefix + "smoothed_variance_at",
                values.apply("smoothed_standard_errors").pick("date", dates).map(error -> error * error),
                cell -> 1e-8);
    }

    /** One AR(1) factor has the autocovariances a^|s − t|/(1 − a²), from which the covariance of all values present follows. */
    @Test
    void withAQuarterlySeriesTheFilterGivesTheStackedGaussianLikelihood() {
        Dataset data = FactorData.blanked(
                FactorData.blanked(FactorData.of(3, false, 1).sample(1, 24), "x3", t -> t % 3 != 2), "x1", t -> t == 4);
        double[] loadings = {1, -0.5, 0.8};
        double[] variances = {0.5, 2, 0.3};
        List<int[]> cells = IntStream.range(0, 72)
                .mapToObj(k -> new int[] {k / 24, k % 24})
                .filter(cell -> Double.isFinite(data.get("x" + (cell[0] + 1)).get(cell[1])))
                .toList();
        Matrix design = Matrix.of(cells.size(), 28, (k, date) -> {
            int lag = cells.get(k)[1] + 4 - date;
            return loadings[cells.get(k)[0]]
                    * (cells.get(k)[0] < 2
                            ? (lag == 0 ? 1 : 0)
                            : lag < 0 || lag > 4 ? 0 : (3 - Math.abs(lag - 2)) / 3.0);
        });
        Matrix common = Algebra.times(
                Algebra.times(design, Matrix.of(28, 28, (s, t) -> Math.pow(0.6, Math.abs(s - t)) / 0.64)),
                design.transpose());
        Cholesky factor = Cholesky.ofResiduals(Matrix.of(
                cells.size(), cells.size(), (a, b) -> common.get(a, b) + (a == b ? variances[cells.get(a)[0]] : 0)));
        double squares = Math.pow(
                Subspaces.length(factor.whiten(Matrix.of(
                                cells.size(),
                                1,
                                (k, only) ->
                                        data.get("x" + (cells.get(k)[0] + 1)).get(cells.get(k)[1])))
                        .toArray()),
                2);
        assertEquals(
                -(cells.size() * Math.log(2 * Math.PI) + factor.logDeterminant() + squares) / 2,
                fit(
                                data,
                                "dfm",
                                PANEL
                                        + """
                "factors": 1, "scaling": "none", "estimation": "two-step", "quarterly": ["x3"],"""
                                        + " \"given\": {\"loadings\": [[1], [-0.5], [0.8]], \"variances\": [0.5, 2, 0.3], \"slopes\": [[0.6]], \"covariance\": [[1]]}")
                        .number("log_likelihood"),
                1e-9);
    }

    @Test
    void emNeverLowersTheLikelihoodAndKeepsZeroLoadingsWithGapsAndQuarters() {
        for (int seed = 0; seed < 3; seed++) {
            Random random = new Random(seed);
            Dataset data = FactorData.blanked(
                    FactorData.blanked(FactorData.of(14, false, 1).sample(seed, 120), "x3", t -> t % 3 != 2),
                    "x4",
                    t -> random.nextInt(8) == 0);
            Findings found = fit(data, "dfm", """
                "series": ["x*"], "lags": 2, "factors": 1, "blocks": {"late": ["x1?"]}, "quarterly": ["x3"], "estimation": "em", "iterations": 40""");
            double[] path = found.array("log_likelihood_path").toArray();
            IntStream.range(1, path.length).forEach(step -> assertTrue(path[step] >= path[step - 1] - 1e-8));
            assertTrue(path[path.length - 1] > path[0] + 1);
            assertEquals(0, found.array("loadings").get("x5", "late"));
            assertNotEquals(0, found.array("loadings").get("x11", "late"));
        }
    }

    /** With few, noisy series, principal components hold much noise and understate persistence; ML does not. */
    @Test
    void emRecoversTheTruthFromASmallNoisyPanelWithGaps() {
        FactorData truth = FactorData.of(12, false, 1.5);
        Dataset data = FactorData.blanked(truth.sample(1, 12_000), "x5", t -> t % 5 == 0);
        assertTrueResponses(
                truth,
                identify(data, model("dfm", NAMED + ", \"estimation\": \"em\""), RECURSIVE, "")
                        .array(RESPONSES),
                0.07);
        assertTrue(Math.abs(identify(data, model("dfm", NAMED), RECURSIVE, "")
                                .array(RESPONSES)
                                .get("x1", "s", 0)
                        - 1)
                > 0.15);
    }

    @Test
    void ownLagsAreFoundWithTheFactorsAndCarryTheResponsesOn() {
        FactorData truth = FactorData.of(60, false, 0.5);
        Dataset plain = truth.sample(1, 3000);
        Dataset data = plain;
        for (String name : Simulated.names("x", 60)) {
            double[] values = plain.get(name).toArray();
            double slope = name.equals("x7") ? 0.6 : name.length() == 2 ? 0 : -0.3;
            IntStream.range(1, values.length).forEach(t -> values[t] += slope * (values[t - 1] - 3));
            data = data.with(new Series(name, plain.dates(), values));
        }
        Results results = identify(data, model("dfm", NAMED + ", \"own_lags\": 1"), RECURSIVE, "");
        assertEquals(0.6, results.array("model/own_lags").get("x7", 1), 0.03);
        assertEquals(
                truth.response(7, 0, 1) + 0.6 * truth.response(7, 0, 0),
                results.array(RESPONSES).get("x7", "s", 1),
                0.08);
        Runs.assertSameValues(output(plain, "", """
                "static-factors", "series": ["x*"], "factors": 2"""), fit(plain, "dfm", NAMED), "common", 1e-8);
    }

    @Test
    void withAsManyFactorsAsSeriesItIsTheStructuralVar() {
        Dataset data = FactorData.of(2, false, 0.5).sample(1, 200);
        for (String scheme : List.of(RECURSIVE, "\"long-run\"")) {
            assertArrayEquals(
                    identify(data, model("var", """
                "variables": ["x1", "x2"], "lags": 1"""), scheme, "")
                            .array(RESPONSES)
                            .toArray(),
                    identify(data, model("dfm", NAMED), scheme, "")
                            .array(RESPONSES)
                            .toArray(),
                    1e-9);
        }
    }

    @Test
    void twoShocksAreRecoveredFromFourStaticFactorsByZerosAndByAnInstrument() {
        FactorData truth = FactorData.of(100, true, 0.3);
        Dataset data = Runs.with(truth.sample(1, 4000), "z", "y1 - 0.7 * lag(y1, 1) - 0.1 * lag(y2, 1)");
        assertTrueResponses(
                truth, identify(data, model("dfm", REDUCED), RECURSIVE, "").array(RESPONSES), 0.12);
        assertTrueResponses(
                truth, identify(data, model("dfm", REDUCED), """
                "instrument", "instrument": "z", "shock": "s", "raises": "x1"\
                """, "").array(RESPONSES), 0.12);
    }

    static Stream<String> models() {
        return Stream.of(
                model("dfm", NAMED),
                model("dfm", REDUCED),
                model("dfm", NAMED + ", \"own_lags\": 1"),
                model("dfm", NAMED + ", \"estimation\": \"two-step\""),
                model("favar", PANEL + """
                "factors": 1, "observed": ["x2"], "named": ["x1"]"""));
    }

    @ParameterizedTest
    @MethodSource("models")
    void restrictionsOnAnyObservedSeriesHoldInEveryDraw(String plain) {
        Dataset data = FactorData.of(16, true, 0.5).sample(2, 200);
        String model = plain.replace("\"lags\": 1", """
                "lags": 1, "differenced": ["x1", "x9"]""");
        String draws = ", \"inference\": {\"method\": \"residual-bootstrap\", \"draws\": 20, \"shotgun\": 20}";
        BiFunction<String, Object[], double[]> drawn =
                (scheme, cell) -> Values.of(identify(data, model, scheme, draws).array(RESPONSES + "_draws"))
                        .pick("variable", cell[0])
                        .pick("shock", cell[1])
                        .pick("horizon", cell[2])
                        .toArray();
        String zeros = "\"zeros\", \"shocks\": [\"s\", \"t\"], \"restrictions\": ";
        Map.of(
                        RECURSIVE,
                        new Object[] {"x1", "t", 0},
                        """
                "long-run", "shocks": ["s", "t"]""",
                        new Object[] {"x1", "t", 60},
                        """
                "news", "variable": "x9", "horizon": 8""",
                        new Object[] {"x9", "news", 0},
                        zeros + "[\"response(x9, t, 2) = 0\"]",
                        new Object[] {"x9", "t", 2},
                        zeros + "[\"cumulated(x9, t, 3) = 0\"]",
                        new Object[] {"x9", "t", 3},
                        zeros + "[\"long_run(x9, t) = 0\"]",
                        new Object[] {"x9", "t", 60})
                .forEach((scheme, cell) -> assertArrayEquals(new double[20], drawn.apply(scheme, cell), 1e-4, scheme));
        Results signs = identify(data, model, """
                "signs", "shocks": ["s"], "restrictions": ["response(x9, s, 0..1) > 0", "response(x5, s, 0) < 0"]""", ", \"inference\": {\"method\": \"identified-set\", \"draws\": 50}");
        LabelledArray responses = signs.array(RESPONSES);
        assertTrue(responses.bands().get(0).lower(responses.cell("x9", "s", 1)) > 0
                && responses.bands().get(0).upper(responses.cell("x5", "s", 0)) < 0);
    }

    @Test
    void theShocksDoNotDependOnWhichSeriesNameTheFactors() {
        Dataset data = FactorData.of(16, true, 0.5).sample(2, 200);
        String scheme = """
                "zeros", "shocks": ["s", "t"], "restrictions": ["response(x1, t, 0) = 0", "response(x1, s, 0) > 0", "response(x2, t, 0) > 0"]""";
        for (String options : List.of(NAMED, REDUCED)) {
            assertArrayEquals(
                    Runs.pick(
                            identify(data, model("dfm", options), RECURSIVE, "").array(RESPONSES),
                            "variable",
                            "x7",
                            "x1"),
                    Runs.pick(
                            identify(
                                            data,
                                            model("dfm", options.replace("\"x1\", \"x2\"", "\"x8\", \"x4\"")),
                                            scheme,
                                            "")
                                    .array(RESPONSES),
                            "variable",
                            "x7",
                            "x1"),
                    1e-8);
        }
    }

    @ParameterizedTest
    @MethodSource("models")
    void noRotationGivesAGroupOfSeriesALargerShare(String model) {
        Dataset data = FactorData.of(16, true, 0.5).sample(2, 200);
        ToDoubleFunction<String> share = scheme -> Arrays.stream(
                        Values.of(identify(data, model, scheme, "").array("outputs/variance-decomposition/estimate"))
                                .pick("variable", "x5", "x9")
                                .pick("shock", "s")
                                .pick("step", 6)
                                .toArray())
                .sum();
        double best = share.applyAsDouble("""
                "max-share", "variable": ["x5", "x9"], "shock": "s", "horizon": 6""");
        double searched = IntStream.range(0, 24)
                .mapToDouble(step -> share.applyAsDouble("\"zeros\", \"shocks\": [\"s\"], \"restrictions\": [\""
                        + Math.cos(step * Math.PI / 24 + 0.01) + " * response(x1, s, 0) = "
                        + Math.sin(step * Math.PI / 24 + 0.01) + " * response(x2, s, 0)\"]"))
                .max()
                .orElseThrow();
        assertTrue(searched <= best + 1e-10 && searched > best - 0.03, searched + " against " + best);
        // All cycles together are the whole variance.
        assertEquals(
                identify(data, model, """
                "max-share", "variable": "x9", "horizon": 300""", "").array("identification/share").value(0),
                identify(data, model, """
                "max-share", "variable": "x9", "periods": [2]""", "").array("identification/share").value(0),
                1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {REDUCED, NAMED + ", \"estimation\": \"em\", \"tolerance\": 1e-4"})
    void bandsHaveTheWidthOfTheSpreadOverSamples(String options) {
        FactorData truth = FactorData.of(20, options.equals(REDUCED), 0.7);
        double[] estimates = IntStream.range(0, 150)
                .mapToDouble(seed -> identify(truth.sample(seed, 200), model("dfm", options), RECURSIVE, "")
                        .array(RESPONSES)
                        .get("x5", "s", 1))
                .toArray();
        double spread =
                Subspaces.length(Algebra.centred(Stacks.column(estimates)).toArray()) / Math.sqrt(149);
        double drawn = IntStream.range(0, 6)
                .mapToDouble(seed -> identify(
                                truth.sample(seed, 200),
                                model("dfm", options),
                                RECURSIVE,
                                ", \"inference\": {\"method\": \"residual-bootstrap\", \"draws\": 40, \"interval\": \"standard-error\"}")
                        .array(RESPONSES + "_standard_error")
                        .get("x5", "s", 1))
                .average()
                .orElseThrow();
        assertEquals(1, drawn / spread, 0.25);
    }

    @Test
    void refusesInTheUsersTerms() {
        Dataset data = FactorData.of(12, false, 1).sample(1, 80);
        Product.assertRefused(
                () -> fit(data, "dfm", PANEL + "\"factors\": 3, \"dynamic_factors\": 1, \"named\": [\"x1\", \"x2\"]"),
                "at most 1 series",
                "dynamic");
        Product.assertRefused(
                () -> fit(data, "dfm", NAMED + ", \"quarterly\": [\"x3\"], \"estimation\": \"em\""),
                "'x3' has a value in 1950-01");
        Product.assertRefused(() -> fit(Runs.with(data, "x2", "2 * x1"), "dfm", NAMED), "Name others");
        Product.assertRefused(() -> identify(data, model("dfm", NAMED), """
                "zeros", "shocks": ["s"], "restrictions": ["response(x13, s, 0) = 0"]""", ""), "no variable 'x13'");
    }

    record Turned() implements Identification<NoOptions> {
        @Override
        public Description<NoOptions> description() {
            return new Description<>(NoOptions.class, "The upper triangular factor.", "A test", "{}");
        }

        @Override
        public Identified identify(LinearModel model, NoOptions options, RunContext context) {
            Matrix upper = Cholesky.ofResiduals(
                            Cholesky.ofResiduals(model.covariance()).inverse())
                    .whiten(Matrix.identity(2))
                    .transpose();
            return new StructuralModel(model, List.of("t", "s"), upper);
        }
    }

    @ParameterizedTest
    @MethodSource("models")
    void aPluginsSchemeRestrictsTheNamedSeriesAndTheDefaultOutputsFollow(String model) {
        Dataset data = FactorData.of(16, true, 0.5).sample(2, 200);
        Product.with(
                Identification.class,
                "turned",
                new Turned(),
                () -> assertArrayEquals(
                        Runs.pick(
                                identify(data, model, RECURSIVE + ", \"order\": [\"x2\", \"x1\"]", "")
                                        .array(RESPONSES),
                                "horizon",
                                3),
                        Values.of(run(data, model + ", \"identification\": \"turned\"")
                                        .array(RESPONSES))
                                .pick("horizon", 3)
                                .pick("shock", "s", "t")
                                .toArray(),
                        1e-9));
    }
}
