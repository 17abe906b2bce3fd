package org.svarkit.factors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Runs.fit;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.output;
import static org.svarkit.fixtures.Runs.run;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;

/** Principal components, static and dynamic, and the number of factors. */
class ComponentsTest {
    private static final String PANEL = "\"series\": [\"x*\"]";
    private static final Dataset DATA = FactorData.of(30, false, 0.7).sample(1, 150);

    private static Findings factors(Dataset data, String options) {
        return output(data, "", "\"static-factors\", " + PANEL + ", \"factors\": 2" + options);
    }

    private static Matrix matrix(LabelledArray array) {
        return Matrix.rowMajor(array.axes().get(0).size(), array.axes().get(1).size(), array.toArray());
    }

    @Test
    void matchesTheComponentsAndCriteriaOfDfms() {
        var reference = new ReferenceCase("peers/factors-pca-bai-ng");
        var results = reference.run(Product.analysis("""
                {"outputs": [{"method": "static-factors", "factors": 3}, {"method": "factor-number", "max": 15}]}""").with("data.file", Places.shared("data/r-fredqd-panel.csv")));
        reference.expect(
                "factors", results.values("outputs/static-factors/factors").order("date", "factor"));
        reference.expect("loadings", results.values("outputs/static-factors/loadings"));
        reference.expect("eigenvalues", results.values("outputs/factor-number/eigenvalues"));
        reference.expect("variance_share", results.values("outputs/factor-number/variance_share"));
        reference.expect("criteria", results.values("outputs/factor-number/factor_criteria"));
        assertArrayEquals(
                Stream.of("IC1", "IC2", "IC3")
                        .mapToDouble(
                                key -> reference.at("expected/selected/" + key).getAsDouble())
                        .toArray(),
                results.values("outputs/factor-number/factors_chosen")
                        .pick("criterion", "icp1", "icp2", "icp3")
                        .toArray());
    }

    /** The panels include one with more series than dates, and one without noise. */
    @ParameterizedTest
    @CsvSource({"3, 40, 1", "25, 60, 3", "90, 30, 1", "60, 100, 0"})
    void theCommonPartIsTheTruncatedSingularValueDecomposition(int series, int dates, double noise) {
        Dataset data = FactorData.of(series, false, noise).sample(series, dates);
        Matrix values =
                Matrix.of(dates, series, (t, i) -> data.get("x" + (i + 1)).get(t));
        Matrix centred = Algebra.centred(values);
        Matrix leading = Subspaces.of(centred).vectors().block(0, 0, series, 2);
        Matrix expected = Algebra.plus(
                Algebra.minus(values, centred), Algebra.times(Algebra.times(centred, leading), leading.transpose()));
        assertArrayEquals(
                expected.transpose().toArray(),
                factors(data, ", \"scaling\": \"centre\"").array("common").toArray(),
                1e-8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"principal-components", "gls", "ml"})
    void theFourNormalisationsHoldAndShareOneCommonPart(String estimation) {
        Function<String, Findings> under = rule -> factors(
                DATA,
                ", \"estimation\": \"" + estimation + "\", \"named\": [\"x5\", \"x3\"], \"normalisation\": \"" + rule
                        + "\"");
        Findings first = under.apply("orthonormal-loadings");
        Matrix loadings = matrix(first.array("loadings"));
        assertArrayEquals(
                Matrix.identity(2).toArray(),
                Algebra.crossProduct(loadings, loadings).toArray(),
                1e-10);
        assertEquals(0, first.array("factor_covariance").value(1), 1e-10);
        assertTrue(first.array("factor_covariance").value(0)
                > first.array("factor_covariance").value(3));
        for (String rule : List.of("unit-factors", "triangular", "named")) {
            Findings other = under.apply(rule);
            Matrix own = matrix(other.array("loadings"));
            assertArrayEquals(
                    Algebra.times(loadings, matrix(first.array("factors"))).toArray(),
                    Algebra.times(own, matrix(other.array("factors"))).toArray(),
                    1e-9);
            if (rule.equals("named")) {
                assertArrayEquals(
                        Matrix.identity(2).toArray(),
                        own.selectRows(new int[] {4, 2}).toArray(),
                        1e-10);
            } else {
                assertArrayEquals(
                        Matrix.identity(2).toArray(),
                        other.array("factor_covariance").toArray(),
                        1e-10);
                assertEquals(
                        0,
                        rule.equals("triangular")
                                ? own.get(4, 1)
                                : Algebra.crossProduct(own, own).get(0, 1),
                        1e-10);
            }
        }
    }

    /** Expected: factanal of R. */
    @Test
    void maximumLikelihoodMatchesFactanalAndFitsTheVariances() {
        Findings found = output(
                Product.sharedData("r-fredqd-panel.csv"),
                "",
                """
                "static-factors", "factors": 2, "estimation": "ml", "normalisation": "unit-factors","""
                        + " \"series\": [\"GDPC1\", \"PCECC96\", \"INDPRO\", \"PAYEMS\", \"UNRATE\", \"PPIACO\", \"FEDFUNDS\", \"GS10\"]");
        double[] own = found.array("idiosyncratic_variances").toArray();
        assertArrayEquals(
                new double[] {0.30748, 0.56008, 0.20173, 0.25609, 0.26534, 0.96979, 0.35226, 0.59794}, own, 1e-4);
        Matrix loadings = matrix(found.array("loadings"));
        IntStream.range(0, 8)
                .forEach(i -> assertEquals(1, own[i] + Subspaces.dot(loadings.row(i), loadings.row(i)), 1e-6));
    }

    @Test
    void glsAgreesWithComponentsUnderEqualNoiseAndBeatsThemUnderUnequal() {
        Dataset equal = FactorData.of(60, false, 0.5).sample(2, 2000);
        BiFunction<Dataset, String, double[]> common = (data, estimation) -> Runs.pick(
                factors(data, ", \"scaling\": \"centre\", \"estimation\": \"" + estimation + "\"")
                        .array("common"),
                "series",
                "x1");
        assertTrue(FactorData.correlation(common.apply(equal, "gls"), common.apply(equal, "principal-components"))
                > 0.9999);
        Random random = new Random(1);
        Dataset unequal = equal;
        for (int i = 20; i <= 60; i++) {
            Series quiet = equal.get("x" + i);
            unequal =
                    unequal.with(Series.of(quiet.name(), equal.dates(), t -> quiet.get(t) + 3 * random.nextGaussian()));
        }
        double[] truth = equal.get("y1").toArray();
        assertTrue(1 - FactorData.correlation(common.apply(unequal, "gls"), truth)
                < 0.3 * (1 - FactorData.correlation(common.apply(unequal, "principal-components"), truth)));
    }

    @Test
    void gapsAndOutliersTakeTheirCommonPartsAndShortSeriesAreLeftOut() {
        Dataset clean = FactorData.of(20, false, 0).sample(1, 100);
        Dataset data = FactorData.blanked(FactorData.blanked(clean, "x3", t -> t > 95 || t == 7), "x4", t -> t < 60)
                .with(Series.of(
                        "x5",
                        clean.dates(),
                        t -> t == 50 ? 1e3 : clean.get("x5").get(t)));
        Results results = run(
                data,
                "\"outputs\": [{\"method\": \"static-factors\", " + PANEL + ", \"factors\": 2, \"outliers\": 10}]");
        for (String name : List.of("x3", "x5")) {
            assertArrayEquals(
                    clean.get(name).toArray(),
                    Runs.pick(results.array("outputs/static-factors/common"), "series", name),
                    1e-3);
        }
        assertEquals(List.of("series-left-out"), Product.warnings(results));
        assertEquals(1, results.number("outputs/static-factors/panel/outliers"));
        assertTrue(Product.warnings(run(data, """
                "outputs": [{"method": "static-factors", "factors": 2}]""")).contains("panel-outliers"));
    }

    /** Two dynamic factors with one lag in the loadings are four static ones. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void countsStaticAndDynamicFactors(int seed) {
        FactorData truth = new FactorData(
                FactorData.SLOPES,
                Matrix.identity(2),
                FactorData.of(80, true, 1).loadings(),
                1,
                0);
        Findings found = output(truth.sample(seed, 400), "", "\"factor-number\", " + PANEL + ", \"hallin_liska\": {}");
        assertArrayEquals(
                new double[] {4, 2, 2, 1, 2},
                Stream.of(
                                "static_factors",
                                "dynamic_factors",
                                "dynamic_factors_by_d2",
                                "loading_lags",
                                "hallin_liska/dynamic_factors")
                        .mapToDouble(found::number)
                        .toArray());
        IntStream.rangeClosed(1, 4)
                .forEach(r -> assertTrue(found.array("distances").get(r, "D1")
                        <= found.array("distances").get(r, "D2")));
    }

    @Test
    void withoutNoiseNothingIsLeftAtTheTrueRank() {
        FactorData truth = FactorData.of(12, true, 0);
        LabelledArray distances = output(truth.sample(1, 200), "", "\"factor-number\", " + PANEL + ", \"factors\": 4")
                .array("distances");
        assertEquals(0, distances.get(2, "D2"), 1e-10);
        assertTrue(distances.get(1, "D1") > 0.1);
    }

    @Test
    void dynamicComponentsWithoutAWindowAreStaticAndAllOfThemHoldTheWholeVariance() {
        Findings dynamic = output(
                DATA,
                "",
                "\"dynamic-components\", " + PANEL + ", \"factors\": 2, \"width\": 0, \"leads\": 0, \"lags\": 0");
        Runs.assertSameValues(factors(DATA, ""), dynamic, "factors", 1e-8);
        Runs.assertSameValues(factors(DATA, ""), dynamic, "common", 1e-8);
        assertEquals(
                1,
                Arrays.stream(output(DATA, "", """
                "dynamic-components", "series": ["x?"], "factors": 9, "width": 5""").array("variance_share").toArray())
                        .sum(),
                1e-10);
    }

    /** A filter that ran backwards would put the late series two periods further back, where no regression on one lag could find it. */
    @Test
    void oneDynamicComponentAlignsSeriesThatLagOneAnother() {
        Random random = new Random(1);
        double[] factor = random.doubles(603)
                .map(uniform -> (uniform - 0.5) * Math.sqrt(12))
                .toArray();
        Dataset data = Dataset.of(
                Period.month(1950, 1),
                Simulated.names("x", 45),
                Matrix.of(600, 45, (t, i) -> factor[t + 2 - i % 3] + 0.5 * random.nextGaussian()));
        Findings found = output(data, "", "\"dynamic-components\", \"factors\": 1, \"width\": 12");
        assertTrue(FactorData.correlation(
                        Arrays.copyOfRange(factor, 1, 601),
                        found.array("factors").toArray())
                > 0.98);
        assertTrue(FactorData.correlation(Arrays.copyOf(factor, 600), Runs.pick(found.array("common"), "series", "x3"))
                > 0.98);
    }

    @Test
    void factorsServeAsExogenousSeriesAndInLevelsInAVecm() {
        Results results = run(
                DATA,
                "\"data\": {\"series\": {\"f\": \"factor(1, 'x*')\", \"g\": \"factor(2, 'x*, f')\"}}, "
                        + model("var", """
                "variables": ["y1"], "lags": 1, "exogenous": ["f", "g"]""") + ", \"outputs\": []");
        Matrix components = matrix(factors(DATA, "").array("factors"));
        Dataset given = DATA.with(new Series("f", DATA.dates(), components.row(0)))
                .with(new Series("g", DATA.dates(), components.row(1)));
        Runs.assertSameValues(fit(given, "var", """
                "variables": ["y1"], "lags": 1, "exogenous": ["f", "g"]"""), results.findings().group("model"), "other_coefficients", 1e-9);

        Random random = new Random(2);
        Dataset trending = new FactorData(
                        Matrix.identity(1),
                        Matrix.identity(1),
                        Matrix.of(40, 2, (i, k) -> k == 0 ? 1 + random.nextDouble() : 0),
                        1,
                        0.5)
                .sample(1, 400);
        Dataset with = Runs.with(trending, "f", "factor(1, 'x*', except = 'x1', scaling = changes)");
        assertTrue(
                FactorData.correlation(with.get("f").toArray(), with.get("y1").toArray()) > 0.999);
        // The relation is x1's own part, an AR(1) with the slope 0.5.
        assertEquals(-0.5, fit(with, "vecm", """
                "variables": ["x1", "f"], "lags": 1, "rank": 1""").array("alpha").value(0), 0.2);
    }

    @Test
    void refusesInTheUsersTerms() {
        Product.assertRefused(() -> factors(DATA, ", \"except\": [\"z*\"]"), "except", "no series 'z*'");
        Product.assertRefused(() -> output(DATA, "", """
                "static-factors", "series": ["x1"], "factors": 2"""), "no room for 2 factors");
        Product.assertRefused(() -> output(DATA, "", """
                "factor-number", "series": ["x?"], "max": 9"""), "Lower 'max'");
    }
}
