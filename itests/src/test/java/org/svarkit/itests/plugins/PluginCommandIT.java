package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.PluginJar;

/** A plugin from nothing to its bands, and the user's home folder, through the real launcher. */
class PluginCommandIT {
    private final Path folder = Places.scratch();

    private ProcessBuilder command(Object... arguments) {
        ProcessBuilder command = Launch.launcher(arguments).directory(folder.toFile());
        command.environment().put("SVARKIT_HOME", folder.resolve("home").toString());
        return command;
    }

    private Launch svar(Object... arguments) {
        return Launch.of(command(arguments));
    }

    @Test
    void aNewProjectBuildsWithALibraryOfItsOwnAndGivesBands() {
        svar("plugin", "new", "my-scheme").assertDone();
        svar("plugin", "new", "my-scheme").assertRefused("exists already");
        Path pom = folder.resolve("my-scheme/pom.xml");
        Places.write(
                pom,
                Places.read(pom)
                        .replace(
                                "<dependencies>",
                                "<dependencies><dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.8.9</version></dependency>"));
        Path source = folder.resolve("my-scheme/src/main/java/example/myschemeplugin/MySchemeIdentification.java");
        Places.write(
                source,
                Places.read(source)
                        .replace(
                                "\"Kilian and",
                                "com.google.gson.internal.GsonBuildConfig.class.getFields()[0].getName() + new com.google.gson.Gson().toJson(1) + \" Kilian and"));
        // One build serves the other kinds too.
        for (String kind : List.of("estimator", "prior", "inference", "output", "reader")) {
            svar("plugin", "new", "my-" + kind, "--kind", kind).assertDone();
            Launch.of(Launch.command("cp", "-R", folder.resolve("my-" + kind + "/src"), pom.getParent()))
                    .assertDone();
        }
        ProcessBuilder maven =
                Launch.command("mvn", "-B", "package").directory(pom.getParent().toFile());
        maven.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
        assertTrue(Launch.of(maven).assertDone().out().contains("Tests run: 38, Failures: 0"));

        svar("plugin", "install", "my-scheme/target/my-scheme.jar").assertDone();
        assertTrue(svar("describe", "my-scheme").assertDone().out().contains("VERSION1 Kilian"));
        svar(
                        "run",
                        Places.example("monetary.json"),
                        "--set",
                        "identification.method=my-scheme",
                        "--set",
                        "inference.draws=100")
                .assertDone();
        Analysis reversed = Product.runner()
                .read(Places.example("monetary.json"))
                .with("inference.draws", 100)
                .with("identification.order", List.of("rate", "inflation", "growth"))
                .with("identification.shocks", List.of("monetary", "cost", "demand"));
        LabelledArray expected = Product.run(reversed).array("outputs/responses/estimate");
        assertEquals(
                expected.bands().get(1).lower(expected.cell("growth", "monetary", 8)),
                StoredResults.in(folder.resolve("out")).number("outputs/responses/estimate/bands/1/lower/0/2/8"),
                1e-12);

        svar("plugin", "remove", "my-scheme").assertDone();
        svar("describe", "my-scheme").assertRefused("no method 'my-scheme'");
    }

    @Test
    void pluginsForOneRunDoNotPersistAndABadJarChangesNothing() {
        svar("plugin", "install", PluginJar.scheme("1.0.0", "1").build()).assertDone();
        svar(
                        "plugin",
                        "install",
                        PluginJar.scheme("3.0.0", "3")
                                .importing("com.example.absent")
                                .build())
                .assertRefused("com.example.absent");
        svar(
                        "run",
                        Places.example("monetary.json"),
                        "--set",
                        "identification=scaled",
                        "--set",
                        "inference.draws=100",
                        "--plugins",
                        PluginJar.scheme("2.0.0", "2").build().getParent())
                .assertDone();

        assertEquals(
                "2.0.0",
                StoredResults.in(folder.resolve("out"))
                        .at("provenance/bundles/com.example.scaled")
                        .getAsString());
        assertTrue(svar("plugin", "list").assertDone().out().startsWith("com.example.scaled 1.0.0 (scaled)"));
    }

    /** The whole oracles take a minute, so {@code itests/plugin-oracles} runs those. */
    @Test
    void aTestOfAPluginThatNeverRunsDoesNotPass() {
        Launch launch = svar(
                        "plugin",
                        "test",
                        PluginJar.scheme("1.0.0", "(new int[0])[1]").build())
                .assertRefused("fails 1 check.");
        assertTrue(launch.out().contains("(Scaled.java:"), launch.out());
    }

    @Test
    void concurrentAndKilledInstallsLeaveAUsableHome() throws Exception {
        List<Path> jars = List.of(
                PluginJar.scheme("1.0.0", "1").build(),
                PluginJar.scheme("2.0.0", "2").build());
        long start = System.nanoTime();
        jars.stream()
                .map(jar -> CompletableFuture.supplyAsync(
                        () -> svar("plugin", "install", jar), task -> new Thread(task).start()))
                .toList()
                .forEach(install -> install.join().assertDone());
        long duration = System.nanoTime() - start;
        for (int tenths : List.of(4, 6, 8)) {
            ProcessBuilder doomed = command("plugin", "install", jars.get(tenths / 2 % 2));
            doomed.environment().put("JAVA_OPTS", "-Djava.io.tmpdir=" + folder);
            Process process = doomed.start();
            process.waitFor(duration * tenths / 10, TimeUnit.NANOSECONDS);
            process.destroyForcibly().waitFor();
        }
        // What a kill leaves at the worst moment: half of a copy.
        Path half = Places.write(folder.resolve("home/plugins/.installing-999999999"), "PK");

        Launch list = svar("plugin", "list").assertDone();
        assertTrue(
                list.out().matches("(?s)com.example.scaled [12].0.0 .*")
                        && list.err().isEmpty(),
                list.toString());
        svar("plugin", "install", jars.get(0)).assertDone();
        assertFalse(Files.exists(half));
    }
}
