package org.svarkit.bootstrap;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Product;

/** Table 12.1 of Kilian and Lütkepohl (2017), and what their text says of Figures 12.5 to 12.7, which print no numbers. */
class BookBandsTest {
    private static final int LAST = 15;

    private static final Analysis OIL = Product.analysis("""
        {"model": {"method": "var", "variables": ["dprod", "rea", "rpoil"], "lags": 24},
         "identification": {"method": "recursive", "shocks": ["supply", "aggregate", "specific"]},
         "outputs": [{"method": "responses", "horizon": 15, "cumulate": ["dprod"]}]}""");

    private static LabelledArray oil(Step inference) {
        return Product.run(
                        OIL.inference(inference.with("levels", List.of(0.95))), Product.sharedData("kl-oil-market.csv"))
                .array(Bayes.RESPONSES);
    }

    private static Step bootstrap(String method, String interval) {
        return Step.of(method).with("draws", 2000).with("interval", interval).with("rescale", false);
    }

    /** By horizon: + or - where the band excludes zero, and otherwise a dot. The book turns the supply shock into a disruption. */
    private static String signs(LabelledArray responses, String variable, String shock) {
        Band band = responses.bands().get(0);
        String ends = shock.equals("supply") ? "-+" : "+-";
        return IntStream.rangeClosed(0, LAST)
                .map(h -> responses.cell(variable, shock, h))
                .mapToObj(cell ->
                        band.lower(cell) > 0 ? ends.substring(0, 1) : band.upper(cell) < 0 ? ends.substring(1) : ".")
                .collect(Collectors.joining());
    }

    /** The mean over the horizons of one end of the band around the price's response. */
    private static double end(LabelledArray responses, String shock, boolean upper) {
        Band band = responses.bands().get(0);
        return IntStream.rangeClosed(0, LAST)
                .map(h -> responses.cell("rpoil", shock, h))
                .mapToDouble(upper ? band::upper : band::lower)
                .average()
                .orElseThrow();
    }

    /** A loosening's hump is a tightening's trough. The printed shares come from some thousand draws, and so have errors of a point or more. */
    @Test
    void reproducesTheTableOfHumps() {
        Results results = Product.run("""
 {"model": {"method": "var", "variables": ["dp", "dgnp", "i"], "lags": 4}, "identification": "recursive",
  "inference": {"method": "residual-bootstrap", "draws": 5000, "levels": [0.68, 0.95], "interval": "wald", "shapes": {
    "hump": [{"variable": "dgnp", "shock": "i", "is": "trough"}], "monotone": [{"variable": "dgnp", "shock": "i", "is": "trough", "monotone": true}]}},
  "outputs": [{"method": "responses", "horizon": 16, "cumulate": ["dgnp"]}]}""", Product.sharedData("kl-us-macro.csv"));

        assertArrayEquals(
                new double[] {0.690, 0.701},
                results.array("outputs/responses/hump_share_by_level").toArray(),
                0.03);
        assertArrayEquals(
                new double[] {0.156, 0.153},
                results.array("outputs/responses/monotone_share_by_level").toArray(),
                0.025);
    }

    @Test
    void standardErrorBandsAreSignificantWhereTheBookSaysSo() {
        LabelledArray responses = oil(bootstrap("residual-bootstrap", "standard-error"));
        assertEquals("----------------", signs(responses, "dprod", "supply"));
        assertEquals("................", signs(responses, "rea", "supply"));
        assertEquals("................", signs(responses, "rpoil", "supply"));
        assertEquals("................", signs(responses, "dprod", "aggregate"));
        assertEquals("++++++++++++++++", signs(responses, "rea", "aggregate"));
        assertEquals("........++++++++", signs(responses, "rpoil", "aggregate"));
        assertEquals(".-..............", signs(responses, "dprod", "specific"));
        assertEquals(".+++++++++++++..", signs(responses, "rea", "specific"));
        assertEquals("++++++++++++++++", signs(responses, "rpoil", "specific"));
    }

    /** All five take the same few draws, so that their differences are precise. */
    @Test
    void theIntervalsShiftUpInTheBooksOrder() {
        Function<String, Step> few =
                interval -> bootstrap("residual-bootstrap", interval).with("draws", 200);
        LabelledArray efron = oil(few.apply("percentile"));
        LabelledArray adjusted = oil(few.apply("percentile").with("bias", "pope"));
        LabelledArray hall = oil(few.apply("hall"));
        LabelledArray equalTailed = oil(few.apply("percentile-t").with("inner_draws", 40));
        LabelledArray symmetric = oil(few.apply("symmetric-t").with("inner_draws", 40));
        ToDoubleFunction<LabelledArray> lower = responses -> end(responses, "specific", false);
        ToDoubleFunction<LabelledArray> upper = responses -> end(responses, "specific", true);
        double estimate = IntStream.rangeClosed(0, LAST)
                .mapToDouble(h -> efron.get("rpoil", "specific", h))
                .average()
                .orElseThrow();
        assertTrue(
                estimate - lower.applyAsDouble(efron) > 2 * (upper.applyAsDouble(efron) - estimate),
                "Efron's lies low");
        List<Double> uppers = Stream.of(efron, adjusted, hall, equalTailed)
                .map(upper::applyAsDouble)
                .toList();
        assertEquals(uppers.stream().sorted().toList(), uppers);
        List<Double> lowers =
                Stream.of(efron, adjusted, hall).map(lower::applyAsDouble).toList();
        assertEquals(lowers.stream().sorted().toList(), lowers);
        assertTrue(lower.applyAsDouble(symmetric)
                < (lower.applyAsDouble(adjusted) + lower.applyAsDouble(equalTailed)) / 2);
        assertTrue(upper.applyAsDouble(symmetric) > 1.1 * upper.applyAsDouble(adjusted));
        for (LabelledArray responses : List.of(efron, adjusted, hall, equalTailed, symmetric)) {
            assertEquals("................", signs(responses, "rpoil", "supply"));
            assertEquals("++++++++", signs(responses, "rpoil", "aggregate").substring(8));
            assertEquals("++++++++++++++++", signs(responses, "rpoil", "specific"));
        }
    }

    @Test
    void bandsWidenFromIndependentToWildToBlockDraws() {
        List<LabelledArray> bands = Stream.of(
                        bootstrap("residual-bootstrap", "hall"),
                        bootstrap("wild-bootstrap", "hall").with("multiplier", "normal"),
                        bootstrap("block-bootstrap", "hall").with("block_length", 36))
                .map(BookBandsTest::oil)
                .toList();
        List<Double> widths = bands.stream()
                .map(responses -> Stream.of("supply", "aggregate", "specific")
                        .mapToDouble(shock -> end(responses, shock, true) - end(responses, shock, false))
                        .sum())
                .toList();
        assertEquals(widths.stream().sorted().toList(), widths);
        assertTrue(widths.get(2) < 1.2 * widths.get(0), "and yet they are quite similar: " + widths);
        for (LabelledArray responses : bands) {
            assertEquals("................", signs(responses, "rpoil", "supply"));
            assertEquals("++++++++", signs(responses, "rpoil", "aggregate").substring(8));
            assertEquals("++++++++++++++++", signs(responses, "rpoil", "specific"));
        }
    }
}
