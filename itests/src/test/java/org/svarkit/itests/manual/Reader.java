package org.svarkit.itests.manual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.svarkit.api.method.Identification;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.PluginJar;
import org.svarkit.itests.scale.Standalone;

/** Follows one page from top to bottom, in an empty folder that looks like both a clone and an archive. */
final class Reader {
    private final Path folder = Places.scratch();
    private final Fragments fragments;
    private final List<String> typed = new ArrayList<>();
    private final List<String> shown = new ArrayList<>();
    private String printed = "";

    Reader(Page page) throws IOException {
        fragments = new Fragments(page, folder);
        Files.createSymbolicLink(folder.resolve("examples"), Places.example(""));
        // In a clone this launcher would first build the product again, under the running tests.
        Files.createSymbolicLink(folder.resolve("svar"), Places.installation().resolve("bin/svar"));
        Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("bin")).resolve("svar"),
                Places.installation().resolve("bin/svar"));
    }

    void follow(Page.Block block) throws IOException {
        String text = block.text();
        switch (block.language()) {
            case "sh" -> commands(text);
            case "text" -> assertPrinted(text.lines().toList());
            case "json" -> json(text);
            case "gosh" -> run("svar", "shell", Places.write(folder.resolve("script.gosh"), text));
            case "console" -> transcript(text);
            case "java" -> java(text);

            default ->
                fail("Nothing runs a block of '" + block.language() + "'. Handle it here, or list it in SnippetsIT:\n"
                        + text);
        }
    }

    /** A first line such as {@code // policy.json} names a file for the commands that follow. */
    void json(String text) {
        if (text.startsWith("// ")) {
            Places.write(folder.resolve(text.lines().findFirst().orElseThrow().substring(3)), text);
        }
        fragments.run(text);
    }

    /** Plays the page's shell session, whose blocks a new build of the plugin separates. */
    void finish() {
        if (!typed.isEmpty()) {
            run(
                    "svar",
                    "shell",
                    "--plugins",
                    "watched",
                    Places.write(folder.resolve("session.gosh"), String.join("\n", typed)));
            assertPrinted(shown);
        }
    }

    private void transcript(String text) throws IOException {
        if (!typed.isEmpty()) {
            Path rebuilt = Files.copy(folder.resolve("watched/my-scheme.jar"), folder.resolve("rebuilt.jar"));
            try (FileSystem jar = FileSystems.newFileSystem(rebuilt)) {
                Files.writeString(jar.getPath("edited.txt"), "");
            }
            // A script cannot wait for the watcher, which ShellIT covers, so it asks for the same swap.
            typed.add("update my-scheme rebuilt.jar");
        }
        text.lines()
                .forEach(
                        line -> (line.startsWith("svar> ") ? typed : shown).add(line.replaceFirst("^svar> |\\.$", "")));
    }

    private void commands(String script) throws IOException {
        if (script.contains("--data studies")) {
            Files.createSymbolicLink(folder.resolve("studies"), Places.shared("data"));
        }
        ProcessBuilder command = Launch.command("sh", "-ec", script);
        run(script.contains("--master") ? Standalone.withSpark(command) : command);
    }

    private void java(String source) {
        if (source.contains("static void main")) {
            // The program ends by itself, so it has left no thread running; and only its own line is printed.
            Launch launch = run(
                    Path.of(System.getProperty("java.home"), "bin", "java"),
                    "-cp",
                    Places.installation() + "/lib/*",
                    Places.write(folder.resolve("Host.java"), source));
            assertEquals("", launch.err());
            assertTrue(launch.out().matches("Impact: [01]\\.\\d+\\R"), launch.out());
            return;
        }
        if (source.contains("implements Identification")) {
            externalSeries(source);
            return;
        }
        Path jar = new PluginJar("com.example.manual", "1")
                .method(
                        Identification.class,
                        "manual",
                        "Manual",
                        "public Identified identify(LinearModel model, NoOptions options, RunContext context) {"
                                + source + "}")
                .build();
        run(
                "svar",
                "run",
                "examples/monetary.json",
                "--set",
                "identification=manual",
                "--set",
                "inference.draws=60",
                "--plugins",
                jar.getParent(),
                "--out",
                "own");
        assertEquals(
                3,
                StoredResults.in(folder.resolve("own"))
                        .values("identification/impact")
                        .toArray()
                        .length);
    }

    /** The manual's whole scheme must find the shock of the built-in one. */
    private void externalSeries(String source) {
        Path jar = new PluginJar("com.example.proxy", "1")
                .method(Identification.class, "proxy", "Proxy", "")
                .source(
                        "Proxy",
                        "package plugin; import org.osgi.service.component.annotations.*;" + PluginJar.imports()
                                + source)
                .build();
        run(
                "svar",
                "run",
                "examples/instrument.json",
                "--set",
                "identification={\"method\": \"proxy\", \"instrument\": \"purchases\"}",
                "--set",
                "inference={\"method\": \"block-bootstrap\", \"draws\": 60}",
                "--plugins",
                jar.getParent(),
                "--out",
                "proxy");
        assertArrayEquals(
                Product.run(Product.runner()
                                .read(Places.example("instrument.json"))
                                .without("inference"))
                        .array("identification/impact")
                        .toArray(),
                StoredResults.in(folder.resolve("proxy"))
                        .values("identification/impact")
                        .toArray(),
                1e-10);
    }

    private Launch run(Object... words) {
        words[0] = words[0].equals("svar") ? folder.resolve("svar") : words[0];
        return run(Launch.command(words));
    }

    private Launch run(ProcessBuilder command) {
        command.environment()
                .putAll(Map.of(
                        "PATH",
                        folder.resolve("bin") + File.pathSeparator + System.getenv("PATH"),
                        "SVARKIT_HOME",
                        folder.resolve("home").toString(),
                        "MAVEN_ARGS",
                        "-DskipTests", // PluginCommandIT runs the new project's tests.
                        "MAVEN_OPTS",
                        "-XX:TieredStopAtLevel=1"));
        Launch launch = Launch.of(command.directory(folder.toFile())).assertDone();
        printed = launch.out();
        return launch;
    }

    private void assertPrinted(List<String> lines) {
        lines.forEach(line -> assertTrue(printed.contains(line), "'" + line + "' is not in:\n" + printed));
    }
}
