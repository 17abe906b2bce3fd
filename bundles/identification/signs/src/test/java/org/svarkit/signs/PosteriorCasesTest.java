package org.svarkit.signs;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.fixtures.Values;

/** Posteriors under signs, zeros and narratives, against other programs and the book. */
class PosteriorCasesTest {
    private static final String RESPONSES = "outputs/responses/estimate";

    /** The tolerances are for 10,000 independent draws; ours share reduced forms and are resampled, so there are more. */
    private static final int DRAWS = 16_000;

    private static Analysis benchmark(String file, ReferenceCase reference) {
        return Product.runner()
                .read(Places.shared("benchmarks/" + file))
                .with("data.file", Places.shared(reference.at("data").getAsString()))
                .with("inference.draws", DRAWS);
    }

    private static Analysis uhlig(ReferenceCase reference, String... more) {
        Analysis analysis = benchmark("W3-signs-uhlig.json", reference);
        return analysis.with(
                "identification.restrictions",
                Stream.concat(
                                ((List<?>) analysis.get("identification.restrictions")
                                                .orElseThrow())
                                        .stream(),
                                Stream.of(more))
                        .toList());
    }

    private static void expectQuantiles(ReferenceCase reference, String prefix, StoredResults results) {
        double[] low = reference.numbers("expected/" + prefix + "q16");
        double[] high = reference.numbers("expected/" + prefix + "q84");
        IntToDoubleFunction tolerance = cell ->
                reference.at("tolerance/fraction_of_band_width").getAsDouble() * (high[cell] - low[cell]) + 1e-9;
        reference.expect(prefix + "q16", results.lower(RESPONSES, 0).order("horizon", "variable"), tolerance);
        reference.expect(prefix + "q50", results.values(RESPONSES).order("horizon", "variable"), tolerance);
        reference.expect(prefix + "q84", results.upper(RESPONSES, 0).order("horizon", "variable"), tolerance);
    }

    private static void expect(ReferenceCase reference, String key, String tolerance, double... found) {
        reference.expect(
                key,
                Values.of(found),
                cell -> reference.at("tolerance/" + tolerance).getAsDouble());
    }

    @Test
    void matchesUhligsSignsAndBothNarratives() {
        ReferenceCase flat = new ReferenceCase("peers/signs-uhlig-flat");
        StoredResults signs = flat.run(uhlig(flat));
        expectQuantiles(flat, "", signs);
        double rate = signs.number("inference/acceptance_rate");
        expect(flat, "acceptance_rate_with_sign_flip", "acceptance_rate_absolute", rate);

        ReferenceCase shock = new ReferenceCase("peers/signs-narrative-shock");
        StoredResults positive = shock.run(uhlig(shock, "shock(monetary, 1979-10) > 0"));
        expectQuantiles(shock, "", positive);
        expect(shock, "share_of_sign_draws_kept", "share_absolute", shareOfSignDrawsKept(positive));

        ReferenceCase contribution = new ReferenceCase("peers/signs-narrative-contribution");
        StoredResults both = contribution.run(
                uhlig(contribution, "shock(monetary, 1979-10) > 0", "overwhelming(fedfunds, monetary, 1979-10)")
                        .with("inference.draws", 12_000)
                        .outputs(
                                Step.of("responses").with("horizon", 60),
                                Step.of("shock-series").with("dates", List.of("1979-10"))));
        String date = "outputs/shock-series/estimate";
        expect(
                contribution,
                "shock_1979_10",
                "shock_absolute",
                both.lower(date, 0).toArray()[0],
                both.values(date).toArray()[0],
                both.upper(date, 0).toArray()[0]);
        expectQuantiles(contribution, "", both);
        expect(contribution, "share_of_sign_draws_kept", "share_absolute", shareOfSignDrawsKept(both));
        expect(
                contribution,
                "effective_sample_share",
                "effective_sample_share_absolute",
                both.number("inference/effective_draws") / 12_000);
    }

    /** The narratives are tested last, so what they reject has passed the signs. */
    private static double shareOfSignDrawsKept(StoredResults results) {
        double rate = results.number("inference/acceptance_rate");
        JsonArray lines = results.at("inference/rejections/axes/0/labels").getAsJsonArray();
        double[] shares = results.values("inference/rejections").toArray();
        return rate
                / (rate
                        + IntStream.range(0, shares.length)
                                .filter(i -> lines.get(i).getAsString().contains("1979"))
                                .mapToDouble(i -> shares[i])
                                .sum());
    }

    @Test
    void matchesUhligsOwnSampleAndTheBooksPeak() {
        String text = """
                {"data": {"sample": ["1965-01", "2003-12"]},
                 "model": {"method": "bvar", "lags": 12, "deterministic": [], "prior": {"method": "%s"}},
                 "identification": {"method": "signs", "shocks": ["monetary"], "restrictions": ["response(%s, monetary, 0..5) < 0",
                   "response(%s, monetary, 0..5) < 0", "response(%s, monetary, 0..5) < 0", "response(%s, monetary, 0..5) > 0"]},
                 "inference": {"method": "posterior", "draws": %d}, "outputs": [{"method": "responses", "horizon": 60}]}""";
        ReferenceCase own = new ReferenceCase("peers/signs-uhlig-2003");
        expectQuantiles(own, "", own.run(text.formatted("jeffreys", "yd", "p", "rnb", "i", DRAWS)));
        ReferenceCase book = new ReferenceCase("published/kl-13-uhlig");
        book.expect(
                "peak_of_pointwise_median_gdp",
                Values.of(Arrays.stream(book.run(text.formatted("flat", "deflator", "pcom", "nbr", "ff", 8000))
                                .values(RESPONSES)
                                .pick("variable", "gdp")
                                .toArray())
                        .max()
                        .orElseThrow()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void matchesTheOptimismShockWithAndWithoutWeights(boolean weighted) {
        ReferenceCase reference = new ReferenceCase("peers/signs-zero-optimism");
        StoredResults results = reference.run(benchmark("W4-signs-zero.json", reference)
                .with("identification.zero_weights", weighted)
                .outputs(
                        Step.of("responses").with("horizon", 40),
                        Step.of("variance-decomposition").with("horizon", 41)));
        String prefix = weighted ? "" : "unweighted_";
        expectQuantiles(reference, prefix, results);
        String shares = "outputs/variance-decomposition/estimate";
        expect(
                reference,
                prefix + "variance_share",
                "variance_share_absolute",
                Stream.of(results.lower(shares, 0), results.values(shares), results.upper(shares, 0))
                        .flatMapToDouble(values -> Arrays.stream(values.pick("shock", "optimism")
                                .pick("step", "41")
                                .toArray()))
                        .toArray());
        if (weighted) {
            expect(
                    reference,
                    "effective_sample_share",
                    "effective_sample_share_absolute",
                    results.number("inference/effective_draws") / DRAWS);
            assertTrue(results.number("inference/distinct_draws") < DRAWS);
        }
    }
}
