package org.svarkit.itests.platform;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonParser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.Launch;

/** The real launcher, as a user runs it. */
class CommandLineIT {
    private static final Path EXAMPLE = Places.example("monetary.json");

    private static Launch run(Path folder, String javaOptions, Object... more) {
        ProcessBuilder command = Launch.launcher(Stream.concat(
                        Stream.of("run", EXAMPLE, "--out", folder, "--set", "inference.draws=200"), Arrays.stream(more))
                .toArray());
        command.environment().put("JAVA_OPTS", javaOptions);
        return Launch.of(command);
    }

    @Test
    void theExampleEndsWithASummaryAndFilesThatAgree() {
        Path folder = Places.scratch().resolve("new folder");
        Launch launch = run(folder, "-Xmx512m").assertDone();
        var results = StoredResults.in(folder);

        assertEquals("", launch.err());
        assertTrue(launch.out().contains("observations: 168") && launch.out().contains("report.html"), launch.out());
        assertEquals(200, results.number("inference/draws"));
        assertEquals("threads", results.at("inference/executor").getAsString());
        assertEquals("degrees-of-freedom", results.at("analysis/model/divisor").getAsString());
        assertEquals(
                64, results.at("provenance/data/us-macro.csv").getAsString().length());
        String cell = "/2/1/3";
        String row = Stream.of("values", "bands/0/lower", "bands/0/upper", "bands/1/lower", "bands/1/upper")
                .map(part ->
                        results.at("outputs/responses/estimate/" + part + cell).getAsString())
                .collect(Collectors.joining(",", "\nrate,cost,3,", "\n"));
        String table = Places.read(folder.resolve("responses.estimate.csv"));
        assertTrue(
                table.startsWith("variable,shock,horizon,value,lower_68,upper_68,lower_90,upper_90\n")
                        && table.contains(row),
                row);
        assertTrue(
                Places.read(folder.resolve("responses.estimate.svg")).contains(">monetary shock; percentage points<"));

        Path again = Places.scratch();
        Launch.svar(
                        "run",
                        Places.write(
                                again.resolve("again.json"),
                                results.at("analysis").toString()),
                        "--out",
                        again,
                        "--quiet",
                        "--threads",
                        "1")
                .assertDone();
        assertEquals(results.at("outputs"), StoredResults.in(again).at("outputs"));
    }

    @Test
    void theNumbersAreTheSameWithAndWithoutTheVectorModule() {
        Path with = Places.scratch();
        Path without = Places.scratch();
        String log = "-Xlog:class+load:file=";
        run(with, "-Dsvarkit.vector=true " + log + with.resolve("classes")).assertDone();
        // Started from the class path, the launcher may not load the module.
        Launch.of(Launch.command(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-Dsvarkit.vector=true",
                        log + without.resolve("classes"),
                        "-cp",
                        Places.installation() + "/lib/*",
                        "org.svarkit.cli.Main",
                        "run",
                        EXAMPLE,
                        "--out",
                        without,
                        "--set",
                        "inference.draws=200"))
                .assertDone();

        assertTrue(Places.read(with.resolve("classes")).contains("jdk.incubator.vector.DoubleVector "));
        assertFalse(Places.read(without.resolve("classes")).contains("jdk.incubator.vector.DoubleVector "));
        assertEquals(
                StoredResults.in(with).at("outputs"), StoredResults.in(without).at("outputs"));
    }

    @Test
    void aRefusedRunLeavesEarlierResultsAndANewOneRemovesOnlyOurFiles() {
        Path folder = Places.scratch();
        Path notes = Places.write(folder.resolve("notes.csv"), "mine");
        run(folder, "").assertDone();
        String earlier = Places.read(folder.resolve("results.json"));

        run(folder, "", "--set", "model.lags=99").assertRefused("model.lags");
        assertEquals(earlier, Places.read(folder.resolve("results.json")));

        run(folder, "", "--set", "outputs=[\"responses\"]", "--seed", "7").assertDone();
        assertEquals(7, StoredResults.in(folder).number("analysis/seed"));
        assertFalse(Files.exists(folder.resolve("forecast.estimate.csv")));
        assertEquals("mine", Places.read(notes));
    }

    @Test
    void checksListsAndDescribes() {
        Path moved = Places.write(Places.scratch().resolve("moved.json"), Places.read(EXAMPLE));
        Launch.svar("check", moved).assertRefused("us-macro.csv", "--data");
        Launch.svar("check", moved, "--data", Places.example("")).assertDone();
        Launch.svar("run", EXAMPLE, "--thread", "2").assertRefused("Did you mean '--threads'?");
        Launch.svar("run", EXAMPLE, "--out", moved).assertRefused("--out");
        Launch.svar("describe", "recursiv").assertRefused("Did you mean 'recursive'?");
        assertTrue(Launch.svar("describe", "var").assertDone().out().contains("(default \"degrees-of-freedom\")"));
        assertTrue(
                JsonParser.parseString(
                                Launch.svar("methods", "--json").assertDone().out())
                        .getAsJsonArray()
                        .asList()
                        .stream()
                        .anyMatch(
                                method -> method.toString()
                                        .startsWith(
                                                "{\"method\":\"recursive\",\"kind\":\"identification\",\"provider\":\"org.svarkit.zeros\"")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"W1-bootstrap-oil.json", "W2-bootstrap-monetary.json"})
    void theWorkloadsRunInASmallHeap(String name) {
        Path folder = Places.scratch();
        ProcessBuilder command = Launch.launcher("run", Places.shared("benchmarks/" + name), "--out", folder);
        command.environment().put("JAVA_OPTS", "-Xmx512m");
        Launch.of(command).assertDone();

        assertEquals(2000, StoredResults.in(folder).number("inference/tried"));
    }
}
