package org.svarkit.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.RunRequest;
import org.svarkit.runtime.SvarKit;

/** {@code svar run}. */
final class RunCommand implements Command {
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
                Platform.PLUGINS,
                new Flag("threads", "N", "The number of threads. Default: one for each processor."),
                new Flag("quiet", "", "Prints only errors and warnings."));
    }

    @Override
    public void run(Arguments arguments, Console console) {
        Path folder = Path.of(arguments.value("out").orElse("out"));
        requireWritable(folder);
        boolean quiet = arguments.has("quiet");
        try (SvarKit kit = Platform.start(arguments, console)) {
            RunRequest request = Requests.of(arguments, kit.runner());
            Optional<Long> threads = arguments.number("threads");
            if (threads.isPresent()) {
                request = request.withThreads(
                        (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, threads.get())));
            }
            Results results = kit.runner()
                    .run(
                            console.isTerminal() && !quiet
                                    ? request.withMonitor(new ProgressBar(console.err(), System::nanoTime))
                                    : request);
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
