package org.svarkit.itests.scale;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Job;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.draws.Wire;
import org.svarkit.api.draws.WorkUnit;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.DrawExecutor;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Work that has been through its bytes gives the same results, here with data from memory and no Spark. */
class WireIT {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void workSurvivesItsBytes(long seed) {
        List<String> steps = new CopyOnWriteArrayList<>();
        DrawExecutor<NoOptions> throughBytes = new DrawExecutor<>() {
            @Override
            public Description<NoOptions> description() {
                return new Description<>(NoOptions.class, "", "", "");
            }

            @Override
            public void execute(
                    List<WorkUnit> units,
                    Supplier<Function<WorkUnit, DrawBlock>> localWorkers,
                    Consumer<DrawBlock> done,
                    NoOptions options,
                    RunContext context) {
                steps.add(units.get(0).job().step());
                try {
                    List<WorkUnit> received = Wire.units(Wire.of(units), Places.scratch());
                    assertEquals(units.get(0).job(), received.get(0).job());
                    Product.runner().work(received, block -> done.accept(Wire.block(Wire.of(block))));
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            }
        };
        Dataset whole = Simulated.random(seed, 2, 90);
        Dataset data =
                whole.with(whole.get("x1").differenced(1)).withSample(Period.quarter(1951, 1), Period.quarter(1970, 4));
        Analysis plain = Analyses.SMALL
                .without("data")
                .with("model.variables", List.of("y1", "y2"))
                .with("seed", seed);
        Analysis chains = plain.with("model.method", "bvar")
                .with("model.prior", Step.of("minnesota").with("lambda", "hierarchical"))
                .inference(Step.of("posterior").with("draws", 40).with("burn_in", 20));
        Analysis study = plain.with("inference.bias", "bootstrap")
                .outputs(Step.of("responses"), Step.of("simulation-study").with("replications", 10));
        for (Analysis analysis : List.of(chains, study, plain.with("sweep", Map.of("model.lags", List.of(1, 2))))) {
            Map<String, LabelledArray> expected =
                    Product.run(analysis, data).findings().arrays();
            Product.with(DrawExecutor.class, "bytes", throughBytes, () -> {
                Map<String, LabelledArray> found = Product.runner()
                        .run(RunRequest.of(analysis).withData(data).withExecutor(Step.of("bytes")))
                        .findings()
                        .arrays();
                assertEquals(List.copyOf(expected.keySet()), List.copyOf(found.keySet()));
                expected.forEach((path, array) -> {
                    assertArrayEquals(array.toArray(), found.get(path).toArray(), path);
                    assertEquals(array.axes(), found.get(path).axes());
                    assertEquals(array.display(), found.get(path).display());
                    assertEquals(
                            array.bands().stream().map(band -> band.upper(0)).toList(),
                            found.get(path).bands().stream()
                                    .map(band -> band.upper(0))
                                    .toList());
                });
            });
        }
        assertEquals(
                List.of("inference", "", "outputs.simulation-study", "sweep"),
                steps.stream().distinct().toList());
    }

    @Test
    void workBeyondTwoGibibytesIsStreamedWholeAndRefusedAsOneArray() throws IOException {
        LabelledArray states =
                LabelledArray.adopt(new double[1 << 20], Axis.range("state", 1, 1024), Axis.range("cell", 1, 1024));
        Findings parameters = Findings.EMPTY;
        for (int part = 0; part < 256; part++) {
            parameters = parameters.with("part" + part, states);
        }
        Job job = new Job(Analysis.EMPTY, Optional.empty(), Map.of(), Map.of(), List.of(), "inference");
        List<WorkUnit> units = List.of(new WorkUnit(job, new Stage("posterior", parameters), 0, 1));
        AtomicLong written = new AtomicLong();

        Wire.write(units, new OutputStream() {
            @Override
            public void write(int one) {
                written.incrementAndGet();
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                written.addAndGet(length);
            }
        });

        assertEquals(1, written.get() / Math.pow(2, 31), 0.01);
        assertTrue(assertThrows(InputException.class, () -> Wire.of(units))
                .getMessage()
                .contains("fewer draws"));
    }
}
