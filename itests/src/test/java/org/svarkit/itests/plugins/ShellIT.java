package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.PluginJar;

/** The Gogo shell through the real launcher: scripts, and a person at a terminal. */
class ShellIT {
    private final Path folder = Places.scratch();

    private Launch script(String text, Object... flags) {
        Path file = Places.write(
                folder.resolve("script.gosh"),
                text.replace("EXAMPLES", Places.example("").toString()));
        return Launch.of(Launch.launcher(Stream.concat(Stream.of("shell", file), Arrays.stream(flags))
                        .toArray())
                .directory(folder.toFile()));
    }

    @Test
    void aScriptBuildsRunsComparesAndSavesAnAnalysis() {
        Launch launch = script("""
                # The example, step by step
                data 'EXAMPLES/us-macro.csv'
                series growth '100 * dlog(realgdp)'
                series inflation "400 * dlog(cpi)"
                series rate tbilrate
                sample 1965Q1 2007Q4
                model var --variables [growth
                    inflation rate] --lags 4
                identification recursive --shocks demand,cost,monetary
                inference residual-bootstrap --draws 200
                output responses --horizon 8 --cumulate growth
                first = run
                save saved.json
                set identification.order [rate inflation growth]
                second = run
                model var --variables growth,inflation,rate --lags [criterion=sic max=6]
                check
                compare $first $second
                compare $first $second impact rate
                show $first responses growth monetary
                plot $first responses growth monetary
                x = value $first responses growth monetary 8
                echo found $x
                export $first out
                lb | grep shell
                """).assertDone();

        double expected = Product.run(
                        Product.runner().read(Places.example("monetary.json")).without("inference"))
                .array("outputs/responses/estimate")
                .get("growth", "monetary", 8);
        for (String part : List.of(
                "Not computed again: model.",
                "same values",
                "differs by up to",
                "difference",
                "lower 0.68",
                "horizon 0 to 8",
                "found " + expected,
                "Active")) {
            assertTrue(launch.out().contains(part), part + " is not in " + launch.out());
        }
        Launch.svar("run", folder.resolve("saved.json"), "--out", folder.resolve("again"))
                .assertDone();
        assertEquals(
                StoredResults.in(folder.resolve("out")).at("outputs"),
                StoredResults.in(folder.resolve("again")).at("outputs"));
    }

    @Test
    void aScriptTakesArgumentsAndComparesAnyNumberOfRunsStoredOnesToo() {
        Launch launch = script("""
        load 'EXAMPLES/monetary.json'
        set inference.draws 50
        set model.lags $1
        short = (run)
        export $short stored
        set model.lags $2
        set outputs.responses.horizon 3
        long = (run)
        load stored/results.json
        third = (run)
        again = open stored
        compare $again $long $third responses growth monetary
        plot $again $long $third responses growth monetary
        help plot
        help recursive
        series x 100 * dlog(realgdp)
        """, 1, 5).assertRefused("line 16", "put a formula or restriction in quotes");
        Analysis example =
                Product.runner().read(Places.example("monetary.json")).with("inference.draws", 50);
        LabelledArray one = Product.run(example.with("model.lags", 1)).array("outputs/responses/estimate");
        LabelledArray five = Product.run(example.with("model.lags", 5)).array("outputs/responses/estimate");
        int cell = one.cell("growth", "monetary", 3);
        String[] row = launch.out()
                .lines()
                .filter(line -> line.matches("\\s*growth\\W+monetary\\W+3\\s.*"))
                .findFirst()
                .orElseThrow(() -> new AssertionError(launch.out()))
                .strip()
                .split("\\s+");
        double[] expected = {
            one.value(cell),
            five.value(cell),
            five.value(cell),
            one.bands().get(1).lower(cell),
            one.bands().get(1).upper(cell)
        };
        assertArrayEquals(
                expected,
                Stream.of(row)
                        .skip(row.length - 9)
                        .limit(5)
                        .mapToDouble(Double::parseDouble)
                        .toArray(),
                1e-3);
        for (String part : List.of(
                "The analysis is as it was.",
                "+ third (dots: band of level",
                "horizon 0 to 3",
                "Example: plot $a",
                "Kilian")) {
            assertTrue(launch.out().contains(part), part + " is not in " + launch.out());
        }
    }

    @Test
    void theListOfAllowedPluginsHoldsAgainstFelixsOwnCommands() throws IOException {
        Path installation = Files.createDirectory(folder.resolve("installation"));
        for (String part : List.of("bundles", "shell")) {
            Files.createSymbolicLink(
                    installation.resolve(part), Places.installation().resolve(part));
        }
        Places.write(installation.resolve("allowed-plugins.txt"), "0".repeat(64) + "  approved.jar\n");
        Path jar = PluginJar.scheme("1.0.0", "1").build();
        // Given a URL, 'start' installs too.
        ProcessBuilder command = Launch.launcher(
                "shell",
                Places.write(folder.resolve("a.gosh"), "felix:start $1\nmethods\nfelix:install $1\n"),
                jar.toUri());
        command.environment().put("JAVA_OPTS", "-Dsvarkit.installation=" + installation);
        Launch launch = Launch.of(command);
        assertEquals(2, launch.status());
        assertTrue(launch.err().contains("not on the list of allowed plugins"), launch.err());
        assertTrue(launch.out().contains(" recursive ") && !launch.out().contains("A test method."), launch.toString());
    }

    @Test
    void aScriptStopsAtItsFirstError() {
        Launch launch = script("load 'EXAMPLES/monetary.json'\n\nset model.lags 99\nrun\necho too far\n")
                .assertRefused("script.gosh, line 4", "model.lags");
        assertFalse(launch.out().contains("too far"));
        script("modle var").assertRefused("Did you mean 'model'?");
        script("set identification.restrictions r>0").assertRefused("quotes");
        assertFalse(Files.exists(folder.resolve("0")));
    }

    @Test
    void installAndUpdateReplaceAPluginSafely() {
        Launch launch = script("""
                install 'file:%s'
                update com.example.scaled '%s'
                plugins
                uninstall com.example.scaled
                describe scaled
                """.formatted(
                                PluginJar.scheme("1.0.0", "1").build(),
                                PluginJar.scheme("2.0.0", "2").build()))
                .assertRefused("line 5", "no method 'scaled'");
        assertTrue(launch.out().contains("  com.example.scaled 2.0.0 (scaled)  "), launch.out());
    }

    /** The showpiece, on a real terminal that script(1) provides. */
    @Test
    void aPersonCompletesSwapsAPluginAndStopsARun() throws Exception {
        Path plugins = Files.createDirectory(folder.resolve("plugins"));
        PluginJar.scheme("1.0.0", "1").write(plugins.resolve("scheme.jar"));
        Path screen = folder.resolve("screen");
        // A build that was started in the background ignores Ctrl-C, and its children would inherit that.
        ProcessBuilder command = Launch.command(
                        "env",
                        "--default-signal=INT",
                        "script",
                        "-qefc",
                        "stty cols 200 rows 50; exec '" + Places.installation() + "/bin/svar' shell --plugins plugins",
                        "/dev/null")
                .directory(folder.toFile())
                .redirectOutput(screen.toFile())
                .redirectErrorStream(true);
        command.environment()
                .putAll(Map.of(
                        "TERM", "xterm", "SVARKIT_HOME", folder.resolve("home").toString()));
        Process process = command.start();
        try {
            var person = new Person(process, screen);
            person.sees("svar>");
            person.types("load '" + Places.example("monetary.json") + "'\n").sees("svar>");
            person.types("mod\tvar --vari\t[gro\tinfl\trate] --lags 4\n").sees("svar>");
            person.types("identification scal\t\n").sees("svar>");
            person.types("set inference.draws 100\n").sees("svar>");
            person.types("run\n").sees("raises growth by 0.75 per cent").sees("svar>");
            Files.move(
                    PluginJar.scheme("2.0.0", "2").build(),
                    plugins.resolve("scheme.jar"),
                    StandardCopyOption.REPLACE_EXISTING);
            person.sees("Installed com.example.scaled 2.0.0");
            person.types("\033OA\n")
                    .sees("raises growth by 1.5 per cent")
                    .sees("Not computed again: model.")
                    .sees("svar>");
            person.types("set inference.draws 300000\n").sees("svar>");
            person.types("run\n")
                    .sees("/300000")
                    .sees(" left")
                    .types("\003")
                    .sees("The run was stopped.")
                    .sees("svar>");
            person.types("kept = (results)\n").sees("svar>");
            person.types("set inference.inter\thal\t\n").sees("svar>");
            person.types("echo $ke\t\n").sees("Results with").sees("svar>");
            Path deaf = PluginJar.scheme(
                            "3.0.0",
                            "java.util.concurrent.CompletableFuture.supplyAsync(() -> 1.0, task -> System.err.println(\"hanging\")).join()")
                    .build();
            person.types("install '" + deaf + "'\n").sees("Installed").sees("svar>");
            person.types("run\n")
                    .sees("hanging")
                    .types("\003")
                    .sees("Ctrl-C again")
                    .types("\003")
                    .sees("abandoned")
                    .sees("svar>");
            person.types("identification recursive\n").sees("svar>");
            person.types("set inference.draws 50\n").sees("svar>");
            person.types("run\n").sees("raises growth").sees("svar>");
            person.types("\004");
            assertTrue(process.waitFor(60, TimeUnit.SECONDS));
            assertEquals(0, process.exitValue());
            assertTrue(Places.read(folder.resolve("home/history"))
                    .contains("model var --variables [growth inflation rate] --lags 4"));
            assertTrue(Places.read(folder.resolve("home/history")).contains("set inference.interval hall"));
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    /** Types, and waits for text to appear after what was last seen. */
    private static final class Person {
        private final Process process;
        private final Path screen;
        private int seen;

        Person(Process process, Path screen) {
            this.process = process;
            this.screen = screen;
        }

        Person types(String keys) throws IOException {
            process.getOutputStream().write(keys.getBytes(StandardCharsets.UTF_8));
            process.getOutputStream().flush();
            return this;
        }

        Person sees(String text) throws Exception {
            for (int wait = 0; wait < 1200; wait++) {
                int at = Files.readString(screen, StandardCharsets.ISO_8859_1).indexOf(text, seen);
                if (at >= 0) {
                    seen = at + text.length();
                    return this;
                }
                Thread.sleep(50);
            }
            throw new AssertionError("no '" + text + "' in " + Files.readString(screen, StandardCharsets.ISO_8859_1));
        }
    }
}
