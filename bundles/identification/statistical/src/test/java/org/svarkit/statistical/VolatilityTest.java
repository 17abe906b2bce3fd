package org.svarkit.statistical;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.statistical.Truth.IMPACT;
import static org.svarkit.statistical.Truth.RELATIVE;
import static org.svarkit.statistical.Truth.assertColumns;
import static org.svarkit.statistical.Truth.date;
import static org.svarkit.statistical.Truth.identify;
import static org.svarkit.statistical.Truth.matrix;
import static org.svarkit.statistical.Truth.pValue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Each model of the volatility recovers a simulated truth, and meets its closed forms. */
class VolatilityTest {
    private static final double[] THIRD = {0.3, 5, 2};

    private static String breaks(String method, int... rows) {
        return "\"" + method + "\", \"breaks\": ["
                + Arrays.stream(rows).mapToObj(Truth::date).collect(Collectors.joining(", ")) + "]";
    }

    private static void assertRelative(double[] expected, LabelledArray found, double tolerance) {
        assertArrayEquals(
                Arrays.stream(expected).map(Math::log).toArray(),
                Arrays.stream(found.toArray()).map(Math::log).toArray(),
                tolerance);
    }

    private static void assertRebuildsBothCovariances(Findings found) {
        Matrix impact = matrix(found.array("impact"));
        LabelledArray covariances = found.array("regime_covariances");
        for (int m = 0; m < 2; m++) {
            int regime = m;
            Matrix scaled = Matrix.of(
                    3,
                    3,
                    (i, k) -> impact.get(i, k)
                            * (regime == 0
                                    ? 1
                                    : found.array("relative_variances").value(k)));
            assertArrayEquals(
                    Arrays.copyOfRange(covariances.toArray(), 9 * m, 9 * m + 9),
                    Algebra.times(scaled, impact.transpose()).toArray(),
                    1e-8);
        }
    }

    @Test
    void twoRegimesAreRebuiltExactlyHoweverTheCoefficientsAreFound() {
        Dataset data = Truth.breaks(1, 2000, RELATIVE);
        double previous = Double.NEGATIVE_INFINITY;
        for (String coefficients : List.of("kept", "two-step", "ml")) {
            Findings found =
                    identify(data, breaks("volatility-break", 2000) + ", \"coefficients\": \"" + coefficients + "\"");
            assertRebuildsBothCovariances(found);
            assertArrayEquals(IMPACT.toArray(), found.array("impact").toArray(), 0.07);
            assertRelative(RELATIVE, found.array("relative_variances"), 0.15);
            assertEquals(true, found.find("identified").orElseThrow());
            assertTrue(found.number("log_likelihood") > previous);
            previous = found.number("log_likelihood");
        }
    }

    @Test
    void oneStepIsGlsWithTheCovariancesOfTheLeastSquaresResiduals() {
        Dataset data = Truth.breaks(2, 60, RELATIVE);
        Matrix covariances = matrix(identify(data, breaks("volatility-break", 60) + ", \"coefficients\": \"kept\"")
                .array("regime_covariances"));
        List<double[]> rows = new ArrayList<>();
        for (int t = 1; t < 120; t++) {
            Matrix root = Cholesky.ofResiduals(Matrix.rowMajor(3, 3, covariances.row(t / 60)))
                    .whiten(Matrix.identity(3));
            int now = t;
            for (double[] weights : List.of(root.row(0), root.row(1), root.row(2))) {
                rows.add(IntStream.range(0, 13)
                        .mapToDouble(j -> j == 12
                                ? IntStream.range(0, 3)
                                        .mapToDouble(i -> weights[i]
                                                * data.get("y" + (i + 1)).get(now))
                                        .sum()
                                : j >= 9
                                        ? weights[j - 9]
                                        : weights[j / 3]
                                                * data.get("y" + (j % 3 + 1)).get(now - 1))
                        .toArray());
            }
        }
        Matrix all = Stacks.rows(rows, 13);
        double[] gls = LeastSquares.of(all.block(0, 0, rows.size(), 12), all.block(0, 12, rows.size(), 1))
                .coefficients()
                .toArray();
        assertArrayEquals(
                Arrays.copyOf(gls, 9),
                identify(data, breaks("volatility-break", 60) + ", \"coefficients\": \"two-step\"")
                        .array("lag_coefficients")
                        .toArray(),
                1e-7);
    }

    @Test
    void glsIsLeastSquaresWhenTheRegimesAreAlike() {
        Dataset half = Truth.breaks(3, 30, RELATIVE);
        // Both regimes hold the same regression rows, as the last row leads back to the first.
        Dataset twice = Dataset.of(
                half.dates().first(),
                half.names(),
                Matrix.of(121, 3, (t, i) -> half.series().get(i).get(t % 60)));
        Results results = Truth.run(twice, breaks("volatility-break", 61));
        assertArrayEquals(
                results.array("model/lag_coefficients").toArray(),
                results.array("identification/lag_coefficients").toArray(),
                1e-9);
        assertRelative(new double[] {1, 1, 1}, results.array("identification/relative_variances"), 1e-9);
    }

    @Test
    void threeRegimesByLikelihoodAndByGmm() {
        Dataset data = Truth.breaks(4, 1500, RELATIVE, THIRD);
        for (String method : List.of("volatility-break", "volatility-gmm")) {
            Findings found = identify(data, breaks(method, 1500, 3000));
            assertArrayEquals(IMPACT.toArray(), found.array("impact").toArray(), 0.07);
            assertRelative(Matrix.ofRows(RELATIVE, THIRD).toArray(), found.array("relative_variances"), 0.15);
            // A variance from n dates has the relative variance 2/n.
            assertEquals(
                    Math.sqrt(4.0 / 1500),
                    found.array("relative_variance_standard_errors").value(0)
                            / found.array("relative_variances").value(0),
                    0.005);
        }
        Findings later = identify(data, breaks("volatility-break", 1500, 3000) + ", \"unit_regime\": 3");
        assertColumns(Matrix.of(3, 3, (i, k) -> IMPACT.get(i, k) * Math.sqrt(THIRD[k])), later.array("impact"), 0.12);
    }

    @Test
    void gmmWithTwoRegimesIsTheExactDecomposition() {
        Findings found = identify(Truth.breaks(5, 150, RELATIVE), breaks("volatility-gmm", 150));
        assertRebuildsBothCovariances(found);
        assertEquals(0, found.array("overidentification_test").get("J", "statistic"), 1e-9);
    }

    @Test
    void testsHaveTheirSize() {
        String tests = ", \"starts\": 1";
        int samples = 80;
        double[] means = new double[3];
        for (int seed = 0; seed < samples; seed++) {
            Dataset data = Truth.breaks(100 + seed, 200, RELATIVE, THIRD);
            LabelledArray ratio =
                    identify(data, breaks("volatility-break", 200, 400) + tests).array("constant_impact_test");
            assertEquals(3, ratio.get("LR", "df"));
            means[0] += ratio.get("LR", "statistic") / samples;
            means[1] += identify(data, breaks("volatility-gmm", 200, 400) + tests)
                            .array("overidentification_test")
                            .get("J", "statistic")
                    / samples;
            means[2] += identify(data, breaks("volatility-gmm", 200, 400) + ", \"weighting\": \"gaussian\"" + tests)
                            .array("overidentification_test")
                            .get("J", "statistic")
                    / samples;
        }
        assertArrayEquals(new double[] {3, 3, 3}, means, 3 * Math.sqrt(6.0 / samples));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 10})
    void equalVariancesAreFlaggedWithTheRightSizeUnderNormalAndStudentErrors(int degrees) {
        int rejected = 0;
        for (int seed = 0; seed < 300; seed++) {
            Dataset data = Truth.data(seed, 500, (t, random) -> {
                double common = degrees == 0
                        ? 1
                        : degrees
                                / IntStream.range(0, degrees)
                                        .mapToDouble(i -> Math.pow(random.nextGaussian(), 2))
                                        .sum();
                return Truth.gaussian(random, k -> common * (t < 200 ? 1 : k == 0 ? 12 : 2));
            });
            Findings found = identify(data, breaks("volatility-break", 200));
            boolean rejects = pValue(found, "equal_variance_tests", "shock2 = shock3") < 0.05;
            assertEquals(rejects ? Optional.empty() : Optional.of("shock2 and shock3"), found.find("not_told_apart"));
            rejected += rejects ? 1 : 0;
        }
        assertEquals(15, rejected, 11);
    }

    /** Student shocks, under which the Wald test has no known size. */
    @ParameterizedTest
    @ValueSource(ints = {0, 6})
    void theVerdictForThreeRegimesHasItsSize(int degrees) {
        double[][] variances = {{1, 1, 1}, {12, 2, 2}, {0.3, 4, 4}};
        double[] pValues = IntStream.range(0, 120)
                .mapToDouble(seed -> {
                    Dataset data = Truth.data(
                            seed,
                            360,
                            (t, random) -> IntStream.range(0, 3)
                                    .mapToDouble(k -> Math.sqrt(variances[t / 120][k])
                                            * (degrees == 0 ? random.nextGaussian() : Truth.student(random, degrees)))
                                    .toArray());
                    Findings found = identify(
                            data, breaks("volatility-gmm", 120, 240) + ", \"starts\": 1, \"weighting\": \"gaussian\"");
                    double pValue = pValue(found, "simulated_equal_variance_tests", "shock2 = shock3");
                    assertEquals(pValue < 0.05, found.find("not_told_apart").isEmpty());
                    return pValue;
                })
                .toArray();
        assertEquals(6, Arrays.stream(pValues).filter(pValue -> pValue < 0.05).count(), 5);
        assertEquals(0.5, Arrays.stream(pValues).average().orElseThrow(), 0.08);
    }

    @Test
    void proportionalVariancesInThreeRegimesAreFlagged() {
        Results results = Truth.run(
                Truth.breaks(6, 400, new double[] {9, 2, 2}, new double[] {1, 4, 4}),
                breaks("volatility-break", 400, 800));
        assertEquals("shock2 and shock3", results.findings().words("identification/not_told_apart"));
        assertTrue(Product.warnings(results).contains("shocks-not-identified"));
    }

    @Test
    void rollingVariancesAndMisdatedRegimesStillGiveTheDirections() {
        Dataset data = Truth.data(7, 4000, (t, random) -> Truth.gaussian(random, k -> t / 200 % 5 == k ? 12 : 1));
        Matrix found = matrix(identify(data, "\"volatility-break\", \"rolling\": {\"window\": 40}")
                .array("impact"));
        Matrix directions = Subspaces.unitRows(found.transpose()).transpose();
        assertColumns(
                Subspaces.unitRows(IMPACT.transpose()).transpose(),
                LabelledArray.of(directions, Axis.range("i", 1, 3), Axis.range("k", 1, 3)),
                0.05);
    }

    @Test
    void seasonsAndSeriesGiveRegimes() {
        Dataset data = Truth.data(8, 4000, (t, random) -> Truth.gaussian(random, k -> t % 4 == 3 ? RELATIVE[k] : 1));
        Findings seasonal = identify(data, "\"volatility-break\", \"seasons\": [[1, 2, 3], [4]]");
        assertRebuildsBothCovariances(seasonal);
        assertArrayEquals(IMPACT.toArray(), seasonal.array("impact").toArray(), 0.07);
        Runs.assertSameValues(
                seasonal,
                identify(
                        data.with(Series.of("winter", data.dates(), t -> t % 4 / 3)),
                        "\"volatility-break\", \"regimes\": \"winter\""),
                "impact",
                1e-9);
        assertEquals(
                4,
                identify(data, "\"volatility-break\", \"seasons\": [], \"starts\": 2")
                        .array("regime_dates")
                        .size());
    }

    @Test
    void eventDaysAreExactOnPopulationMoments() {
        // All eight patterns of signs have exactly the identity as covariance.
        Matrix shocks = Matrix.of(64, 3, (t, k) -> ((t >> k & 1) == 0 ? 1 : -1) * (t >= 48 && k == 1 ? 3 : 1));
        Dataset plain =
                Dataset.of(Period.quarter(1000, 1), Simulated.names("y", 3), Algebra.times(shocks, IMPACT.transpose()));
        Findings found = Runs.run(
                        plain.with(Series.of("event", plain.dates(), t -> t / 48)),
                        """
                "model": {"method": "var", "variables": ["y1", "y2", "y3"], "lags": 0, "divisor": "observations"}, "outputs": [],"""
                                + " \"identification\": {\"method\": \"event-days\", \"events\": \"event\", \"weighting\": \"gaussian\"}")
                .findings()
                .group("identification");
        // The shock's variance is (48 + 16·9)/64 = 3 over all dates, and 8 more on event dates.
        assertArrayEquals(
                Algebra.scaled(Math.sqrt(3), Stacks.columns(IMPACT, 1)).toArray(),
                found.array("impact").toArray(),
                1e-7);
        assertEquals(8 / 3.0, found.array("extra_variance").value(0), 1e-7);
        assertEquals(0, found.array("event_tests").get("one shock", "statistic"), 1e-9);
    }

    @Test
    void eventDaysRecoverOneShockAndNoticeASecond() {
        Dataset one = Truth.data(
                9, 3000, (t, random) -> Truth.gaussian(random, k -> t % 10 == 0 && k == 1 ? 7.3 : k == 1 ? 0.3 : 1));
        Dataset two = Truth.data(9, 3000, (t, random) -> Truth.gaussian(random, k -> t % 10 == 0 && k > 0 ? 5 : 1));
        Series events = Series.of("event", one.dates(), t -> t % 10 == 0 ? 1 : 0);
        assertColumns(
                Stacks.columns(IMPACT, 1),
                identify(one.with(events), "\"event-days\", \"events\": \"event\"")
                        .array("impact"),
                0.07);
        assertTrue(Product.warnings(Truth.run(two.with(events), "\"event-days\", \"events\": \"event\""))
                .contains("several-event-shocks"));
    }

    @Test
    void aHiddenChainIsRecovered() {
        Findings found = identify(Truth.switching(10, 3000, 0.97, 0.9), "\"markov-volatility\", \"starts\": 4");
        assertArrayEquals(IMPACT.toArray(), found.array("impact").toArray(), 0.08);
        assertRelative(RELATIVE, found.array("relative_variances"), 0.2);
        assertArrayEquals(
                new double[] {0.97, 0.03, 0.1, 0.9}, found.array("transition").toArray(), 0.03);
        assertEquals(4, found.number("starts_at_best"));
    }

    @Test
    void aMixtureIsRecoveredAndIsAChainWithEqualRows() {
        Dataset data = Truth.switching(11, 6000, 0.7, 0.3);
        Findings mixture = identify(data, "\"normal-mixture\", \"starts\": 3");
        assertArrayEquals(IMPACT.toArray(), mixture.array("impact").toArray(), 0.1);
        assertArrayEquals(new double[] {0.7, 0.3}, mixture.array("weights").toArray(), 0.04);
        double gain = identify(data, "\"markov-volatility\", \"starts\": 3").number("log_likelihood")
                - mixture.number("log_likelihood");
        assertTrue(gain >= 0 && gain < 3.3, "χ²(1)/2 at 1%: " + gain);
        assertTrue(Product.warnings(Truth.run(
                        Truth.breaks(1, 150, new double[] {1, 1, 1}), "\"normal-mixture\", \"coefficients\": \"kept\""))
                .contains("gaussian-residuals"));
    }

    @Test
    void aSmoothTransitionIsRecoveredAndASteepOneIsABreak() {
        Dataset data = Truth.data(
                12,
                8000,
                (t, random) ->
                        Truth.gaussian(random, k -> 1 + (RELATIVE[k] - 1) / (1 + Math.exp(-(t - 4000) / 100.0))));
        Findings found = identify(data, "\"smooth-volatility\", \"starts\": 3");
        assertArrayEquals(IMPACT.toArray(), found.array("impact").toArray(), 0.08);
        assertEquals(Math.log(0.01), found.array("transition").get("log_slope"), 0.4);
        assertEquals(4000, found.array("transition").get("location"), 80);
        Dataset abrupt = Truth.breaks(13, 100, RELATIVE);
        Runs.assertSameValues(
                identify(abrupt, breaks("volatility-break", 100)),
                identify(abrupt, "\"smooth-volatility\", \"log_slope\": 5, \"location\": 99.5"),
                "impact",
                1e-6);
    }

    @Test
    void garchShocksAreRecoveredAndTheirLikelihoodIsTheDirectOne() {
        Results results = Truth.run(Truth.garch(14, 16_000, 2), "\"garch-volatility\", \"rank\": 2, \"starts\": 4");
        Findings found = results.findings().group("identification");
        assertColumns(IMPACT, found.array("impact"), 0.1);
        assertArrayEquals(
                new double[] {0.3, 0.22, 0, 0.6, 0.6, 0}, found.array("garch").toArray(), 0.07);
        Matrix impact = matrix(found.array("impact"));
        Matrix residuals = matrix(results.array("model/residuals"));
        Matrix variances = matrix(found.array("variances"));
        double direct = IntStream.range(0, residuals.columns())
                .mapToDouble(t -> {
                    Cholesky factor = Cholesky.ofResiduals(Algebra.times(
                            Matrix.of(3, 3, (i, k) -> impact.get(i, k) * variances.get(k, t)), impact.transpose()));
                    return -(3 * Math.log(2 * Math.PI)
                                    + factor.logDeterminant()
                                    + Math.pow(
                                            Subspaces.length(factor.whiten(Stacks.columns(residuals, t))
                                                    .toArray()),
                                            2))
                            / 2;
                })
                .sum();
        assertEquals(direct, found.number("log_likelihood"), 1e-7);
    }

    @Test
    void oneGarchShockIsIdentifiedAloneAndTheTestsFindIt() {
        Results results =
                Truth.run(Truth.garch(15, 12_000, 1), "\"garch-volatility\", \"rank\": 1, \"starts\": 4", """
                "outputs": [{"method": "garch-rank-test", "lags": 2, "starts": 4}]""");
        assertArrayEquals(
                IMPACT.column(0), results.array("identification/impact").toArray(), 0.1);
        Findings tests = results.findings().group("outputs/garch-rank-test");
        assertEquals(1, tests.number("rank"));
        assertEquals(
                results.number("model/log_likelihood"),
                tests.array("log_likelihood").get(0),
                1e-7);
        LabelledArray table = tests.array("tests");
        assertArrayEquals(new double[] {2, 72, 72, 2, 18, 18, 2, 2, 2}, Runs.pick(table, "quantity", "df"));
        assertEquals(table.get(2, "Q1", "statistic"), table.get(2, "Q2", "statistic"), 1e-9);
        assertEquals(table.get(1, "Q2", "statistic"), table.get(1, "LM", "statistic"), 1);
        assertTrue(table.get(0, "Q1", "p_value") < 1e-6 && table.get(1, "Q1", "p_value") > 0.01);
    }

    @Test
    void criteriaPickTheTrueModel() {
        String output = """
                "volatility-models", "candidates": {"two": {"method": "markov-volatility", "starts": 3}, "three": {"method": "markov-volatility", "regimes": 3, "starts": 3},""" + " \"garch\": {\"method\": \"garch-volatility\", \"starts\": 3}}";
        Findings switching = Runs.output(Truth.switching(16, 1000, 0.97, 0.9), Truth.MODEL, output);
        assertEquals("two", switching.words("chosen/sic"));
        assertArrayEquals(
                new double[] {12 + 6, 12 + 9 + 3 + 2, 12 + 9 + 6 + 6, 12 + 9 + 6},
                Runs.pick(switching.array("criteria"), "quantity", "parameters"));
        assertEquals(
                1,
                Arrays.stream(switching.array("standardised_residuals/two").toArray())
                        .map(value -> value * value)
                        .average()
                        .orElseThrow(),
                0.1);
        assertEquals(
                "garch",
                Runs.output(Truth.garch(17, 1000, 3), Truth.MODEL, output).words("chosen/sic"));
    }

    @Test
    void triangularRegimeImpactsAreTheCholeskyFactors() {
        Findings found = identify(Truth.breaks(18, 100, RELATIVE), breaks("regime-impact", 100));
        for (int m = 0; m < 2; m++) {
            assertArrayEquals(
                    Cholesky.ofResiduals(Matrix.rowMajor(
                                    3,
                                    3,
                                    matrix(found.array("regime_covariances")).row(m)))
                            .lower()
                            .toArray(),
                    Values.of(found.array("responses_by_regime"))
                            .pick("regime", m + 1)
                            .pick("horizon", 0)
                            .toArray(),
                    1e-6);
        }
    }

    @Test
    void aFullImpactWithAChangingDiagonalIsRecovered() {
        double[] change = {1.5, 0.6, -0.4};
        Matrix later = Algebra.solve(IMPACT, Matrix.of(3, 3, (i, j) -> IMPACT.get(i, j) + (i == j ? change[i] : 0)))
                .orElseThrow();
        Dataset data = Truth.data(
                19,
                20_000,
                (t, random) -> Algebra.times(
                                t < 10_000 ? Matrix.identity(3) : later, Stacks.column(Truth.gaussian(random, k -> 1)))
                        .toArray());
        String full = breaks("regime-impact", 10_000)
                + ", \"impact\": [[null, null, 0], [null, null, null], [null, null, null]]";
        Findings found = identify(data, full + ", \"change\": [[null, 0, 0], [0, null, 0], [0, 0, null]]");
        assertArrayEquals(IMPACT.toArray(), found.array("impact").toArray(), 0.06);
        assertEquals(1, found.array("overidentification_test").get("LR", "df"));
        assertTrue(pValue(found, "overidentification_test", "LR") > 0.01);
        Product.assertRefused(() -> identify(data, full), "rank condition");
    }

    @Test
    void correlatedShocksAreRecoveredAndUncorrelatedOnesGiveTheBreakModel() {
        double[][] variances = {{1, 1, 1}, RELATIVE, THIRD, {2, 0.2, 8}};
        String dates = "\"breaks\": [" + date(8000) + ", " + date(16_000) + ", " + date(24_000)
                + "], \"starts\": 2, \"coefficients\": \"kept\"";
        for (double correlation : new double[] {0.5, 0}) {
            Dataset data = Truth.data(20, 32_000, (t, random) -> {
                double[] white = Truth.gaussian(random, k -> 1);
                white[1] = correlation * white[0] + Math.sqrt(1 - correlation * correlation) * white[1];
                return IntStream.range(0, 3)
                        .mapToDouble(k -> white[k] * Math.sqrt(variances[t / 8000][k]))
                        .toArray();
            });
            Findings found = identify(data, "\"correlated-shocks\", " + dates);
            assertArrayEquals(IMPACT.toArray(), found.array("impact").toArray(), 0.08);
            assertEquals(correlation, found.array("correlation").get("shock1", "shock2"), 0.07);
            assertEquals(true, found.find("identified").orElseThrow());
            double gain = found.number("log_likelihood")
                    - identify(data, "\"volatility-break\", " + dates).number("log_likelihood");
            assertEquals(correlation == 0, gain >= 0 && gain < 5.7, "χ²(3)/2 at 1%: " + gain);
        }
    }

    @Test
    void aVecmKeepsItsRelationsAndGetsItsNewLongRun() {
        Dataset stable = Truth.breaks(21, 150, RELATIVE);
        double[] trend = stable.get("y1").toArray();
        Arrays.parallelPrefix(trend, Double::sum);
        Dataset data = stable.with(Series.of("y1", stable.dates(), t -> trend[t]))
                .with(Series.of(
                        "y2", stable.dates(), t -> trend[t] + stable.get("y2").get(t)));
        Results results =
                Runs.run(data, """
                "model": {"method": "vecm", "variables": ["y1", "y2", "y3"], "lags": 3, "rank": 2, "restricted": "constant"},""" + " \"identification\": {\"method\": " + breaks("volatility-break", 150) + """
                }, "outputs": [{"method": "responses", "horizon": 300}]""");
        assertTrue(Algebra.maxAbs(Algebra.minus(
                        matrix(results.array("model/lag_coefficients")),
                        matrix(results.array("identification/lag_coefficients"))))
                > 0.01);
        assertArrayEquals(
                Runs.pick(results.array("outputs/responses/estimate"), "horizon", 300),
                results.array("identification/long_run").toArray(),
                1e-7);
    }

    @Test
    void badRegimesAreRefused() {
        Dataset data = Truth.breaks(22, 60, RELATIVE);
        Product.assertRefused(() -> identify(data, "\"volatility-break\""), "exactly one of breaks");
        Product.assertRefused(() -> identify(data, breaks("volatility-break", 118)), "regime 2 has 2 dates");
        Product.assertRefused(() -> identify(data, breaks("volatility-break", 80, 40)), "in order");
        Product.assertRefused(() -> identify(data, breaks("correlated-shocks", 60)), "need a third");
        Product.assertRefused(
                () -> identify(data, "\"volatility-break\", \"seasons\": [[1, 2], [2, 4]]"), "exactly once");
        Product.assertRefused(() -> identify(data, """
                "smooth-volatility", "transition": "y1", "delay": 0"""), "at least 1");
        Product.assertRefused(() -> identify(data, """
                "smooth-volatility", "transition": "y1", "delay": 3"""), "has no value for");
        Product.assertRefused(
                () -> Runs.run(data, """
                "model": {"method": "var", "variables": ["y1", "y2", "y3"], "lags": 8}, "identification": {"method": \
                """ + breaks("volatility-break", 110) + "}"), "did not converge", "two-step");
    }
}
