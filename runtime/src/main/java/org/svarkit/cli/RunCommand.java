package org.svarkit.cli;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Checkpoints;
import org.svarkit.api.run.Monitor;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.runtime.Cluster;
import org.svarkit.runtime.SvarKit;

/** {@code svar run}. */
final class RunCommand implements Command {
    private static final long CHECKPOINT_SECONDS = 10;

    @Override
    public String name() {
        return "run";
    }

    @Override
    public String operands() {
        return "FILE";
    }

    @Override
    public String summary() {
        return "Runs an analysis, and writes its results and report.";
    }

    @Override
    public List<Flag> flags() {
        return List.of(
                new Flag("out", "DIR", "The folder for the results. Default: out."),
                Requests.DATA,
                Requests.SET,
                Requests.SEED,
                Requests.ROOT,
                Requests.TIMEOUT,
                Requests.MEMORY,
                Platform.PLUGINS,
                new Flag("threads", "N", "The number of threads. Default: one for each processor."),
                new Flag(
                        "master",
                        "URL",
                        "Runs draws, chains, sweeps and studies on Spark, as with spark://host:7077 or local[2]."),
                new Flag(
                        "checkpoint-after",
                        "SECONDS",
                        "How long draws run before they are saved, so that a stopped run can go on. Default: "
                                + CHECKPOINT_SECONDS + "."),
                new Flag(
                        "json",
                        "",
                        "Prints the results, or the error with its key, as JSON. No folder is written without --out."),
                new Flag("quiet", "", "Prints only errors and warnings."));
    }

    @Override
    public void run(Arguments arguments, Console console) {
        boolean json = arguments.has("json");
        Optional<Path> folder = arguments
                .value("out")
                .or(() -> json ? Optional.empty() : Optional.of("out"))
                .map(Path::of);
        if (!json) {
            folder.ifPresent(out -> requireUsable(out, arguments));
        }
        try (SvarKit kit = Platform.startForAnalyses(arguments, console)) {
            if (json) {
                printJson(kit, folder, arguments, console);
            } else {
                report(
                        kit.runner(),
                        written(kit, folder, arguments, console),
                        folder.orElseThrow(),
                        arguments.has("quiet"),
                        console);
            }
        }
    }

    private record Written(Results results, List<Path> files) {}

    private static Written written(SvarKit kit, Optional<Path> folder, Arguments arguments, Console console) {
        try (Progress progress = arguments.has("quiet") ? null : Progress.start(console.err(), console.isTerminal())) {
            Results results = results(kit, arguments, progress == null ? Monitor.SILENT : progress);
            return new Written(
                    results,
                    folder.map(out -> kit.runner().export(results, out)).orElse(List.of()));
        }
    }

    private static void printJson(SvarKit kit, Optional<Path> folder, Arguments arguments, Console console) {
        try {
            folder.ifPresent(out -> requireUsable(out, arguments));
            Results results = written(kit, folder, arguments, console).results();
            kit.runner()
                    .json(results, new BufferedWriter(new OutputStreamWriter(console.out(), StandardCharsets.UTF_8)));
            console.out().println();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        } catch (RuntimeException failure) {
            console.out().println(kit.runner().json(failure));
            throw failure;
        }
    }

    private static Results results(SvarKit kit, Arguments arguments, Monitor monitor) {
        try (Cluster cluster = arguments
                .value("master")
                .map(master -> Cluster.attach(kit, master))
                .orElse(null)) {
            RunRequest request = Requests.of(arguments, kit.runner());
            if (arguments.has("out") || !arguments.has("json")) {
                request = request.forExport();
            }
            Optional<Long> threads = arguments.number("threads");
            if (threads.isPresent()) {
                request = request.withThreads(
                        (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, threads.get())));
            }
            long patience = arguments.number("checkpoint-after").orElse(CHECKPOINT_SECONDS);
            if (patience < 0 || patience > Integer.MAX_VALUE) {
                throw new InputException(
                        "--checkpoint-after", "give a number of seconds from 0 to " + Integer.MAX_VALUE + ".");
            }
            request =
                    request.withCheckpoints(new Checkpoints(Home.locate().checkpoints(), Duration.ofSeconds(patience)));
            request = request.withMonitor(monitor);
            return kit.runner().run(cluster == null ? request : request.withExecutor(Step.of(Cluster.METHOD)));
        }
    }

    private static void report(AnalysisRunner runner, Written written, Path folder, boolean quiet, Console console) {
        Results results = written.results();
        List<Path> files = written.files();
        if (quiet) {
            results.warnings().forEach(warning -> console.err().println("Warning: " + warning.message()));
        } else {
            console.out().println(runner.summarise(results));
            console.out().println(wrote(files.size(), folder));
            files.stream()
                    .filter(file -> file.toString().endsWith(".html"))
                    .forEach(report -> console.out().println("Report: " + report));
        }
    }

    /** Before the run, so that a long one is not lost to a slip in the folder's name. */
    private static void requireUsable(Path folder, Arguments arguments) {
        Requests.root(arguments).ifPresent(root -> root.require("--out", folder));
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new InputException("--out", existing + " is not a folder that can be written to. Choose another.");
        }
    }

    static String wrote(int files, Path folder) {
        return "Wrote " + files + (files == 1 ? " file to " : " files to ") + folder + ".";
    }
}
