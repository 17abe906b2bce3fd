package org.svarkit.vecm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.StructuralCases.RECURSIVE;
import static org.svarkit.fixtures.StructuralCases.RESPONSES;
import static org.svarkit.fixtures.StructuralCases.assertClose;
import static org.svarkit.fixtures.StructuralCases.cointegrated;
import static org.svarkit.fixtures.StructuralCases.expectTest;
import static org.svarkit.fixtures.StructuralCases.matrix;
import static org.svarkit.fixtures.StructuralCases.product;
import static org.svarkit.fixtures.StructuralCases.share;
import static org.svarkit.fixtures.StructuralCases.values;
import static org.svarkit.fixtures.StructuralCases.var;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.StructuralCases;
import org.svarkit.fixtures.Values;

/** The VECM's estimators against gretl, statsmodels and print. */
class VecmTest {
    /** A case's VECM in one of Johansen's five cases. */
    static Analysis vecm(ReferenceCase reference, int johansen, int lags, int rank) {
        List<String> terms = new ArrayList<>(
                johansen == 1 ? List.of() : johansen == 5 ? List.of("constant", "trend") : List.of("constant"));
        JsonElement seasons = reference.at("model").getAsJsonObject().get("seasonal_dummies");
        if (seasons != null && !seasons.getAsString().equals("none")) {
            terms.add("seasonal");
        }
        Analysis analysis = reference
                .analysis("{\"model\": {\"method\": \"vecm\"}}")
                .with("model.lags", lags)
                .with("model.rank", rank)
                .with("model.deterministic", terms)
                .outputs();
        return johansen % 2 == 0 ? analysis.with("model.restricted", johansen == 2 ? "constant" : "trend") : analysis;
    }

    static Analysis peer(ReferenceCase reference) {
        return vecm(
                reference,
                reference.at("model/johansen_case").getAsInt(),
                reference.at("model/lags").getAsInt(),
                reference.at("model/rank").getAsInt());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"denmark", "finland-case1", "finland-case2", "finland-case3", "finland-case4", "finland-case5"})
    void matchesGretlInEveryCase(String name) {
        var reference = new ReferenceCase("peers/vecm-" + name);
        Results results = Product.run(
                peer(reference).identification(RECURSIVE).outputs(Step.of("responses"), Step.of("forecast")));
        JsonObject expected = reference.at("expected").getAsJsonObject();

        Map.of(
                        "beta",
                        "beta",
                        "alpha",
                        "alpha",
                        "gamma",
                        "gamma",
                        "levels_coefficients",
                        "lag_coefficients",
                        "sigma_ml",
                        "covariance",
                        "alpha_se",
                        "alpha_standard_errors",
                        "gamma_se",
                        "gamma_standard_errors")
                .forEach((key, ours) -> {
                    if (expected.has(key)) {
                        reference.expect(key, values(results, "model/" + ours));
                    }
                });
        Stream.of("constant", "trend")
                .filter(expected::has)
                .forEach(term -> reference.expect(
                        term, values(results, "model/other_coefficients").pick("term", term)));
        reference.expect("log_likelihood", Values.of(results.number("model/log_likelihood")));
        reference.expect(
                "orthogonal",
                values(results, RESPONSES).pick("horizon", 0, 1, 4, 12).order("horizon", "variable", "shock"));
        reference.expect(
                "forecast", values(results, "outputs/forecast/estimate").order("date", "variable"));
        // gretl's standard errors carry a correction for degrees of freedom, which the case states.
        Matcher divisor =
                Pattern.compile("\\(T/(\\d+)\\)").matcher(reference.at("notes").toString());
        assertTrue(divisor.find());
        reference.expect(
                "beta_se",
                values(results, "model/beta_standard_errors")
                        .times(Math.sqrt(results.number("model/observations") / Integer.parseInt(divisor.group(1)))));
    }

    private static void expectShortRun(ReferenceCase reference, Results results) {
        IntStream.rangeClosed(1, 3)
                .forEach(lag -> reference.expect(
                        "Gamma" + lag, values(results, "model/gamma").pick("lag", lag)));
        reference.expect("Sigma_u", values(results, "model/covariance"));
        if (reference.at("expected").getAsJsonObject().has("nu")) {
            reference.expect("nu", values(results, "model/other_coefficients"));
        }
    }

    @ParameterizedTest
    @CsvSource({"restricted, 2", "unrestricted, 3"})
    void reproducesTheBooksJohansenEstimates(String intercept, int johansen) {
        var reference = new ReferenceCase("published/kl-03-johansen-" + intercept + "-intercept");
        Results results = Product.run(vecm(reference, johansen, 4, 2));
        Matrix raw = matrix(results, "model/eigenvectors");
        Matrix printed = reference.matrix("expected/beta_t");

        expectShortRun(reference, results);
        reference.expect(
                "beta_t",
                Values.of(Matrix.of(
                                2, raw.rows(), (j, i) -> raw.get(i, j) * Math.signum(raw.get(0, j) * printed.get(j, 0)))
                        .toArray()));
        for (Results fit : List.of(
                results, Product.run(vecm(reference, johansen, 4, 2).with("model.normalise", List.of("dp", "dgnp"))))) {
            assertArrayEquals(
                    reference.numbers("recomputed/Pi"),
                    product(
                                    matrix(fit, "model/alpha"),
                                    matrix(fit, "model/beta").transpose())
                            .toArray(),
                    1e-8);
        }
    }

    @Test
    void reproducesTheBooksKnownBetaAndFeasibleGls() {
        var known = new ReferenceCase("published/kl-03-known-beta");
        var gls = new ReferenceCase("published/kl-03-feasible-gls");
        Analysis analysis = vecm(known, 3, 4, 2);
        Results given = Product.run(
                analysis.with("model.beta", known.matrix("model/beta_t").transpose()));
        Results estimated = Product.run(analysis.with("model.estimation", "gls"));

        Map.of(known, given, gls, estimated).forEach((reference, results) -> {
            expectShortRun(reference, results);
            reference.expect("alpha", values(results, "model/alpha"));
        });
        gls.expect("beta_t", values(estimated, "model/beta").order("relation", "term"));
        LabelledArray test = given.array("model/restrictions_test");
        assertEquals(2, test.get("likelihood ratio", "df"));
        assertEquals(
                2 * (Product.run(analysis).number("model/log_likelihood") - given.number("model/log_likelihood")),
                test.get("likelihood ratio", "statistic"),
                1e-8);
    }

    @Test
    void restrictedModelsMatchGretl() {
        var reference = new ReferenceCase("peers/vecm-restrictions-denmark");
        String income = "beta(LRM, 1) + beta(LRY, 1) = 0";
        String spread = "beta(IBO, 1) = -beta(IDE, 1)";
        List<String> exogenous = List.of("alpha(LRY, 1) = 0", "alpha(IBO, 1) = 0", "alpha(IDE, 1) = 0");
        Map.of(
                        "unit_income_elasticity", List.of(income),
                        "and_interest_spread", List.of(income, spread),
                        "weak_exogeneity", exogenous,
                        "all_together",
                                Stream.concat(Stream.of(income, spread), exogenous.stream())
                                        .toList())
                .forEach((name, lines) -> {
                    Results results = Product.run(peer(reference).with("model.restrictions", lines));

                    expectTest(reference, name + "/", results, "model/restrictions_test");
                    double relative = reference
                            .numbers("tolerance/"
                                    + (lines.size() > 2 ? "alpha_beta_relative_when_alpha_restricted" : "relative"))[0];
                    for (String part : List.of("beta", "alpha")) {
                        double[] expected = reference.numbers("expected/" + name + "/" + part);
                        reference.expect(
                                name + "/" + part,
                                values(results, "model/" + part),
                                cell -> 1e-8 + relative * Math.abs(expected[cell]));
                    }
                });

        var finland = new ReferenceCase("peers/vecm-restrictions-finland");
        Results results = Product.run(peer(finland)
                .with(
                        "model.restrictions",
                        IntStream.rangeClosed(1, 3)
                                .mapToObj(j -> "beta(lrm1, %d) + beta(lny, %d) = 0".formatted(j, j))
                                .toList()));
        expectTest(finland, "", results, "model/restrictions_test");
        finland.expect(
                "alpha_beta",
                Values.of(product(
                                matrix(results, "model/alpha"),
                                matrix(results, "model/beta").transpose())
                        .toArray()));
        assertTrue(Product.warnings(results).contains("beta-not-identified"));
    }

    @Test
    void aNormalisationAloneGivesJohansensEstimates() {
        Dataset data = cointegrated(1, 200);
        Results free = Product.run(StructuralCases.vecm(3, 2, 2), data);
        for (String estimator : List.of("ml", "two-step")) {
            Results stated = Product.run(
                    StructuralCases.vecm(3, 2, 2)
                            .with("model.estimation", estimator)
                            .with("model.beta", Matrix.ofRows(new double[] {1, 0}, new double[] {0, 1}, new double[] {
                                Double.NaN, Double.NaN
                            })),
                    data);

            Stream.of("beta", "alpha", "beta_standard_errors")
                    .forEach(part -> assertClose(free, stated, "model/" + part, 1e-8));
            assertTrue(stated.findings().find("model/restrictions_test").isEmpty());
        }
    }

    @Test
    void oneZeroInGammaGivesTheClosedFormOfGls() {
        Dataset data = cointegrated(2, 150);
        Analysis analysis = StructuralCases.vecm(3, 3, 2).with("model.estimation", "two-step");
        Results free = Product.run(analysis, data);
        Results subset = Product.run(analysis.with("model.restrictions", List.of("gamma(y2, y3, 1) = 0")), data);
        Matrix covariance = matrix(free, "model/covariance");
        double dropped = free.array("model/gamma").get(1, "y2", "y3");

        // With the same regressors everywhere, each equation's coefficient moves by its residual's regression on y2's.
        for (int i = 0; i < 3; i++) {
            assertEquals(
                    free.array("model/gamma").get(1, "y" + (i + 1), "y3")
                            - covariance.get(i, 1) / covariance.get(1, 1) * dropped,
                    subset.array("model/gamma").get(1, "y" + (i + 1), "y3"),
                    1e-10);
        }
        assertEquals(0, subset.array("model/gamma_standard_errors").get(1, "y2", "y3"));
        Results joint = Product.run(subset.analysis().with("model.estimation", "ml"), data);
        assertTrue(joint.number("model/log_likelihood") >= subset.number("model/log_likelihood"));
        assertEquals(1, joint.array("model/restrictions_test").get("likelihood ratio", "df"));
    }

    @Test
    void fullRankIsTheVarInLevelsAndRankZeroTheVarInDifferences() {
        Dataset data = cointegrated(3, 120);
        Analysis differences = var(3, 2)
                .with("data.series", Map.of("d1", "diff(y1)", "d2", "diff(y2)", "d3", "diff(y3)"))
                .with("model.variables", List.of("d1", "d2", "d3"));

        assertClose(
                Product.run(var(3, 3), data),
                Product.run(StructuralCases.vecm(3, 3, 3), data),
                "model/lag_coefficients",
                1e-9);
        assertArrayEquals(
                Product.run(differences, data).array("model/lag_coefficients").toArray(),
                Product.run(StructuralCases.vecm(3, 3, 0), data)
                        .array("model/gamma")
                        .toArray(),
                1e-10);
        for (int rank = 0; rank <= 3; rank++) {
            double[] moduli = Product.run(StructuralCases.vecm(3, 3, rank), data)
                    .array("model/root_moduli")
                    .toArray();
            assertEquals(
                    3 - rank,
                    Arrays.stream(moduli)
                            .filter(modulus -> Math.abs(modulus - 1) < 1e-7)
                            .count());
        }
    }

    @Test
    void tTestsOnBetaHaveTheirSize() {
        double rejected = share(300, seed -> {
            Results results = Product.run(StructuralCases.vecm(3, 1, 2), cointegrated(seed, 400));
            return Math.abs(results.array("model/beta").get("y3", 1) + 1)
                    > 1.645 * results.array("model/beta_standard_errors").get("y3", 1);
        });

        assertEquals(0.1, rejected, 0.055);
    }

    @Test
    void theEngleGrangerErrorShrinksAtRateT() {
        Matrix slopes = Matrix.ofRows(new double[] {0.5, 1}, new double[] {0, 1});
        Analysis analysis = StructuralCases.vecm(2, 1, 1)
                .with("model.estimation", "engle-granger")
                .with("model.restricted", "constant");
        IntToDoubleFunction error = dates -> IntStream.range(0, 60)
                .mapToDouble(seed -> Math.abs(2
                        + Product.run(analysis, Simulated.var(seed, dates, slopes, Matrix.identity(2)))
                                .array("model/beta")
                                .get("y2", 1)))
                .average()
                .orElseThrow();

        assertEquals(1, Math.log(error.applyAsDouble(200) / error.applyAsDouble(2000)) / Math.log(10), 0.2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"aic", "sims-lr", "lm", "mspe"})
    void choosesLagsAsTheVarInLevelsDoes(String criterion) {
        var reference = new ReferenceCase("published/kl-03-rank-tests");
        Analysis analysis = vecm(reference, 3, 1, 2).with("model.lags", Map.of("criterion", criterion, "max", 8));
        Results levels = Product.run(reference.analysis(
                "{\"model\": {\"method\": \"var\", \"lags\": {\"criterion\": \"%s\", \"min\": 1, \"max\": 8}}}"
                        .formatted(criterion)));

        assertEquals(levels.number("model/lags"), Product.run(analysis).number("model/lags"));
    }

    @Test
    void theStationaryFormWithoutItsLastDifferencesIsTheVecm() {
        Dataset data = cointegrated(5, 150);
        Matrix beta = Matrix.ofRows(new double[] {1, 0}, new double[] {0, 1}, new double[] {-1, -1});
        Analysis vecm = StructuralCases.vecm(3, 3, 2)
                .with("model.beta", beta)
                .identification(Step.of("long-run").with("keep", List.of("y1")))
                .outputs(Step.of("responses"));
        Analysis stationary = vecm.without("model.rank").with("model.method", "stationary-form");
        Analysis direct = var(3, 3)
                .with("data.series", Map.of("d", "diff(y1)", "a", "y1 - y3", "b", "y2 - y3"))
                .with("model.variables", List.of("d", "a", "b"));

        assertClose(
                Product.run(vecm, data),
                Product.run(stationary.with("model.last_differences", false), data),
                RESPONSES,
                1e-9);
        assertArrayEquals(
                Product.run(direct, data).array("model/lag_coefficients").toArray(),
                Product.run(stationary, data)
                        .array("model/stationary_lag_coefficients")
                        .toArray(),
                1e-9);
    }

    @Test
    void fractionalOrdersOfOneGiveJohansenAndOthersAreRecovered() {
        var reference = new ReferenceCase("peers/vecm-finland-case2");
        Step fractional = Step.of("fractional-cointegration");
        Results fixed = Product.run(peer(reference)
                .outputs(fractional
                        .with("variables", reference.value("model/variables"))
                        .with("rank", 2)
                        .with("lags", 3)
                        .with("d", 1)
                        .with("b", 1)));
        Stream.of("beta", "alpha", "gamma")
                .forEach(part -> reference.expect(part, values(fixed, "outputs/fractional-cointegration/" + part)));
        reference.expect("log_likelihood", Values.of(fixed.number("outputs/fractional-cointegration/log_likelihood")));

        // y2 is I(0.8) and y1 − 2 y2 is I(0.2), which is the model with d = 0.8 and b = 0.6.
        Dataset noise = Simulated.var(1, 1200, Matrix.zeros(2, 2), Matrix.identity(2));
        Series trend = integrated(noise.get("y2"), 0.8);
        Series gap = integrated(noise.get("y1"), 0.2);
        Results free = Product.run(
                Analysis.EMPTY.outputs(fractional
                        .with("variables", List.of("y1", "y2"))
                        .with("rank", 1)
                        .with("constant", false)),
                noise.with(trend).with(Series.of("y1", noise.dates(), t -> 2 * trend.get(t) + gap.get(t))));
        assertEquals(0.8, free.number("outputs/fractional-cointegration/d"), 0.06);
        assertEquals(0.6, free.number("outputs/fractional-cointegration/b"), 0.1);
        assertEquals(-2, free.array("outputs/fractional-cointegration/beta").get("y2", 1), 0.05);
    }

    private static Series integrated(Series noise, double order) {
        return Series.of(noise.name(), noise.dates(), t -> {
            double sum = 0;
            double weight = 1;
            for (int lag = 0; lag <= t; weight *= (lag + order) / (lag + 1), lag++) {
                sum += weight * noise.get(t - lag);
            }
            return sum;
        });
    }

    @Test
    void refusesBadSpecifications() {
        Dataset data = cointegrated(1, 80);
        BiConsumer<Analysis, String> refused =
                (analysis, phrase) -> Product.assertRefused(() -> Product.run(analysis, data), phrase);
        Analysis analysis = StructuralCases.vecm(3, 2, 1);

        refused.accept(StructuralCases.vecm(3, 2, 4), "at most 3 relations");
        refused.accept(analysis.with("model.restrictions", List.of("beta(y4, 1) = 0")), "Did you mean");
        refused.accept(analysis.with("model.restrictions", List.of("beta(y1, 1) = alpha(y1, 1)")), "exactly one");
        refused.accept(
                analysis.with("model.restrictions", List.of("beta(y1, 1) = 1", "2 * beta(y1, 1) = 1")), "contradict");
        refused.accept(analysis.with("model.beta", Matrix.zeros(3, 1)), "one is zero");
        refused.accept(var(3, 1).outputs(Step.of("common-trends")), "vecm");
    }

    /** The expected relation is the leading eigenvector of the model conditional on ΔU (Johansen 1995, chapter 8), from NumPy. */
    @Test
    void weakExogeneityFindsAMaximumBeyondAZeroOfThePivot() {
        Results results = Product.run(Product.analysis("""
{"model": {"method": "vecm", "variables": ["e", "prod", "rw", "U"], "lags": 2, "rank": 1, "restrictions": ["alpha(U, 1) = 0"]}}"""), Product.sharedData("r-canada.csv"));

        assertArrayEquals(
                new double[] {1, 0.01955453, -1.44825139, -7.32074452},
                results.array("model/beta").toArray(),
                1e-6);
    }

    @Test
    void relationsHeldAtTheirEstimateGiveTheBandsOfKnownOnes() {
        Dataset data = Product.sharedData("r-canada.csv");
        Analysis free = Product.analysis("""
{"model": {"method": "vecm", "variables": ["prod", "e", "U", "rw"], "lags": 2, "rank": 1}, "identification": "recursive",
 "inference": {"method": "residual-bootstrap", "draws": 100}, "outputs": [{"method": "responses", "horizon": 12}]}""");
        Results held = Product.run(free.with("model.reestimate_beta", false), data);
        List<List<Double>> beta = Arrays.stream(held.array("model/beta").toArray())
                .mapToObj(List::of)
                .toList();
        Band band = held.array(Bayes.RESPONSES).bands().get(0);
        Band known = Product.run(free.with("model.beta", beta), data)
                .array(Bayes.RESPONSES)
                .bands()
                .get(0);
        Band estimated = Product.run(free, data).array(Bayes.RESPONSES).bands().get(0);
        int[] cells = IntStream.range(0, held.array(Bayes.RESPONSES).size()).toArray();
        Arrays.stream(cells).forEach(cell -> assertEquals(known.upper(cell), band.upper(cell), 1e-7));
        assertTrue(Arrays.stream(cells).anyMatch(cell -> Math.abs(estimated.upper(cell) - band.upper(cell)) > 0.05));
    }
}
