package org.svarkit.cli;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.result.Results;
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
                new Flag("timeout", "SECONDS", "Stops a run that takes longer, with exit status 2."),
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
                new Flag("quiet", "", "Prints only errors and warnings."));
    }

    @Override
    public void run(Arguments arguments, Console console) {
        Path folder = Path.of(arguments.value("out").orElse("out"));
        Requests.root(arguments).ifPresent(root -> root.require("--out", folder));
        requireWritable(folder);
        boolean quiet = arguments.has("quiet");
        try (SvarKit kit = Platform.start(arguments, console);
                Cluster cluster = arguments
                        .value("master")
                        .map(master -> Cluster.attach(kit, master))
                        .orElse(null)) {
            RunRequest request = Requests.of(arguments, kit.runner());
            Optional<Long> threads = arguments.number("threads");
            if (threads.isPresent()) {
                request = request.withThreads(
                        (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, threads.get())));
            }
            request = arguments
                    .number("timeout")
                    .map(Duration::ofSeconds)
                    .map(request::withTimeout)
                    .orElse(request);
            long patience = arguments.number("checkpoint-after").orElse(CHECKPOINT_SECONDS);
            if (patience < 0 || patience > Integer.MAX_VALUE) {
                throw new InputException(
                        "--checkpoint-after", "give a number of seconds from 0 to " + Integer.MAX_VALUE + ".");
            }
            request =
                    request.withCheckpoints(new Checkpoints(Home.locate().checkpoints(), Duration.ofSeconds(patience)));
            if (!quiet) {
                request = request.withMonitor(
                        console.isTerminal()
                                ? new ProgressBar(console.err(), System::nanoTime)
                                : new Notes(console.err()));
            }
            Results results =
                    kit.runner().run(cluster == null ? request : request.withExecutor(Step.of(Cluster.METHOD)));
            List<Path> files = kit.runner().export(results, folder);
            if (quiet) {
                results.warnings().forEach(warning -> console.err().println("Warning: " + warning.message()));
            } else {
                console.out().println(kit.runner().summarise(results));
                console.out().println("Wrote " + files.size() + " files to " + folder + ".");
                files.stream()
                        .filter(file -> file.toString().endsWith(".html"))
                        .forEach(report -> console.out().println("Report: " + report));
            }
        }
    }

    /** For a log, which a progress bar would fill. */
    private record Notes(PrintStream log) implements Monitor {
        @Override
        public void progress(String task, long done, long total) {}

        @Override
        public void note(String sentence) {
            log.println(sentence);
        }
    }

    /** Before the run, so that a long one is not lost to a slip in the folder's name. */
    private static void requireWritable(Path folder) {
        Path existing = folder.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
            throw new InputException("--out", existing + " is not a folder that can be written to. Choose another.");
        }
    }
}
