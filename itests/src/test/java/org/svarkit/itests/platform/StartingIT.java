package org.svarkit.itests.platform;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.harness.Launch;

/** The launcher starts under odd locales and options, and leaves nothing behind. */
class StartingIT {

    private static Launch svar(String variable, String value, Object... arguments) {
        ProcessBuilder command = Launch.launcher(arguments);
        command.environment().remove("LC_ALL");
        command.environment().put(variable, value);
        return Launch.of(command);
    }

    @Test
    void aRunUnderPersianDigitsLabelsItsSeriesByTheFile() {
        Path folder = Places.scratch();
        Places.write(folder.resolve("a.json"), """
    {"data": {"file": "%s"}, "model": {"method": "var", "variables": ["ZZ9X"], "lags": 1}, "outputs": ["forecast"]}""".formatted(
                        Places.shared("faults/files/series-named-after-release-date/ons.csv")));
        svar(
                        "JAVA_OPTS",
                        "-Duser.language=fa -Duser.country=IR",
                        "run",
                        folder.resolve("a.json"),
                        "--out",
                        folder.resolve("out"))
                .assertDone();
        assertTrue(Places.read(folder.resolve("out/report.html")).contains("Output of Exampleland"));
    }

    @Test
    void aCollectorOfTheEnvironmentGoesFirst() {
        svar("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC", "--version").assertDone();
        svar("JDK_JAVA_OPTIONS", "-XX:+UseSerialGC", "--version").assertDone();
    }

    @Test
    void theFolderOfADeadProcessIsRemoved() throws IOException {
        Path temporary = Places.scratch();
        Files.createFile(
                Files.createDirectory(temporary.resolve("svarkit-99999999-a")).resolve("in-use"));
        Path busy = Files.createDirectory(temporary.resolve("svarkit-99999999-b"));
        try (FileChannel channel =
                FileChannel.open(busy.resolve("in-use"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            channel.lock();
            svar("JAVA_OPTS", "-Djava.io.tmpdir=" + temporary, "describe", "var")
                    .assertDone();
        }
        assertArrayEquals(
                new String[] {"svarkit-99999999-b"}, temporary.toFile().list());
    }

    @Test
    void aFullDiskIsReported() {
        assumeTrue(Files.exists(Path.of("/dev/full")));
        Launch.of(Launch.command(
                        "sh",
                        "-c",
                        "\"$0\" --version >/dev/full",
                        Places.installation().resolve("bin/svar")))
                .assertRefused("could not be written");
    }

    @Test
    void aQuickStartListsAndComputesWhatTheFrameworkDoes() {
        Path folder = Places.scratch();
        Path noPlugins = Places.scratch();
        assertEquals(
                Launch.svar("methods", "--plugins", noPlugins).assertDone().out(),
                Launch.svar("methods").assertDone().out());
        Places.write(folder.resolve("a.json"), """
                {"data": {"file": "%s"}, "model": {"method": "var", "variables": ["dprod", "rea", "rpoil"], "lags": 2},
                 "identification": "recursive", "outputs": ["responses"], "exports": ["xlsx", "pdf"]}""".formatted(Places.shared("data/kilian-2009.csv")));
        Launch quick = Launch.svar("run", folder.resolve("a.json"), "--out", folder.resolve("quick"))
                .assertDone();
        Launch.svar("run", folder.resolve("a.json"), "--out", folder.resolve("whole"), "--plugins", noPlugins)
                .assertDone();
        assertEquals("", quick.err());
        assertEquals(
                Places.read(folder.resolve("whole/results.json")), Places.read(folder.resolve("quick/results.json")));
        assertEquals(
                Set.of(folder.resolve("whole").toFile().list()),
                Set.of(folder.resolve("quick").toFile().list()));
    }

    @Test
    void theCommonMethodsComeFirst() {
        String listed = Launch.svar("methods").assertDone().out();
        String first = listed.substring(0, listed.indexOf("\n\n"));
        assertTrue(
                first.contains("  var ") && first.contains("  recursive ") && !first.contains("  subset-var "), first);
    }
}
