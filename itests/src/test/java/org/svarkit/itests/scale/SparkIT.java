package org.svarkit.itests.scale;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.Archives;
import org.svarkit.itests.harness.Launch;

/** Runs on Spark give the results of local runs. */
class SparkIT {
    private static ProcessBuilder run(Path file, Path out, Object... flags) {
        return Standalone.withSpark(
                Launch.launcher(Stream.concat(Stream.of("run", file, "--quiet", "--out", out), Arrays.stream(flags))
                        .toArray()));
    }

    @Test
    void aClusterRunsADriversPluginAndSurvivesTheLossOfAWorker() throws Exception {
        Path marks = Places.scratch();
        Path plugins = Analyses.gatedPlugin(marks);
        Path file = Analyses.file(Analyses.SMALL
                .identification(Step.of("gated"))
                .with("inference.draws", 1500)
                .with("inference.bias", "bootstrap"));
        Path remote = Places.scratch();
        Path gate = Places.write(marks.resolve("closed"), "");
        try (Standalone cluster = new Standalone()) {
            CompletableFuture<Launch> driver = CompletableFuture.supplyAsync(
                    () -> Launch.of(run(file, remote, "--plugins", plugins, "--master", cluster.url())));
            Standalone.await(
                    () -> driver.isDone()
                            || Analyses.draws(marks).values().stream()
                                            .filter(count -> count >= 200)
                                            .count()
                                    == 2,
                    () -> "two executors never drew");
            assertFalse(driver.isDone(), () -> driver.join().err());
            cluster.killWorkerOf(Analyses.draws(marks).keySet().iterator().next());
            Files.delete(gate);
            assertEquals("", driver.get().assertDone().err().replaceAll("(?m)^Warning: .*\\R", ""));
        }
        assertEquals(2, Analyses.draws(marks).size(), "the driver drew nothing");
        assertEquals("spark", StoredResults.in(remote).at("inference/executor").getAsString());
        Path local = Places.scratch();
        Launch.of(run(file, local, "--plugins", plugins)).assertDone();
        Analyses.assertSameResults(local, remote);
    }

    static Stream<Analysis> otherWork() {
        return Stream.of(
                Analyses.SMALL.with("sweep", Map.of("model.lags", List.of(1, 3, 500))),
                Analyses.SMALL
                        .model(Step.of("bvar")
                                .with("variables", List.of("growth", "unemp"))
                                .with("lags", 2)
                                .with("prior", Step.of("minnesota").with("lambda", "hierarchical")))
                        .identification(Step.of("signs")
                                .with("shocks", List.of("demand"))
                                .with(
                                        "restrictions",
                                        List.of(
                                                "response(growth, demand, 0) > 0",
                                                "response(unemp, demand, 0..2) < 0")))
                        .inference(Step.of("posterior").with("draws", 200).with("burn_in", 100)),
                Analyses.SMALL
                        .without("inference")
                        .outputs(Step.of("simulation-study")
                                .with("replications", 20)
                                .with("horizon", 2)
                                .with("inference", Step.of("delta"))));
    }

    @ParameterizedTest
    @MethodSource("otherWork")
    void sweepsChainsAndStudiesTravelToo(Analysis analysis) {
        Path file = Analyses.file(analysis);
        Path local = Places.scratch();
        Path remote = Places.scratch();
        Launch.of(run(file, local)).assertDone();
        Launch.of(run(file, remote, "--master", "local[2]")).assertDone();
        Analyses.assertSameResults(local, remote);
        // Each of them asks for the cluster before it does its work.
        Launch.of(run(file, remote, "--master", "spark://127.0.0.1")).assertRefused("spark://host:port");
    }

    @Test
    void aMissingMasterOrSparkIsExplained() throws IOException {
        Path file = Analyses.file(Analyses.SMALL);
        Launch.of(run(file, Places.scratch(), "--master", "spark://127.0.0.1:" + Standalone.freePort()))
                .assertRefused("nothing answers there within 5 s");
        ProcessBuilder without = run(file, Places.scratch(), "--master", "local[2]");
        without.environment().put("SPARK_HOME", Places.scratch().toString());
        without.environment().put("PATH", "/usr/bin:/bin");
        Launch.of(without).assertRefused("no Spark was found");
    }

    @Test
    void aMasterThatNeverAnswersIsGivenUpInTheStatedTime() throws IOException {
        try (ServerSocket mute = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
            ProcessBuilder command = run(
                    Analyses.file(Analyses.SMALL),
                    Places.scratch(),
                    "--master",
                    "spark://127.0.0.1:" + mute.getLocalPort());
            command.environment().put("JAVA_OPTS", "-Dsvarkit.spark.patience=4");
            Launch.of(command).assertRefused("no master answered within 4 s", "without --master");
        }
    }

    @Test
    void theArchiveFindsSparkThroughSparkSubmit() throws IOException {
        Path unpacked = Archives.unpack(Places.scratch());
        // As package managers lay it out: a link on the PATH, to the script beside Spark's jars.
        Path spark = Places.scratch();
        Files.createSymbolicLink(spark.resolve("jars"), Standalone.home().resolve("jars"));
        Path onPath = Places.scratch();
        Files.createSymbolicLink(onPath.resolve("spark-submit"), Places.write(spark.resolve("bin/spark-submit"), ""));
        Path file = Analyses.file(Analyses.SMALL);
        Path remote = Places.scratch();
        ProcessBuilder command = Standalone.withSpark(
                Launch.command(unpacked.resolve("bin/svar"), "run", file, "--master", "local[2]", "--out", remote));
        command.environment().remove("SPARK_HOME");
        command.environment().put("SVARKIT_ARCHIVE", "off");
        command.environment().merge("PATH", onPath.toString(), (path, first) -> first + File.pathSeparator + path);
        Launch.of(command).assertDone();
        assertEquals("spark", StoredResults.in(remote).at("inference/executor").getAsString());
    }
}
