package org.svarkit.testkit.oracles;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.AnalysisRunner;

/** The runtime that the oracles judge. A process has one, so that analyses can be written as constants. */
final class Judged {
    private static volatile @Nullable AnalysisRunner runner;

    private Judged() {}

    static void use(AnalysisRunner judged) {
        runner = judged;
    }

    static AnalysisRunner runner() {
        return Objects.requireNonNull(runner, "make a Catalogue or Cases first");
    }

    static List<String> warnings(Results results) {
        return results.warnings().stream().map(Warning::code).toList();
    }

    static String resource(String name) {
        try (InputStream bytes = Objects.requireNonNull(Judged.class.getResourceAsStream(name), name)) {
            return new String(bytes.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
