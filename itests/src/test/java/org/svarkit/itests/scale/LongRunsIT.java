package org.svarkit.itests.scale;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Checkpoints;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Launch;
import org.svarkit.runtime.SvarKit;

/** Draws that do not fit in memory, and runs that are killed. */
class LongRunsIT {
    private static final String CHAIN = "'draws': 100, 'burn_in': 60, 'thinning': 2, 'chains': 1";

    private static ProcessBuilder run(Path home, String heap, Object... arguments) {
        ProcessBuilder command = Launch.launcher(
                Stream.concat(Stream.of("run"), Arrays.stream(arguments)).toArray());
        command.environment().putAll(Map.of("SVARKIT_HOME", home.toString(), "JAVA_OPTS", "-Xmx" + heap));
        return command;
    }

    private static List<File> checkpoints(Path home) {
        return List.of(
                Objects.requireNonNullElse(home.resolve("checkpoints").toFile().listFiles(), new File[0]));
    }

    @Test
    void drawsOfTwiceTheHeapGiveTheSameExactQuantiles() {
        // 20,000 draws of 804 numbers are 123 MiB.
        Path file =
                Analyses.file(Analyses.SMALL.with("inference.draws", 20_000).with("outputs.responses.horizon", 199));
        Path home = Places.scratch();
        Path ample = Places.scratch();
        Path tight = Places.scratch();
        Launch.of(run(home, "1g", file, "--out", ample)).assertDone();
        Launch.of(run(home, "64m", file, "--out", tight, "--threads", 2)).assertDone();
        Analyses.assertSameResults(ample, tight);
        assertEquals(List.of(), checkpoints(home));
    }

    @Test
    void aChainThatJustFitsCanAlsoBeSaved() {
        Path data = Places.shared("data/r-usmacro.csv");
        Analysis chain = Product.runner()
                .read(Places.root().resolve("itests/workloads/W6-primiceri.json"))
                .with("data.file", data)
                .with("inference.draws", 850)
                .with("inference.thinning", 1);
        Path file = Places.write(
                Places.scratch().resolve("chain.json"), Product.runner().format(chain));
        // 850 states are nearly the fifth of the heap that a chain may take.
        Launch.of(run(Places.scratch(), "192m", file, "--checkpoint-after", 0, "--out", Places.scratch()))
                .assertDone();
    }

    @Test
    void aKilledRunGoesOnFromItsCheckpoint() throws Exception {
        Path marks = Places.scratch();
        Path home = Places.scratch();
        Path out = Places.scratch();
        Path file =
                Analyses.file(Analyses.SMALL.identification(Step.of("gated")).with("inference.draws", 320));
        Object[] arguments = {
            file, "--plugins", Analyses.gatedPlugin(marks), "--threads", 1, "--checkpoint-after", 0, "--out", out
        };
        Path gate = Places.write(marks.resolve("closed"), "");
        Process doomed = run(home, "512m", arguments)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            Standalone.await(() -> Analyses.draws(marks).containsValue(200L), () -> "it never reached the gate");
        } finally {
            doomed.destroyForcibly().waitFor();
        }
        Files.delete(gate);
        Files.delete(marks.resolve(Long.toString(doomed.pid())));
        // Six units of 32 draws were saved. The kill is made to have torn the last.
        try (FileChannel saved = FileChannel.open(checkpoints(home).get(0).toPath(), StandardOpenOption.WRITE)) {
            saved.truncate(saved.size() - 5);
        }

        assertTrue(Launch.of(run(home, "512m", arguments))
                .assertDone()
                .err()
                .contains("checkpoint with 5 finished units"));
        assertEquals(List.of(320L - 5 * 32), List.copyOf(Analyses.draws(marks).values()));
        assertEquals(List.of(), checkpoints(home));
        Path unbroken = Places.scratch();
        arguments[arguments.length - 1] = unbroken;
        assertEquals("", Launch.of(run(home, "512m", arguments)).assertDone().err());
        Analyses.assertSameResults(unbroken, out);
    }

    @Test
    void aCheckpointServesOnlyTheSameAnalysisAndCode() {
        Checkpoints checkpoints = new Checkpoints(Places.scratch(), Duration.ZERO);
        Analysis analysis = Analyses.SMALL.with("data.file", Places.example("us-macro.csv"));
        try (SvarKit kit = SvarKit.start()) {
            // Stops each run halfway, and says whether it had found a checkpoint.
            Predicate<Analysis> resumes = variant -> {
                AtomicBoolean noted = new AtomicBoolean();
                AtomicBoolean halfway = new AtomicBoolean();
                Monitor monitor = new Monitor() {
                    @Override
                    public void progress(String task, long done, long total) {
                        halfway.set(2 * done > total);
                    }

                    @Override
                    public void note(String sentence) {
                        noted.set(true);
                    }

                    @Override
                    public boolean isCancelled() {
                        return halfway.get();
                    }
                };
                assertThrows(
                        CancellationException.class,
                        () -> kit.runner()
                                .run(RunRequest.of(variant)
                                        .withThreads(1)
                                        .withCheckpoints(checkpoints)
                                        .withMonitor(monitor)));
                return noted.get();
            };
            assertFalse(resumes.test(analysis));
            assertTrue(resumes.test(analysis));
            assertFalse(resumes.test(analysis.with("seed", 2)));
            kit.plugins().load(Analyses.gatedPlugin(Places.scratch()));
            assertFalse(resumes.test(analysis));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'bvar', 'prior': {'method': 'minnesota', 'lambda': 'hierarchical'}",
                "'bvar', 'prior': 'independent'",
                "'sv-bvar', 'pilot_sweeps': 10",
                "'tvp-var', 'pilot_sweeps': 10",
                "'markov-switching-bvar', 'pilot_sweeps': 10"
            })
    void aStoppedChainGoesOnFromItsLastSweep(String method) {
        assertResumes("""
                {'model': {'method': %s, 'variables': ['tbilrate', 'unemp'], 'lags': 1}, 'outputs': [{'method': 'forecast', 'horizon': 2}],
                 'inference': {'method': 'posterior', %s}}""".formatted(method, CHAIN));
    }

    @Test
    void soDoesOneThatTunesItsOwnSteps() {
        assertResumes("""
                {'outputs': [{'method': 'structural-moving-average', 'variables': ['tbilrate', 'unemp'], 'shocks': ['a', 'b'],
                              'horizon': 1, 'beliefs': [], %s}]}""".formatted(CHAIN));
    }

    private static void assertResumes(String json) {
        Analysis analysis = Product.analysis(json.replace('\'', '"'));
        RunRequest request = RunRequest.of(analysis.with("data.file", Places.example("us-macro.csv")));
        RunRequest saving = request.withCheckpoints(new Checkpoints(Places.scratch(), Duration.ZERO));
        Sweeps stopped = new Sweeps(192);
        assertThrows(CancellationException.class, () -> Product.runner().run(saving.withMonitor(stopped)));

        Sweeps resumed = new Sweeps(Long.MAX_VALUE);
        Results results = Product.runner().run(saving.withMonitor(resumed));
        assertFalse(resumed.reported.contains(128L), "the saved sweeps were not run again");
        assertTrue(stopped.reported.contains(128L) && resumed.reported.contains(256L));
        Results unbroken = Product.runner().run(request);
        assertEquals(
                unbroken.findings().arrays().keySet(),
                results.findings().arrays().keySet());
        unbroken.findings()
                .arrays()
                .forEach((path, array) ->
                        assertArrayEquals(array.toArray(), results.array(path).toArray(), path));
    }

    /** Notes the sweeps that chains report, and stops the run at one of them. */
    private record Sweeps(long last, List<Long> reported) implements Monitor {
        Sweeps(long last) {
            this(last, new CopyOnWriteArrayList<>());
        }

        @Override
        public void progress(String task, long done, long total) {
            if (task.equals("chains")) {
                reported.add(done);
            }
        }

        @Override
        public boolean isCancelled() {
            return reported.contains(last);
        }
    }

    @Test
    void whatCannotFitIsRefusedWithItsSize() {
        Path file = Analyses.file(Analyses.SMALL.with("inference.draws", 100_000_000));
        Launch.of(run(Places.scratch(), "256m", file, "--out", Places.scratch()))
                .assertRefused("inference.draws", "MiB of memory", "JAVA_OPTS=-Xmx");
    }
}
