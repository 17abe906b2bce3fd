package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.KnownFault;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;

/** Schemes use the regression as it was estimated, and say when instruments or options do nothing. */
class SchemesAsEstimatedIT {
    private static final Dataset DATA = withInstruments(Simulated.random(4, 3, 160));
    private static final String IV = """
                {"method": "iv", "equations": [{"shock": "a", "variable": "y1", "differenced": ["y2", "y3"]}]}""";

    /** Each is a variable's change with noise, and so moves with its residual. */
    private static Dataset withInstruments(Dataset data) {
        RandomGenerator random = new Random(1);
        Dataset all = data;
        for (String number : List.of("1", "2")) {
            Series series = data.get("y" + number);
            all = all.with(Series.of(
                    "z" + number,
                    data.dates(),
                    row -> series.get(row) - series.get(row - 1) + 0.3 * random.nextGaussian()));
        }
        return all;
    }

    private static Results run(String data, String model, String scheme, String outputs) {
        return Product.run(
                "{\"data\": {" + data + """
                }, "model": {"method": "var", "variables": ["y1", "y2", "y3"], "lags": 2"""
                        + model + "}, \"identification\": " + scheme + ", \"outputs\": [" + outputs + "]}",
                DATA);
    }

    private static void assertSame(Findings expected, Findings actual) {
        assertEquals(expected.entries().keySet(), actual.entries().keySet());
        expected.entries().forEach((key, value) -> {
            if (value instanceof Findings group) {
                assertSame(group, actual.group(key));
            } else if (value instanceof Number number) {
                assertEquals(number.doubleValue(), actual.number(key), 1e-6, key);
            } else if (value instanceof LabelledArray array && !key.equals("structural_terms")) {
                assertArrayEquals(array.toArray(), actual.array(key).toArray(), 1e-6, key);
            }
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"method\": \"ab\", \"b\": [[null, 0, 0], [null, null, 0], [0, null, null]]}",
                """
                {"method": "ab", "b": [[null, 0, 0], [null, null, 0], [0, null, null]], "estimation": "gmm"}""",
                """
                {"method": "zeros", "shocks": ["a", "b", "c"], "restrictions": ["response(y1, b, 0) = 0", "response(y1, c, 0) = 0", "response(y2, c, 0) = 0"]}""",
                IV,
                """
                {"method": "known-shock", "series": "z1"}""",
                """
                {"method": "instrument", "instrument": ["z1", "z2"], "shock": "a", "raises": "y1"}""",
                """
                {"method": "instruments", "instruments": ["z1", "z2"], "shocks": ["a", "b"], "raises": ["y1", "y2"]}""",
                """
                {"method": "sign-penalty", "shocks": ["a"], "restrictions": ["response(y1, a, 0) > 0", "response(y2, a, 0) < 0"]}""",
                """
                {"method": "best-admissible", "shocks": ["a"], "objective": "correlation(a, z1)"}"""
            })
    void excludingTheLastDatesIsAShorterSample(String scheme) {
        Timeline dates = DATA.dates();
        assertSame(
                run("\"sample\": [\"" + dates.first() + "\", \"" + dates.get(119) + "\"]", "", scheme, "")
                        .findings()
                        .group("identification"),
                run("", ", \"exclude\": [[\"" + dates.get(120) + "\", \"" + dates.last() + "\"]]", scheme, "")
                        .findings()
                        .group("identification"));
    }

    @Test
    void recursiveForecastErrorsPrecedeAnExclusion() {
        Timeline dates = DATA.dates();
        String output = """
                {"method": "error-patterns", "patterns": {"a": {"y1": "up"}}, "from": "\
                """ + dates.get(100) + "\"}";
        String path = "outputs/error-patterns/errors";
        assertEquals(
                run("", "", "\"recursive\"", output).array(path).get("y2", dates.get(110)),
                run(
                                "",
                                ", \"exclude\": [[\"" + dates.get(120) + "\", \"" + dates.get(125) + "\"]]",
                                "\"recursive\"",
                                output)
                        .array(path)
                        .get("y2", dates.get(110)),
                1e-9);
    }

    @Test
    void aNarrativeCannotNameAnExcludedDate() {
        Period date = DATA.dates().get(50);
        Product.assertRefused(
                () -> run(
                        "",
                        ", \"exclude\": [[\"" + date + "\", \"" + date + "\"]]",
                        "{\"method\": \"signs\", \"shocks\": [\"a\"], \"restrictions\": [\"shock(a, " + date
                                + ") > 0\"]}",
                        ""),
                "excludes " + date);
    }

    /** The other variables' shocks have no long-run effect on y1, so its equation's shock is the first of long-run. */
    @Test
    void aLongRunEquationLeavesOutExtraLags() {
        String extra = ", \"extra_lags\": 1";
        assertArrayEquals(
                Arrays.stream(run("", extra, """
                {"method": "long-run", "keep": ["y1"]}""", "")
                                .array("identification/impact")
                                .toArray())
                        .map(Math::abs)
                        .toArray(),
                Arrays.stream(run("", extra, IV, "")
                                .array("identification/impact")
                                .toArray())
                        .map(Math::abs)
                        .toArray(),
                1e-8);
    }

    /** A fixed value ties the shock's sign, and leaves two solutions. */
    @ParameterizedTest
    @ValueSource(doubles = {-0.1, 0.1})
    void ofTwoSolutionsTheUsualSignComesFirst(double value) {
        String scheme = """
                {"method": "zeros", "shocks": ["a", "b", "c"], "restrictions": ["response(y1, b, 0) = 0", "response(y1, c, 0) = \
                """ + value + "\", \"response(y2, c, 0) = 0\"]}";
        assertTrue(run("", "", scheme, "").array("identification/impact").get("y3", "c") > 0);
    }

    @Test
    void impactErrorsCountTheKeptDates() {
        LabelledArray errors =
                KnownFault.run("exclude-counted-as-observations").array("identification/impact_standard_error");
        assertArrayEquals(
                new double[] {0.0580, 0.0112, 0.0259},
                new double[] {errors.value(0), errors.value(4), errors.value(8)},
                5e-5);
    }

    @Test
    void anInstrumentMeetsTheScaledResiduals() {
        Results results = KnownFault.run("pandemic-instrument");
        assertArrayEquals(
                new double[] {0.269, -0.025, 0.137, 0.090},
                results.array("identification/impact").toArray(),
                0.0006);
        // By numpy, from the influence function of the same estimator and Fieller's quadratic.
        LabelledArray sets = results.array("outputs/anderson-rubin/estimate");
        assertEquals(0.036932, sets.bands().get(0).lower(sets.cell("ebp", 12)), 1e-5);
        assertEquals(0.208381, sets.bands().get(0).upper(sets.cell("ebp", 12)), 1e-5);
    }

    @Test
    void instrumentsThatAreStrongAloneMayBeWeakTogether() {
        Results results = KnownFault.run("instruments-no-rank-check");
        assertEquals(0.91, results.number("identification/joint_strength/cragg_donald"), 0.005);
        // By numpy: the least robust Wald statistic over all combinations of the two residuals.
        assertEquals(0.97003, results.number("identification/joint_strength/robust"), 1e-5);
        assertTrue(Product.warnings(results).contains("weak-instrument"));
        assertEquals(List.of(), Product.warnings(run("", "", """
                {"method": "instruments", "instruments": ["z1", "z2"], "shocks": ["a", "b"], "raises": ["y1", "y2"]}""", "")));
    }

    /** The least generalised eigenvalue of the first stage, from its determinant and trace. */
    @Test
    void anEquationWithTwoInstrumentedRegressorsHasAJointStatistic() {
        int rows = 158;
        IntFunction<Matrix> lag =
                back -> Matrix.of(rows, 3, (t, j) -> DATA.get("y" + (j + 1)).get(t + 2 - back));
        Matrix staying = Stacks.beside(
                Matrix.of(rows, 1, (t, j) -> 1),
                Stacks.columns(lag.apply(1), 0),
                Stacks.columns(lag.apply(2), 0),
                Stacks.columns(Algebra.minus(lag.apply(1), lag.apply(2)), 1, 2));
        LeastSquares stage = LeastSquares.of(
                Stacks.beside(staying, Stacks.columns(lag.apply(1), 1, 2)),
                Stacks.columns(Algebra.minus(lag.apply(0), lag.apply(1)), 1, 2));
        Matrix ratio = Algebra.solve(
                        stage.residualCrossProduct(),
                        Algebra.minus(stage.residualCrossProduct(5), stage.residualCrossProduct()))
                .orElseThrow();
        double half = (ratio.get(0, 0) + ratio.get(1, 1)) / 2;
        double least =
                half - Math.sqrt(half * half - ratio.get(0, 0) * ratio.get(1, 1) + ratio.get(0, 1) * ratio.get(1, 0));
        assertEquals(
                (rows - 7) * least / 2, run("", "", IV, "").number("identification/equation_1/cragg_donald"), 1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"""
                {"method": "signs", "shocks": ["a"], "restrictions": ["response(y1, a, 0) > 0"], "zero_weights": false}""", """
                {"method": "signs", "shocks": ["a"], "restrictions": ["response(y1, a, 0) > 0"], "narrative_weights": false}""", """
                {"method": "instrument", "instrument": "z1", "shock": "a", "raises": "y1", "robust_horizon": 4}""", """
                {"method": "zeros", "shocks": ["a"], "restrictions": ["response(y1, a, 0) = 0", "response(y2, a, 0) = 0"], "starts": 5}"""})
    void anIdleOptionSaysSo(String scheme) {
        assertEquals(List.of("no-effect"), Product.warnings(run("", "", scheme, "")));
    }
}
