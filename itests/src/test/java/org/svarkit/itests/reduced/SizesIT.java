package org.svarkit.itests.reduced;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/**
 * How often each test rejects a true hypothesis at the 10% level. The share must lie within 3.3 standard errors of
 * that, plus a stated allowance for a finite sample. {@code -Dreplications=2000} makes the check sharper,
 * and {@code -Dsizes.print=true} prints the shares.
 */
class SizesIT {
    private static final int REPLICATIONS = Integer.getInteger("replications", 200);
    private static final double LEVEL = 0.1;
    private static final double FINITE_SAMPLE = 0.02;

    private static void assertSizes(IntFunction<Dataset> data, String model, String outputs) {
        Analysis analysis = Product.analysis(Runs.json(model + "`outputs`: [" + outputs + "]"));
        Map<String, Integer> rejections = new TreeMap<>();
        for (int seed = 0; seed < REPLICATIONS; seed++) {
            Product.run(analysis.with("seed", seed), data.apply(seed))
                    .findings()
                    .arrays()
                    .forEach((path, array) -> {
                        for (int cell = 0;
                                cell < array.size() && path.matches(".*(tests|restriction_test|single_lags)");
                                cell++) {
                            if (array.labels(cell).contains("p_value")) {
                                rejections.merge(
                                        path + array.labels(cell), array.value(cell) <= LEVEL ? 1 : 0, Integer::sum);
                            }
                        }
                    });
        }
        assertFalse(rejections.isEmpty());
        if (Boolean.getBoolean("sizes.print")) {
            rejections.forEach((test, count) ->
                    System.out.printf(Locale.ROOT, "%s: %.1f%%%n", test, 100.0 * count / REPLICATIONS));
        }
        double allowed = FINITE_SAMPLE + 3.3 * Math.sqrt(LEVEL * (1 - LEVEL) / REPLICATIONS);
        rejections.values().removeIf(count -> Math.abs((double) count / REPLICATIONS - LEVEL) <= allowed);
        assertEquals(Map.of(), rejections, "rejections in " + REPLICATIONS);
    }

    private static Dataset walks(int seed) {
        return Simulated.var(seed, 200, Matrix.identity(2), Runs.IMPACT);
    }

    @Test
    void asymptoticTestsOfAModel() {
        assertSizes(
                seed -> Simulated.var(seed, 600, Runs.SLOPES, Matrix.identity(2)),
                Runs.model("var", Runs.PAIR + ", `lags`: 1") + ", ",
                """
                `autocorrelation-test`, {`method`: `arch-test`, `lags`: 1}, {`method`: `normality-test`, `standardisation`: `square-root`},
                {`method`: `causality-test`, `cause`: [`y2`]}, {`method`: `coefficient-test`, `restrictions`: [`coefficient(y2, y1, 1) = 0.2`]},
                {`method`: `break-test`, `breaks`: [`2050Q1`], `draws`: 0}, {`method`: `periodic-var`, `horizon`: 0, `draws`: 0}, `diagnostics`""");
    }

    @Test
    void bootstrapTestsInAShortSample() {
        assertSizes(seed -> Runs.pair(seed, 40), Runs.model("var", Runs.PAIR + ", `lags`: 1") + ", ", """
                {`method`: `normality-test`, `draws`: 19}, {`method`: `arch-test`, `lags`: 1, `draws`: 19},
                {`method`: `break-test`, `trim`: 0.4, `draws`: 19}""");
    }

    @Test
    void testsOfARestrictedModel() {
        assertSizes(
                seed -> Runs.pair(seed, 300),
                Runs.model("subset-var", Runs.PAIR + ", `lags`: 1, `exogenous_blocks`: [[`y1`]]") + ", ",
                "`autocorrelation-test`");
    }

    @Test
    void grangerCausalityWithAnExtraLagUnderUnitRoots() {
        assertSizes(
                seed -> Simulated.var(seed, 200, Matrix.identity(2), Matrix.identity(2)),
                Runs.model("var", Runs.PAIR + ", `lags`: 1, `extra_lags`: 1") + ", ",
                "{`method`: `causality-test`, `cause`: [`y2`]}");
    }

    @Test
    void testsOfSeries() {
        assertSizes(
                SizesIT::walks,
                "",
                "{`method`: `unit-root-test`, `series`: [`y1`], `tests`: [`adf`, `pp`, `df-gls`], `lags`: 1, `draws`: 100}");
        assertSizes(seed -> Simulated.random(seed, 1, 600), "", """
                {`method`: `unit-root-test`, `series`: [`x1`], `tests`: [`kpss`], `draws`: 100}, {`method`: `seasonality-test`, `series`: [`y1`]},
                {`method`: `predictability-test`, `shock`: `x1`, `predictors`: [`y1`], `lags`: 2},
                {`method`: `distributed-lag`, `series`: `y1`, `shock`: `x1`, `lags`: 1, `own_lags`: 2}""");
    }

    @ParameterizedTest
    @ValueSource(strings = {"level", "slope", "both"})
    void zivotAndrews(String shift) {
        assertSizes(
                seed -> Simulated.var(seed, 60, Matrix.identity(1), Matrix.identity(1)),
                "",
                "{`method`: `unit-root-test`, `name`: `" + shift
                        + "`, `series`: [`y1`], `tests`: [`zivot-andrews`], `lags`: 1, `draws`: 199, `shift`: `" + shift
                        + "`}");
    }

    @Test
    void residualTestsWhenAFifthOfTheDatesIsExcluded() {
        assertSizes(
                seed -> Runs.pair(seed, 250),
                Runs.model("var", Runs.PAIR + ", `lags`: 1, `exclude`: [[`1970Q1`, `1982Q2`]]") + ", ",
                "`diagnostics`");
    }

    @Test
    void testsOfLags() {
        assertSizes(
                seed -> Simulated.var(seed, 300, Matrix.zeros(2, 2), Runs.IMPACT),
                Runs.model("var", Runs.PAIR + ", `lags`: 2") + ", ",
                "`lag-exclusion-test`");
        for (String rule : List.of("lr", "sims-lr", "wald")) {
            assertSizes(
                    seed -> Runs.pair(seed, 300),
                    Runs.model("var", Runs.PAIR + ", `lags`: {`criterion`: `" + rule + "`, `min`: 1, `max`: 2}") + ", ",
                    "");
        }
    }
}
