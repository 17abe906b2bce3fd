package org.svarkit.itests.scale;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Cholesky;

/** Every combination of alternatives in one run. */
class SweepIT {
    private static final String COMPARED = "sweep/outputs/responses/estimate";

    private static Analysis swept(String alternatives) {
        return Analyses.SMALL.with("sweep", Product.runner().parseValue(alternatives));
    }

    @Test
    void eachCellIsThatAnalysisRunAlone() {
        Results results = Product.run(swept("""
                {"model.lags": [1, 4], "data.sample": {"early": ["1960Q1", "1990Q4"], "late": ["1980Q1", "2009Q3"]},
                 "identification.method": ["recursive", "long-run"]}"""));
        LabelledArray all = results.array(COMPARED);
        assertEquals(8, all.axes().get(2).size());
        Map<String, List<String>> samples =
                Map.of("early", List.of("1960Q1", "1990Q4"), "late", List.of("1980Q1", "2009Q3"));
        for (Object cell : all.axes().get(2).labels()) {
            String[] words = cell.toString().split(",? ");
            LabelledArray alone = Product.run(Analyses.SMALL
                            .with("model.lags", Integer.parseInt(words[1]))
                            .with("data.sample", samples.get(words[2]))
                            .with("identification.method", words[4]))
                    .array("outputs/responses/estimate");
            for (int i = 0; i < alone.size(); i++) {
                List<String> labels = alone.labels(i);
                int place = all.cell(labels.get(0), labels.get(1), cell, labels.get(2));
                assertEquals(alone.value(i), all.value(place));
                assertEquals(alone.bands().get(1).upper(i), all.bands().get(1).upper(place));
            }
            assertEquals(
                    alone.get("unemp", "demand", 6),
                    results.array("sweep/outputs/responses/table").get("unemp", "demand", cell, "last"));
        }
        Path folder = Places.scratch();
        Product.runner().export(results, folder);
        assertTrue(Places.read(folder.resolve("report.html")).contains("lags 4, late, method long-run"));
        assertArrayEquals(
                all.toArray(),
                Product.run(Product.runner().load(folder).analysis())
                        .array(COMPARED)
                        .toArray(),
                "the analysis as run");
    }

    @Test
    void theShocksOfTwoOrdersCorrelateAsTheirResidualsImply() {
        Results results = Product.run(swept("""
                {"identification": {"first": {"method": "recursive"}, "last": {"method": "recursive", "order": ["unemp", "growth"]}},
                 "outputs.responses.horizon": [2, 3]}""").without("inference"));
        LabelledArray covariance = results.array("model/covariance");
        assertEquals(
                Math.sqrt(1 - covariance.value(1) * covariance.value(1) / covariance.value(0) / covariance.value(3)),
                results.array("sweep/shock_correlations").get("growth (first, horizon 2)", "growth (last, horizon 3)"),
                1e-10);
        assertEquals(Double.NaN, results.array(COMPARED).get("growth", "growth", "last, horizon 2", 3));
    }

    @Test
    void aFailingCellIsReportedAndTheOthersGoOn() {
        Analysis analysis = swept("{\"model.lags\": [500, 2]}");
        Results results = Product.run(analysis);
        assertEquals(List.of("cell-failed"), Product.warnings(results));
        assertTrue(results.warnings().get(0).message().startsWith("[lags 500]: There is no answer. model.lags"));
        assertEquals(2, results.number("model/lags"));
        assertEquals(0, results.array("sweep/cells").get("lags 500", "answered"));
        Product.assertRefused(() -> Product.runner().check(Product.request(analysis)), "model.lags", "cell 'lags 500'");
        Product.assertRefused(() -> Product.run(swept("{\"model.lag\": [1, 2]}")), "model.lag", "lags");
        Product.assertRefused(
                () -> Product.run(swept("{\"model.lags\": 2}")), "sweep.model.lags", "list the alternatives");
        Product.assertRefused(() -> Product.run(swept("{\"lags\": [2]}")), "sweep", "model");
    }

    @Test
    void cellsShareTheStepsThatTheyHaveInCommon() {
        Set<Matrix> models = Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));
        AtomicInteger identifications = new AtomicInteger();
        Identification<NoOptions> counting = new Identification<>() {
            @Override
            public Description<NoOptions> description() {
                return new Description<>(NoOptions.class, "", "", "");
            }

            @Override
            public Identified identify(LinearModel model, NoOptions options, RunContext context) {
                models.add(model.slopes());
                identifications.incrementAndGet();
                return new StructuralModel(
                        model,
                        model.variables(),
                        Cholesky.ofResiduals(model.covariance()).lower());
            }
        };
        Product.with(
                Identification.class,
                "one",
                counting,
                () -> Product.with(
                        Identification.class,
                        "other",
                        counting,
                        () -> Product.run(swept(
                                        "{\"model.lags\": [1, 2], \"identification\": [\"one\", \"other\"], \"outputs.responses.horizon\": [2, 3, 4]}")
                                .without("inference"))));
        assertEquals(2, models.size());
        assertEquals(4, identifications.get());
    }

    @Test
    void cellsReadAFileOnce() {
        AtomicInteger readings = new AtomicInteger();
        DataReader<NoOptions> counting = new DataReader<>() {
            @Override
            public Description<NoOptions> description() {
                return new Description<>(NoOptions.class, "", "", "");
            }

            @Override
            public Recognition recognise(String fileName, byte[] head) {
                return Recognition.NO;
            }

            @Override
            public Dataset read(Path file, NoOptions options, RunContext context) {
                readings.incrementAndGet();
                return Simulated.random(1, 2, 60);
            }
        };
        Analysis analysis = Product.analysis("""
                {"data": {"file": "us-macro.csv", "reader": "counting"}, "model": {"method": "var", "variables": ["y1", "y2"]},
                 "outputs": [], "sweep": {"model.lags": [1, 2, 3]}}""");
        Product.with(
                DataReader.class,
                "counting",
                counting,
                () -> assertEquals(
                        57, Product.run(analysis).array("sweep/cells").get("lags 3", "observations")));
        assertEquals(1, readings.get());
    }
}
