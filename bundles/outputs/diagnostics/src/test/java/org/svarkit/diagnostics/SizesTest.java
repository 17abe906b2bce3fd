package org.svarkit.diagnostics;

import static org.svarkit.fixtures.Rejections.assertSizes;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/**
 * How often each test rejects a true hypothesis at the 10% level. The share must lie within 3.3 standard errors of
 * that, plus a stated allowance for a finite sample. {@code -Dreplications=2000} makes the check sharper,
 * and {@code -Dsizes.print=true} prints the shares.
 */
class SizesTest {

    @Test
    void asymptoticTestsOfAModel() {
        assertSizes(
                seed -> Simulated.var(seed, 600, Runs.SLOPES, Matrix.identity(2)),
                Runs.model("var", Runs.PAIR + ", \"lags\": 1") + ", ",
                """
                "autocorrelation-test", {"method": "arch-test", "lags": 1}, {"method": "normality-test", "standardisation": "square-root"},
                {"method": "causality-test", "cause": ["y2"]}, {"method": "coefficient-test", "restrictions": ["coefficient(y2, y1, 1) = 0.2"]},
                {"method": "break-test", "breaks": ["2050Q1"], "draws": 0}, "diagnostics"\
                """);
    }

    @Test
    void bootstrapTestsInAShortSample() {
        assertSizes(seed -> Runs.pair(seed, 40), Runs.model("var", Runs.PAIR + ", \"lags\": 1") + ", ", """
                {"method": "normality-test", "draws": 19}, {"method": "arch-test", "lags": 1, "draws": 19},
                {"method": "break-test", "trim": 0.4, "draws": 19}""");
    }

    @Test
    void testsOfARestrictedModel() {
        assertSizes(
                seed -> Runs.pair(seed, 300),
                Runs.model("subset-var", Runs.PAIR + ", \"lags\": 1, \"exogenous_blocks\": [[\"y1\"]]") + ", ",
                "\"autocorrelation-test\"");
    }

    @Test
    void grangerCausalityWithAnExtraLagUnderUnitRoots() {
        assertSizes(
                seed -> Simulated.var(seed, 200, Matrix.identity(2), Matrix.identity(2)),
                Runs.model("var", Runs.PAIR + ", \"lags\": 1, \"extra_lags\": 1") + ", ",
                """
                {"method": "causality-test", "cause": ["y2"]}""");
    }

    @ParameterizedTest
    @ValueSource(strings = {"level", "slope", "both"})
    void zivotAndrews(String shift) {
        assertSizes(
                seed -> Simulated.var(seed, 60, Matrix.identity(1), Matrix.identity(1)),
                "",
                "{\"method\": \"unit-root-test\", \"name\": \"" + shift + """
                ", "series": ["y1"], "tests": ["zivot-andrews"], "lags": 1, "draws": 199, "shift": "\
                """ + shift + "\"}");
    }

    @Test
    void residualTestsWhenAFifthOfTheDatesIsExcluded() {
        assertSizes(
                seed -> Runs.pair(seed, 250),
                Runs.model("var", Runs.PAIR + ", \"lags\": 1, \"exclude\": [[\"1970Q1\", \"1982Q2\"]]") + ", ",
                "\"diagnostics\"");
    }

    @Test
    void testsOfLags() {
        assertSizes(
                seed -> Simulated.var(seed, 300, Matrix.zeros(2, 2), Runs.IMPACT),
                Runs.model("var", Runs.PAIR + ", \"lags\": 2") + ", ",
                "\"lag-exclusion-test\"");
        for (String rule : List.of("lr", "sims-lr", "wald")) {
            assertSizes(
                    seed -> Runs.pair(seed, 300),
                    Runs.model(
                                    "var",
                                    Runs.PAIR + ", \"lags\": {\"criterion\": \"" + rule + "\", \"min\": 1, \"max\": 2}")
                            + ", ",
                    "");
        }
    }
}
