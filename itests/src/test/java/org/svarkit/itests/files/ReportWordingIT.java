package org.svarkit.itests.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** A report shows nothing that would mislead its reader. */
class ReportWordingIT {

    private static Analysis example(String name) {
        return Product.runner().read(Places.example(name)).with("inference.draws", 50);
    }

    private static String report(Analysis analysis) {
        Path folder = Places.scratch();
        Product.runner().export(Product.run(analysis), folder);
        return Places.read(folder.resolve("report.html"));
    }

    @Test
    void aLevelIsNotCalledAGrowthRateAndAScaledShockHasItsSize() {
        String report = report(example("monetary.json")
                .with("data.labels", Map.of("growth", "Growth"))
                .with("outputs.responses.cumulate", List.of("growth"))
                .with("outputs.responses.scale", Map.of("monetary", Map.of("variable", "rate", "impact", 0.25))));
        assertTrue(report.contains("Growth, cumulated"));
        assertTrue(report.contains("The shock monetary is scaled to move rate by 0.25 on impact."));
    }

    @Test
    void theFindingsGiveEachRegimeItsOwnPeak() {
        Results results = Product.run(example("threshold.json"));
        LabelledArray responses = results.findings().array("outputs/responses/estimate");
        Path folder = Places.scratch();
        Product.runner().export(results, folder);
        String report = Places.read(folder.resolve("report.html"));
        String findings = report.substring(report.indexOf("class=\"peaks\""), report.indexOf("<h2>Data"));

        for (Object regime : responses.axes().get(2).labels()) {
            int peak = IntStream.rangeClosed(0, 16)
                    .boxed()
                    .max(Comparator.comparingDouble(h -> Math.abs(responses.get("growth", "monetary", regime, h))))
                    .orElseThrow();
            String row =
                    findings.substring(findings.indexOf("history: " + regime)).split("</tr>")[0];
            String value = new BigDecimal(responses.get("growth", "monetary", regime, peak))
                    .round(new MathContext(3))
                    .abs()
                    .stripTrailingZeros()
                    .toPlainString();
            assertTrue(row.contains(value + " at " + peak), row);
        }
    }

    @Test
    void authorsKeepTheirCapitals() {
        assertTrue(report(example("monetary.json").outputs(Step.of("pesaran-shin")))
                .contains("<h2>Pesaran-Shin</h2>"));
    }

    @Test
    void anImposedZeroIsShownWithoutItsRoundingError() {
        String report = report(
                example("monetary.json").identification(Step.of("long-run")).outputs());
        assertTrue(report.contains("summed over all horizons"));
        assertFalse(report.matches("(?s).*\\de-1[5-9]\\b.*"));
    }

    @Test
    void sumsOverAllHorizonsAreLeftOutNearAUnitRoot() {
        Analysis growth = example("monetary.json").outputs();
        assertTrue(
                Product.run(growth).findings().find("identification/long_run").isPresent());
        assertFalse(Product.run(growth.with("data.series.growth", "100 * log(realgdp)"))
                .findings()
                .find("identification/long_run")
                .isPresent());
    }

    @Test
    void anImposedUnitRootRaisesNoWarning() {
        Results results = Product.run(
                example("common-trend.json").inference(Step.of("delta")).outputs(Step.of("responses")));
        assertEquals(List.of(), Product.warnings(results));
    }

    @Test
    void aWindowThatEndsBeforeItStartsIsRefused() {
        Product.assertRefused(
                () -> Product.run(example("monetary.json").with("data.series.part", "window(cpi, 1990Q1, 1980Q1)")),
                "1980Q1 is before the first date");
    }

    @Test
    void aPointIdentifiedPosteriorShowsNoMedianTargetAndNoIdleOption() {
        String report = report(example("monetary.json")
                .with("model.method", "bvar")
                .with("model.prior", "flat")
                .inference(Step.of("posterior").with("draws", 50)));
        String shown = report.substring(0, report.indexOf("<h2>Methods")).toLowerCase(Locale.ROOT);
        assertTrue(shown.contains("<dt>levels</dt>"));
        assertFalse(shown.contains("<dt>burn in</dt>")
                || shown.contains(" median target<")
                || shown.contains(">median target"));
        assertTrue(report(example("signs.json")).contains(" median target</span>"));
    }
}
