package org.svarkit.testkit.oracles;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.fixtures.Product;

/** A slice of each oracle, and that a comparison tells a fault from simulation error. {@code itests/oracles} runs all. */
class OraclesIT {
    private static final Cases CASES = new Cases(Product.runner());
    private static final Excuses NONE = new Excuses("");

    /** Which checks are in the slice depends on their names and on {@code -Doracles.seed}, so a new method moves no other. */
    private static final int SEED = Integer.getInteger("oracles.seed", 1);

    private static final int ONE_IN = 16;

    @ParameterizedTest
    @ValueSource(strings = {"twins", "calibration", "agreement", "invariance", "liveness"})
    void aSliceIsClean(String oracle) {
        Excuses exemptions = Oracles.exemptions();
        List<Verdict> verdicts = Oracles.ALL.get(oracle).apply(CASES).stream()
                .filter(check -> new SplittableRandom(31L * check.name().hashCode() + SEED).nextInt(ONE_IN) == 0)
                .map(check -> Verdict.of(check, exemptions))
                .toList();
        assertTrue(verdicts.stream().filter(Verdict::isJudged).count() > 20);
        assertEquals(
                "",
                verdicts.stream()
                        .filter(verdict -> !verdict.faults().isEmpty())
                        .map(Verdict::toString)
                        .collect(Collectors.joining("\n")));
    }

    @Test
    void anotherDivisorIsAFaultUnlessItIsExempt() {
        Case var = CASES.home(CASES.get("var"));
        Check check = twins(var, var.with("model.divisor", "observations"));
        assertTrue(Verdict.of(check, NONE).faults().containsKey("outputs/responses/estimate"));
        assertEquals(
                Map.of(),
                Verdict.of(check, new Excuses("The divisor scales the shocks.\n  twins/{one,other}: outputs/*"))
                        .faults());
    }

    @Test
    void otherRandomNumbersAreNoFaultButOtherBandsAre() {
        Case gaussian = CASES.withDraws(CASES.home(CASES.get("var"))).on(World.STATIONARY.sample(1, 400));
        assertEquals(
                Map.of(),
                Verdict.of(twins(gaussian, gaussian.with("inference.errors", "gaussian")), NONE)
                        .faults());
        assertFalse(Verdict.of(
                        twins(gaussian, gaussian.set("inference", "{'method': 'wild-bootstrap', 'draws': 20}")), NONE)
                .faults()
                .isEmpty());
    }

    @Test
    void anExemptionNeedsAReason() {
        assertThrows(IllegalArgumentException.class, () -> new Excuses("A reason.\n  one\n\n  two"));
    }

    private static Check twins(Case first, Case second) {
        return new Check(
                "twins/one", Comparison.of(first, second, all -> all.under("outputs/"), Tolerance.EXACT)::judge);
    }
}
