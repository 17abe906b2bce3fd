package org.svarkit.itests.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.itests.harness.Places;
import org.svarkit.itests.harness.Product;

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
}
