package org.svarkit.statistical;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.statistics.TestStatistic;

/** The statistical schemes against R's svars and against Kilian and Lütkepohl's tables. */
class StatisticalCasesTest {
    private static final String BREAK = "\"volatility-break\", \"breaks\": [\"1979Q3\"]";
    private static final String TRIANGULAR =
            "[\"response(x, b, 0) = 0\", \"response(x, c, 0) = 0\", \"response(pi, c, 0) = 0\"]";

    private static Results run(ReferenceCase reference, String scheme) {
        return Product.run(reference.analysis("{\"model\": {\"method\": \"var\", \"lags\": "
                + reference.at("model/lags") + "}, \"identification\": {\"method\": "
                + scheme + """
                }, "outputs": [{"method": "responses", "horizon": 12}]}"""));
    }

    private static Findings identify(ReferenceCase reference, String scheme) {
        return run(reference, scheme).findings().group("identification");
    }

    /** The references give each column's largest element the positive sign, whatever its units. */
    private static Values signed(Results results, String path) {
        Matrix impact = Truth.matrix(results.array("identification/impact"));
        LabelledArray array = results.array(path);
        int steps = array.size() / (impact.rows() * impact.columns());
        return Values.of(array.withValues(IntStream.range(0, array.size())
                .mapToDouble(cell -> array.value(cell)
                        * Math.signum(Arrays.stream(impact.column(cell / steps % impact.columns()))
                                .reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a)))
                .toArray()));
    }

    @Test
    void aVolatilityBreakIsThatOfSvars() {
        ReferenceCase reference = new ReferenceCase("peers/volatility-break");
        Results results = run(reference, BREAK);
        Findings found = results.findings().group("identification");
        double converged = reference.numbers("tolerance/converged_absolute")[0];
        reference.expect(
                "log_likelihood",
                Values.of(found.number("log_likelihood")),
                cell -> reference.numbers("tolerance/log_likelihood_absolute")[0]);
        reference.expect("converged/impact", signed(results, "identification/impact"), cell -> converged);
        reference.expect(
                "converged/relative_variances", Values.of(found.array("relative_variances")), cell -> converged);
        reference.expect(
                "converged/responses",
                signed(results, "outputs/responses/estimate").order("horizon", "variable", "shock"),
                cell -> converged);
        reference.expect("intercept", Values.of(found.array("other_coefficients")));
        reference.expect("lag_coefficients", Values.of(found.array("lag_coefficients")));
        double relative = reference.numbers("tolerance/standard_error_relative")[0];
        reference.expect(
                "impact_se",
                Values.of(found.array("impact_standard_errors")),
                cell -> relative * reference.numbers("expected/impact_se")[cell]);
        reference.expect(
                "relative_variances_se",
                Values.of(found.array("relative_variance_standard_errors")),
                cell -> relative * reference.numbers("expected/relative_variances_se")[cell]);
        // svars takes the six lags off the regimes a second time, which is about a tenth of the first one.
        double[] statistics = reference.numbers("expected/equal_variance_tests/statistic");
        reference.expect(
                "equal_variance_tests/statistic",
                Values.of(
                        found.array("equal_variance_tests").get("shock1 = shock2", "statistic"),
                        found.array("equal_variance_group_tests").get("shock1 = shock2 = shock3", "statistic"),
                        found.array("equal_variance_tests").get("shock2 = shock3", "statistic")),
                cell -> 0.1 * statistics[cell]);
        assertEquals(5, found.array("equal_variance_group_tests").get("shock1 = shock2 = shock3", "df"));
        assertTrue(Product.warnings(results).contains("shocks-not-identified"));
    }

    @Test
    void theTestOfARecursiveOrderIsThatOfSvars() {
        ReferenceCase reference = new ReferenceCase("peers/volatility-break");
        Findings imposed =
                identify(reference, BREAK + ", \"shocks\": [\"a\", \"b\", \"c\"], \"restrictions\": " + TRIANGULAR);
        Findings tested = identify(
                reference,
                BREAK + ", \"shocks\": [\"a\", \"b\", \"c\"], \"tests\": {\"recursive\": " + TRIANGULAR + "}");
        reference.expect("lower_triangular/log_likelihood", Values.of(imposed.number("log_likelihood")));
        reference.expect("lower_triangular/impact", Values.of(imposed.array("impact")));
        reference.expect("lower_triangular/relative_variances", Values.of(imposed.array("relative_variances")));
        reference.expect(
                "lower_triangular/lr_statistic", Values.of(tested.array("tests").get("recursive: LR", "statistic")));
        reference.expect("lower_triangular/p_value", Values.of(Truth.pValue(imposed, "tests", "imposed: LR")));
        assertEquals(0, imposed.array("impact").get("x", "c"));
        assertEquals(0, imposed.array("impact_standard_errors").get("x", "c"), 1e-8);
    }

    @Test
    void aSmoothTransitionIsThatOfSvarsAndItsFreeFormFitsBetter() {
        ReferenceCase reference = new ReferenceCase("peers/smooth-transition");
        Results results = run(reference, "\"smooth-volatility\", \"log_slope\": 2, \"location\": 76");
        double tolerance = reference.numbers("tolerance/log_likelihood_absolute")[0];
        reference.expect(
                "log_likelihood", Values.of(results.number("identification/log_likelihood")), cell -> tolerance);
        reference.expect("impact", signed(results, "identification/impact"));
        reference.expect("relative_variances", Values.of(results.array("identification/relative_variances")));
        reference.expect(
                "responses",
                signed(results, "outputs/responses/estimate")
                        .pick("horizon", 0, 1, 4, 12)
                        .order("horizon", "variable", "shock"));
        Findings free = identify(reference, "\"smooth-volatility\"");
        assertTrue(
                free.number("log_likelihood")
                        > reference.numbers("expected/free_transition/log_likelihood")[0] - tolerance,
                free::toString);
        reference.expect(
                "free_transition/c",
                Values.of(free.array("transition").get("location")),
                cell -> reference.numbers("tolerance/free_transition_c_absolute")[0]);
    }

    @Test
    void garchReachesTheBestKnownLikelihood() {
        ReferenceCase reference = new ReferenceCase("peers/garch-usa");
        Results results = run(reference, "\"garch-volatility\"");
        double tolerance = reference.numbers("tolerance/best_found_absolute")[0];
        reference.expect(
                "best_found/log_likelihood", Values.of(results.number("identification/log_likelihood")), cell -> 0.01);
        reference.expect("best_found/impact", signed(results, "identification/impact"), cell -> tolerance);
        for (String parameter : List.of("arch", "garch")) {
            reference.expect(
                    "best_found/" + parameter,
                    Values.of(results.array("identification/garch")).pick("parameter", parameter),
                    cell -> tolerance);
        }
    }

    @Test
    void studentShocksAreThoseOfSvars() {
        ReferenceCase reference = new ReferenceCase("peers/non-gaussian-ml");
        Results results = run(reference, "\"non-gaussian-ml\"");
        reference.expect(
                "log_likelihood",
                Values.of(results.number("identification/log_likelihood")),
                cell -> reference.numbers("tolerance/log_likelihood_absolute")[0]);
        reference.expect("impact", signed(results, "identification/impact"));
        reference.expect(
                "degrees_of_freedom",
                Values.of(results.array("identification/degrees_of_freedom")),
                cell -> reference.numbers("tolerance/degrees_of_freedom_absolute")[0]);
    }

    @Test
    void theDistanceCovarianceIsAtMostThatOfSvars() {
        ReferenceCase reference = new ReferenceCase("peers/distance-covariance");
        Findings found = identify(reference, "\"least-dependence\"");
        reference.expect(
                "criterion_at_cholesky",
                Values.of(found.number("criterion_at_cholesky")),
                cell -> reference.numbers("tolerance/criterion_at_given_impact_absolute")[0]);
        assertTrue(found.number("criterion") <= reference.numbers("expected/criterion")[0], found::toString);
        Truth.assertColumns(
                reference.matrix("expected/impact"),
                found.array("impact"),
                reference.numbers("tolerance/impact_absolute")[0]);
    }

    @Test
    void reproducesTables14Point4And14Point5() {
        ReferenceCase reference = new ReferenceCase("published/kl-14-smooth-transition");
        List<String> variables = List.of("q", "pi", "pcom");
        String zeros = IntStream.range(0, 3)
                .boxed()
                .flatMap(i -> IntStream.rangeClosed(i + 2, 5)
                        .mapToObj(k -> "\"response(" + variables.get(i) + ", shock" + k + ", 0) = 0\""))
                .collect(Collectors.joining(", "));
        Findings found =
                identify(reference, """
                "smooth-volatility", "transition": "pi", "delay": 2, "trim": 0, "hold_dynamics": true, "starts": 8, "tests": {"R2": [""" + zeros + "], \"R1\": [" + zeros + ", \"long_run(dsp, shock5) = 0\"]}");
        assertEquals(
                reference.numbers("recomputed/log_likelihood_unrestricted")[0], found.number("log_likelihood"), 1e-4);
        assertEquals(
                reference.numbers("recomputed/log_likelihood_R2")[0],
                found.number("restricted/R2/log_likelihood"),
                1e-4);
        assertEquals(
                reference.numbers("recomputed/log_likelihood_R1")[0],
                found.number("restricted/R1/log_likelihood"),
                1e-4);
        reference.expect(
                "lambda",
                Values.of(Arrays.stream(found.array("relative_variances").toArray())
                        .sorted()
                        .toArray()),
                cell -> reference.numbers("tolerance/lambda")[cell]);
        reference.expect("LR_R1_vs_unrestricted", Values.of(found.array("tests").get("R1: LR", "statistic")));
        reference.expect("LR_R1_vs_R2", Values.of(found.array("tests").get("R1 against R2: LR", "statistic")));
        reference.expect(
                "p_values",
                Values.of(Truth.pValue(found, "tests", "R1: LR"), Truth.pValue(found, "tests", "R1 against R2: LR")));
    }

    @Test
    void reproducesThePValuesOfTable14Point2() {
        ReferenceCase reference = new ReferenceCase("published/kl-14-lr-p-values");
        double[] statistics = reference.numbers("inputs/LR");
        reference.expect(
                "p_value",
                Values.of(IntStream.range(0, statistics.length)
                        .mapToDouble(i -> TestStatistic.chiSquare(
                                        statistics[i], reference.numbers("inputs/df")[i])
                                .pValue())
                        .toArray()));
    }
}
