package org.svarkit.itests.manual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Each classic study runs, and gives what docs/replications.md says of it. HandoutIT has Rummel's. */
class ReplicationsIT {
    private static final String RESPONSES = "outputs/responses/estimate";
    private static final String SHARES = "outputs/variance-decomposition/estimate";

    private static double max(double[] values) {
        return Arrays.stream(values).max().orElseThrow();
    }

    @Test
    void everyFileCitesItsStudyAndDataAndIsTestedAndInTheManual() throws IOException {
        String manual = Places.read(Places.root().resolve("docs/replications.md"));
        Path sources = Places.root().resolve("itests/src/test/java/org/svarkit/itests");
        String tests = Places.read(sources.resolve("manual/ReplicationsIT.java"))
                + Places.read(sources.resolve("reduced/HandoutIT.java"));
        try (Stream<Path> files = Files.list(Places.example("replications"))) {
            for (Path file : files.toList()) {
                String name = file.getFileName().toString().replace(".json", "");
                assertTrue(
                        Stream.of("// Study: ", "// Data: ", "// From: ").allMatch(Places.read(file)::contains), name);
                assertTrue(manual.contains("`" + name + "`") && tests.contains("\"" + name + "\""), name);
            }
        }
    }

    @Test
    void demandMovesTheOilPriceMoreThanSupply() {
        Study kilian = Study.run("kilian-2009").matchingPeer();
        double supply = max(kilian.path("rpoil", "supply"));
        assertTrue(kilian.path("rpoil", "oil demand")[0] > 3 * supply);
        assertTrue(kilian.path("rpoil", "aggregate demand")[12] > 2 * supply);

        Study bounded = Study.run("kilian-murphy-2012").matchingPeersMedians();
        assertTrue(bounded.share("rpoil", "supply", 18) < 0.1);
    }

    @Test
    void kilianAndParkGiveThePrintedSharesOfDividends() {
        var book = new ReferenceCase("published/kl-04-fevd");
        Values shares = Study.run("kilian-park-2009").results().values(SHARES);
        assertArrayEquals(
                Arrays.copyOf(book.numbers("expected/fevd_percent"), 16),
                shares.pick("variable", "drd")
                        .pick("step", 1, 2, 3, 12)
                        .order("step", "shock")
                        .times(100)
                        .toArray(),
                book.numbers("tolerance/fevd_percent")[0]);
    }

    @Test
    void blanchardAndQuahsDemandShockHasAHumpAndSupplyFirstRaisesUnemployment() {
        Study study = Study.run("blanchard-quah-1989").matchingPeer();
        double[] output = study.path("dgdp", "demand");
        assertEquals(max(output), max(Arrays.copyOfRange(output, 2, 5)));
        assertEquals(0, output[40], 0.01);
        assertTrue(study.path("u", "supply")[0] > 0);
    }

    @Test
    void galiFindsSupplyBehindOutputAndHoursFallingAfterTechnology() {
        assertTrue(Study.run("gali-1992").matchingPeer().share("ygr", "supply", 10) > 0.5);
        assertTrue(Study.run("gali-1999").matchingPeer().upper("dh", "technology")[0] < 0);
        StoredResults longer =
                Study.run("gali-1999", "data.sample=[\"1947Q2\", \"1998Q3\"]").results();
        new ReferenceCase("published/kl-11-gali").expect("B0inv", longer.values("identification/impact"));
    }

    @Test
    void theCommonTrendExplainsMostOfOutputAndLessOfInvestment() {
        Study study = Study.run("king-et-al-1991").matchingPeer();
        assertTrue(study.share("output", "balanced growth", 24) > 0.75);
        assertTrue(study.share("investment", "balanced growth", 24) < 0.5);
    }

    @Test
    void taxesLowerOutputAndSpendingRaisesIt() {
        Study study = Study.run("blanchard-perotti-2002").matchingPeer();
        assertTrue(study.upper("output", "tax")[4] < 0 && study.lower("output", "spending")[0] > 0);

        assertEquals(
                0.6,
                max(Study.run("mertens-ravn-2013", "inference.draws=500")
                        .matchingPeer()
                        .path("output", "corporate")),
                0.05);
        double[] output = Study.run(
                        "mertens-ravn-2013",
                        "inference.draws=100",
                        "identification.shocks=[\"corporate\", \"personal\"]",
                        "identification.raises=[\"corporate_rate\", \"personal_rate\"]")
                .path("output", "personal");
        assertArrayEquals(new double[] {1.4, 1.8}, new double[] {output[0], max(output)}, 0.05);
    }

    @Test
    void stockAndWatsonsUnemploymentForetellsInflationAndTheRateDoesNot() {
        Study study = Study.run("stock-watson-2001").matchingPeer();
        StoredResults results = study.results();
        assertArrayEquals(
                study.peer("shares"),
                results.values(SHARES).pick("step", 1, 4, 8, 12).toArray(),
                1e-6);
        Map.of("unemployment", true, "rate", false)
                .forEach((cause, foretells) -> assertEquals(
                        foretells,
                        results.values("outputs/" + cause + "-to-inflation/tests")
                                        .pick("quantity", "p_value")
                                        .toArray()[0]
                                < 0.05));
    }

    @Test
    void uhligLeavesOutputOpenAndTheNarrativeSettlesIt() {
        Study signs = Study.run("uhlig-2005");
        new ReferenceCase("published/kl-13-uhlig")
                .expect("peak_of_pointwise_median_gdp", Values.of(max(signs.path("gdp", "monetary"))));
        Study narrative = Study.run("antolin-diaz-rubio-ramirez-2018");
        for (int month = 24; month <= 48; month++) {
            assertTrue(signs.lower("gdp", "monetary")[month] < 0 && signs.upper("gdp", "monetary")[month] > 0);
            assertTrue(narrative.upper("gdp", "monetary")[month] < 0);
        }
    }

    @Test
    void theOptimismShockHasTheReferencesPosterior() {
        var reference = new ReferenceCase("peers/signs-zero-optimism");
        StoredResults results = Study.run("arias-et-al-2018").results();
        double[] low = reference.numbers("expected/q16");
        double[] high = reference.numbers("expected/q84");
        // The case's own rule for fewer than 10,000 independent draws.
        double fraction = reference.numbers("tolerance/fraction_of_band_width")[0]
                * Math.sqrt(10_000 / results.number("inference/effective_draws"));
        Map.of("q16", results.lower(RESPONSES, 0), "q50", results.values(RESPONSES), "q84", results.upper(RESPONSES, 0))
                .forEach((key, values) -> reference.expect(
                        key, values.order("horizon", "variable"), cell -> fraction * (high[cell] - low[cell]) + 1e-9));
    }

    @Test
    void peersmansMediansAreNotOneModel() {
        StoredResults results =
                Study.run("peersman-2005").matchingPeersMedians().results();
        double[] medians = results.values("identification/impact").toArray();
        double[] target = results.values("identification/median_target").toArray();
        assertTrue(IntStream.range(0, 16).anyMatch(cell -> Math.abs(target[cell] / medians[cell] - 1) > 0.25));
    }

    @Test
    void aTighteningOfGertlerAndKaradiRaisesThePremiumAndLowersOutput() {
        Study study = Study.run("gertler-karadi-2015");
        assertArrayEquals(
                study.peer("responses"),
                study.atPeersHorizons()
                        .times(1 / study.path("gs1", "monetary")[0])
                        .toArray(),
                1e-6);
        assertEquals(study.peer("f")[0], study.results().number("identification/first_stage/f"), 1e-6);
        assertTrue(study.lower("ebp", "monetary")[0] > 0 && study.upper("logip", "monetary")[24] < 0);
    }

    @Test
    void theFavarsTighteningLowersOutputAndInTheEndPrices() {
        Study study = Study.run("bernanke-boivin-eliasz-2005");
        assertTrue(study.upper("IP", "FYFF")[18] < 0 && study.lower("LHUR", "FYFF")[18] > 0);
        assertTrue(study.path("PUNEW", "FYFF")[48] < -5 * max(study.path("PUNEW", "FYFF")));
    }

    @Test
    void primicerisVolatilitiesChangeAndHisResponsesHardly() {
        var reference = new ReferenceCase("peers/tvp-primiceri");
        // One chain, which is worth more draws than the reference's own, for which its tolerance holds.
        Study study = Study.run("primiceri-2005", "inference.draws=1000", "inference.chains=1");
        double[] expected = reference.numbers("expected/residual_sd_mean");
        Values volatilities = study.results().values("model/posterior/residual_sd_mean");
        reference.expect(
                "residual_sd_mean",
                volatilities.order("date", "variable"),
                cell -> reference.numbers("tolerance/sd_mean_relative")[0] * expected[cell]);
        double[] rate = volatilities
                .pick("variable", "tbi")
                .pick("date", "1981Q3", "1996Q1")
                .toArray();
        assertTrue(rate[0] > 3 * rate[1]);
        for (String variable : List.of("inf", "une")) {
            double[] medians = study.path(variable, "monetary");
            double[] lower = study.lower(variable, "monetary");
            double[] upper = study.upper(variable, "monetary");
            for (int cell = 0; cell < medians.length; cell++) {
                int in1981 = 21 + cell % 21;
                assertTrue(lower[in1981] <= medians[cell] && medians[cell] <= upper[in1981], variable + " " + cell);
            }
        }
    }

    @Test
    void lutkepohlAndNetsunajevGiveThePrintedVariancesAndTests() {
        var book = new ReferenceCase("published/kl-14-smooth-transition");
        StoredResults results = Study.run("lutkepohl-netsunajev-2017").results();
        double[] variances = results.values("identification/relative_variances").toArray();
        Arrays.sort(variances);
        book.expect("lambda", Values.of(variances), cell -> book.numbers("tolerance/lambda")[cell]);
        Values tests = results.values("identification/tests");
        book.expect("LR_R1_vs_unrestricted", tests.pick("test", "R1: LR").pick("quantity", "statistic"));
        book.expect(
                "p_values", tests.pick("test", "R1: LR", "R1 against R2: LR").pick("quantity", "p_value"));
    }

    @Test
    void theLaterStudiesGiveTheNumbersSeenInTheirSources() {
        assertArrayEquals(
                new double[] {0.6637, 0.7134},
                Study.run("ramey-zubairy-2018")
                        .results()
                        .values("outputs/cumulative-multipliers/estimate")
                        .pick("horizon", 7, 15)
                        .toArray(),
                5e-5);
        assertArrayEquals(
                new double[] {1.3776231},
                Study.run("adrian-et-al-2019")
                        .results()
                        .values("outputs/growth-at-risk/slopes")
                        .pick("quantile", "0.95")
                        .pick("term", "nfci")
                        .toArray(),
                1e-7);
        assertEquals(12.5921, Study.run("diebold-yilmaz-2012").results().number("outputs/connectedness/total"), 5e-5);
    }

    @Test
    void kaenzigHasHisFirstStageAndHisShock() {
        Study study = Study.run("kaenzig-2021", "inference.draws=100");
        assertEquals(22.67, study.results().number("identification/first_stage/f"), 0.005);
        // His robust F has the factor (T − 2)/T.
        assertEquals(10.55, study.results().number("identification/first_stage/robust_f") * 514 / 516, 0.005);
        double[] ours = Algebra.centred(Stacks.column(
                        study.results().values("outputs/shock-series/estimate").toArray()))
                .toArray();
        double[] his = Algebra.centred(Stacks.column(Arrays.copyOfRange(
                        Product.sharedData("kaenzig-2021.csv").get("news_shock").toArray(), 12, 528)))
                .toArray();
        assertEquals(1, Subspaces.dot(ours, his) / Subspaces.length(ours) / Subspaces.length(his), 1e-8);
    }

    @Test
    void policyLowersStocksAndInformationRaisesThem() {
        Study study = Study.run("jarocinski-karadi-2020", "inference.draws=400");
        assertTrue(study.path("sp500_a", "policy")[0] < 0 && study.lower("sp500_a", "information")[0] > 0);
        assertTrue(study.path("us_rgdp", "policy")[12] < 0 && study.path("us_rgdp", "information")[12] > 0);
    }

    @Test
    void caldaraAndHerbstsTighteningWidensTheSpreadAndLowersOutput() {
        Study study = Study.run("caldara-herbst-2019", "inference.draws=200", "inference.chains=1");
        assertTrue(study.lower("EFFR_LW", "monetary")[0] > 0
                && study.lower("BAA10YMOODY", "monetary")[6] > 0
                && study.upper("LIPM", "monetary")[24] < 0);
    }
}
