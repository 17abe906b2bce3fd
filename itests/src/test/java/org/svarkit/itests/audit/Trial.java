package org.svarkit.itests.audit;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;
import org.opentest4j.AssertionFailedError;
import org.svarkit.fixtures.Places;

/**
 * Tests run against one product in a JVM of their own, up to the first failed assertion.
 *
 * @param test the one that failed, as {@code SomeIT#method}
 */
record Trial(Outcome outcome, String test, String message) {
    private static final int MOST_MINUTES = 10;

    /** A crash or a refusal says nothing of the numbers, so it is not a failed assertion. */
    enum Outcome {
        PASSED,
        FAILED,
        BROKEN
    }

    static Trial of(Path product, List<Path> classes, List<String> tests, Path folder)
            throws IOException, InterruptedException {
        Path verdict = folder.resolve("verdict");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-XX:+UseParallelGC",
                "-cp",
                Stream.concat(
                                classes.stream().distinct().map(Path::toString),
                                Stream.of(System.getProperty("java.class.path")))
                        .collect(Collectors.joining(File.pathSeparator)),
                "-Dsvarkit.root=" + Places.root(),
                "-Dsvarkit.installation=" + product,
                "-Dsvarkit.scratch=" + folder,
                "-Dshared.folder=" + Places.shared(""),
                Trial.class.getName(),
                verdict.toString()));
        command.addAll(tests);
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        if (!process.waitFor(MOST_MINUTES, TimeUnit.MINUTES)) {
            process.destroyForcibly().waitFor();
            return new Trial(Outcome.BROKEN, "", "the tests did not end");
        }
        if (!Files.exists(verdict)) {
            return new Trial(Outcome.BROKEN, "", Places.read(folder.resolve("log")));
        }
        String[] parts = Places.read(verdict).split("\n", 3);
        return new Trial(Outcome.valueOf(parts[0]), parts[1], parts[2]);
    }

    /** Takes the file for the verdict, then the tests. */
    public static void main(String[] arguments) throws IOException {
        Trial trial = new Trial(Outcome.PASSED, "", "");
        for (int i = 1; i < arguments.length && trial.outcome != Outcome.FAILED; i++) {
            Trial next = run(arguments[i]);
            trial = next.outcome == Outcome.PASSED ? trial : next;
        }
        Places.write(Path.of(arguments[0]), trial.outcome + "\n" + trial.test + "\n" + trial.message);
        System.exit(0);
    }

    private static Trial run(String test) throws IOException {
        String[] names = test.split("#");
        PostDiscoveryFilter named = found -> FilterResult.includedIf(names.length == 1
                || (found.getSource().orElse(null) instanceof MethodSource method
                        && method.getMethodName().equals(names[1])));
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(DiscoverySelectors.selectClass(qualified(names[0])))
                                .filters(named)
                                .build(),
                        listener);
        TestExecutionSummary summary = listener.getSummary();
        for (TestExecutionSummary.Failure failure : summary.getFailures()) {
            if (failure.getException() instanceof AssertionFailedError assertion
                    && failure.getTestIdentifier().getSource().orElse(null) instanceof MethodSource method) {
                return new Trial(Outcome.FAILED, names[0] + "#" + method.getMethodName(), assertion.getMessage());
            }
        }
        if (!summary.getFailures().isEmpty()) {
            return new Trial(
                    Outcome.BROKEN,
                    test,
                    summary.getFailures().get(0).getException().toString());
        }
        return summary.getTestsSucceededCount() == 0
                ? new Trial(Outcome.BROKEN, test, "no test ran")
                : new Trial(Outcome.PASSED, "", "");
    }

    private static String qualified(String name) throws IOException {
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            Path classes = Path.of(entry);
            try (Stream<Path> files = Files.isDirectory(classes) ? Files.walk(classes) : Stream.empty()) {
                Optional<Path> file =
                        files.filter(path -> path.endsWith(name + ".class")).findFirst();
                if (file.isPresent()) {
                    return classes.relativize(file.get().resolveSibling(name))
                            .toString()
                            .replace(File.separatorChar, '.');
                }
            }
        }
        throw new IOException(name + " is not among the compiled tests");
    }
}
