package org.svarkit.responses;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Values;

/** Recursive responses and decompositions against R and print. */
class StructuralCasesTest {
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String SHARES = "outputs/variance-decomposition/estimate";
    private static final String HISTORY = "outputs/historical-decomposition/estimate";

    private static Analysis recursive(ReferenceCase reference, Step... outputs) {
        return reference
                .analysis("{\"model\": {\"method\": \"var\"}, \"identification\": {\"method\": \"recursive\"}}")
                .with("model.lags", reference.value("model/lags"))
                .outputs(outputs);
    }

    @ParameterizedTest
    @ValueSource(strings = {"canada", "usa"})
    void responsesAndSharesMatchRVars(String data) {
        var reference = new ReferenceCase("peers/irf-cholesky-" + data);
        Step responses = Step.of("responses").with("horizon", 12);
        var results = reference.run(recursive(
                reference,
                responses,
                responses.with("name", "sums").with("cumulate", reference.value("model/variables")),
                Step.of("variance-decomposition").with("horizon", 12)));

        reference.expect("orthogonal", results.values(RESPONSES).order("horizon", "variable", "shock"));
        reference.expect(
                "orthogonal_cumulative", results.values("outputs/sums/estimate").order("horizon", "variable", "shock"));
        reference.expect("fevd", results.values(SHARES).order("step", "variable", "shock"));
    }

    @Test
    void reproducesTheBooksOilPriceModel() {
        var reference = new ReferenceCase("published/kl-09-recursive");
        var results = reference.run(recursive(reference));

        IntStream.rangeClosed(1, 4)
                .forEach(lag -> reference.expect(
                        "A" + lag, results.values("model/lag_coefficients").pick("lag", lag)));
        reference.expect("Sigma_u", results.values("model/covariance"));
        reference.expect("B0inv", results.values("identification/impact"));
    }

    @Test
    void reproducesTheBooksVarianceShares() {
        var reference = new ReferenceCase("published/kl-04-fevd");
        var results = reference.run(
                recursive(reference, Step.of("variance-decomposition").with("horizon", 600)));

        reference.expect(
                "fevd_percent",
                results.values(SHARES)
                        .pick("variable", "drd")
                        .pick("step", 1, 2, 3, 12, 600)
                        .order("step", "shock")
                        .times(100));
    }

    @Test
    void reproducesRummelsVarianceShares() {
        var reference = new ReferenceCase("published/rummel-10-fevd");
        var results = reference.run(
                recursive(reference, Step.of("variance-decomposition").with("horizon", 12))
                        .with("model.deterministic", List.of()));

        Object[] steps = {1, 2, 4, 6, 8, 10, 12};
        for (String variable : List.of("gap", "infl", "ff")) {
            reference.expect(
                    variable + "_percent",
                    results.values(SHARES)
                            .pick("variable", variable)
                            .pick("step", steps)
                            .order("step", "shock")
                            .times(100));
            reference.expect(
                    variable + "_forecast_se",
                    results.values("outputs/variance-decomposition/forecast_standard_error")
                            .pick("variable", variable)
                            .pick("step", steps));
        }
    }

    @Test
    void historicalDecompositionMatchesRSvars() {
        var reference = new ReferenceCase("peers/historical-decomposition");
        var results = reference.run(recursive(reference, Step.of("historical-decomposition")));

        reference.expect("impact", results.values("identification/impact"));
        reference.expect(
                "contributions",
                results.values(HISTORY).pick("component", "x", "pi", "i").order("date", "variable", "component"));
        reference.expect(
                "baseline",
                results.values(HISTORY).pick("component", "baseline").order("date", "variable"));
    }

    @Test
    void reproducesTheBooksAccountOfTheOilPriceSurge() {
        var reference = new ReferenceCase("published/kl-04-historical-decomposition");
        Matrix slopes = reference.matrix("inputs/A1_to_A24_side_by_side");
        Matrix months = reference.matrix("inputs/monthly_intercepts_jan_to_dec");
        // Twelve intercepts are their mean, and centred dummies for the first eleven months against December.
        Matrix terms = Matrix.of(
                4,
                12,
                (i, j) -> j == 0
                        ? Arrays.stream(months.column(i)).average().orElseThrow()
                        : months.get(j - 1, i) - months.get(11, i));
        var results = reference.run(reference
                .analysis("""
                {"model": {"method": "given-var", "deterministic": ["constant", "seasonal"]}, "outputs": [{"method": "historical-decomposition"}]}""")
                .with(
                        "model.lag_coefficients",
                        IntStream.range(0, 24)
                                .mapToObj(lag -> slopes.block(0, 4 * lag, 4, 4))
                                .toList())
                .with("model.other_coefficients", terms)
                .identification(Step.of("given-impact")
                        .with("shocks", reference.value("model/shocks"))
                        .with("impact", reference.matrix("inputs/B0inv"))));

        Values dollars = results.values(HISTORY)
                .pick("variable", "rpoil")
                .times(reference.numbers("inputs/mean_price")[0] / 100);
        double[] start = dollars.pick("date", "2003-01").toArray();
        double[] end = dollars.pick("date", "2008-06").toArray();
        double[] byShock =
                IntStream.range(0, 4).mapToDouble(j -> end[j] - start[j]).toArray();
        reference.expect("dollars_by_shock", Values.of(byShock));
        reference.expect(
                "dollars_total",
                Values.of(Arrays.stream(end).sum() - Arrays.stream(start).sum()));
        assertArrayEquals(reference.numbers("recomputed/dollars_by_shock"), byShock, 1e-6);
    }
}
