package org.svarkit.itests.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.DataFile;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Launch;

/** {@code svar data}, {@code init} and {@code schema}. */
class DataCommandsIT {
    @Test
    void dataShowsSpansAndGaps() {
        String shown = Launch.svar(
                        "data",
                        DataFile.of("date,a\n2000Q1,1\n2000Q2,\n2000Q3,3\n").path())
                .assertDone()
                .out();

        assertTrue(
                shown.contains("1 quarterly series, 2000Q1 to 2000Q3") && shown.contains("2000Q2 (table.csv, line 3)"),
                shown);
        assertEquals(
                "",
                Launch.svar("data", DataFile.published("fred-norway-gdp.xls").path())
                        .assertDone()
                        .err());
    }

    @Test
    void initWritesAnAnalysisThatRunsAndNeverReplacesOne() {
        SplittableRandom random = new SplittableRandom(1);
        Path data = DataFile.of(IntStream.range(0, 60)
                        .mapToObj(t ->
                                (1950 + t) + ",5," + random.nextDouble() + "," + (t == 3 ? "" : random.nextDouble()))
                        .collect(Collectors.joining("\n", "year,flat,\"a \"\"b\",c\n", "")))
                .path();
        Path file = data.resolveSibling("first.json");

        Launch.svar("init", data, "--out", file).assertDone();

        Analysis analysis = Product.runner().read(file);
        assertEquals(Optional.of(List.of("a \"b", "c")), analysis.get("model.variables"));
        assertEquals(Optional.of(List.of("1954", "2009")), analysis.get("data.sample"));
        assertEquals(
                54,
                Product.runner()
                        .run(RunRequest.of(analysis).withFolders(List.of(data.getParent())))
                        .number("model/observations"));
        Launch.svar("init", data, "--out", file).assertRefused("exists already");
    }

    @Test
    void theSchemaAcceptsTheExamplesAndRejectsSlips() throws IOException {
        JsonSchema schema = JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7)
                .getSchema(Launch.svar("schema").assertDone().out());
        Function<Analysis, Set<?>> faults =
                analysis -> schema.validate(Product.runner().format(analysis), InputFormat.JSON);
        Analysis sound = Product.runner().read(Places.example("monetary.json")).with("$schema", "svar.schema.json");

        try (Stream<Path> files = Files.list(Places.example(""))) {
            files.filter(file -> file.toString().endsWith(".json"))
                    .forEach(file ->
                            assertEquals(Set.of(), faults.apply(Product.runner().read(file)), file.toString()));
        }
        assertEquals(Set.of(), faults.apply(sound));
        assertEquals(Set.of(), faults.apply(Product.runner().check(Product.request(sound))));
        Map.of(
                        "model.lag",
                        2,
                        "model.lags",
                        -1,
                        "model.method",
                        "vra",
                        "model.divisor",
                        "n",
                        "outputs.responses.horizon",
                        "far",
                        "data.smple",
                        1)
                .forEach((key, value) ->
                        assertFalse(faults.apply(sound.with(key, value)).isEmpty(), key));
    }
}
