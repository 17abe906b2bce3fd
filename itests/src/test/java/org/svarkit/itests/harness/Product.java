package org.svarkit.itests.harness;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.opentest4j.TestAbortedException;
import org.svarkit.api.MethodException;
import org.svarkit.api.SvarException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Method;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.RunRequest;
import org.svarkit.runtime.SvarKit;

/** The built product in a real Felix, started once for all tests of a JVM. */
public final class Product {
    private static final SvarKit KIT = SvarKit.start();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(KIT::close));
    }

    private Product() {}

    /** For a main program, whose JVM would not end while Felix runs. */
    public static void stop() {
        KIT.close();
    }

    public static AnalysisRunner runner() {
        return KIT.runner();
    }

    public static RestrictionLanguage restrictionLanguage() {
        return KIT.restrictionLanguage();
    }

    public static Analysis analysis(String json) {
        return runner().parse(json);
    }

    /** Runs an analysis whose data file, if relative, is one of the shipped examples. */
    public static Results run(Analysis analysis) {
        return runner().run(request(analysis));
    }

    public static Results run(Analysis analysis, Dataset data) {
        return runner().run(RunRequest.of(analysis).withData(data));
    }

    public static Results run(String json, Dataset data) {
        return run(analysis(json), data);
    }

    public static RunRequest request(Analysis analysis) {
        return RunRequest.of(analysis).withFolders(List.of(Places.example("")));
    }

    /** A file under {@code data/} of the reference material. */
    public static Dataset sharedData(String name) {
        return runner().data(RunRequest.of(Analysis.EMPTY.with("data.file", Places.shared("data/" + name))));
    }

    /** Offers a test's own method while the body runs. */
    public static <S extends Method<?>> void with(Class<S> kind, String name, S method, Runnable body) {
        Runnable withdraw = KIT.register(kind, name, method);
        try {
            body.run();
        } finally {
            withdraw.run();
        }
    }

    /** Asserts that the work is refused in the user's terms, with each of these phrases. */
    public static void assertRefused(Runnable work, String... phrases) {
        RuntimeException refusal = assertThrows(RuntimeException.class, work::run);
        if (refusal instanceof TestAbortedException skipped) {
            throw skipped;
        }
        if (refusal instanceof MethodException || !(refusal instanceof SvarException)) {
            throw new AssertionError("a crash instead of a refusal", refusal);
        }
        for (String phrase : phrases) {
            assertTrue(
                    refusal.getMessage().contains(phrase), () -> "'" + phrase + "' is not in: " + refusal.getMessage());
        }
    }

    public static List<String> warnings(Results results) {
        return results.warnings().stream().map(Warning::code).toList();
    }
}
