package org.svarkit.testkit;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Method;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.RunRequest;

/**
 * The real engine with the methods on the class path, for tests. It needs no installation, starts at its first use and
 * lasts as long as the JVM. Beside the methods, the class path needs the engine's bundle, Apache Felix and ClassGraph.
 * All methods have the provider {@code host}.
 */
public final class TestPlatform {
    private static @Nullable ClassPathServices services;

    private TestPlatform() {}

    /** Runs the text of an analysis file on data from memory. */
    public static Results run(String analysis, Dataset data) {
        return runner().run(RunRequest.of(runner().parse(analysis)).withData(data));
    }

    /** The engine, with every method on the class path. */
    public static AnalysisRunner runner() {
        return service(AnalysisRunner.class);
    }

    /** A service that is not a method, such as the {@code RestrictionLanguage}. */
    public static <S> S service(Class<S> type) {
        return services().get(type);
    }

    /**
     * Offers a test's own object as a method.
     *
     * @return an action that withdraws it
     */
    public static <S extends Method<?>> Runnable register(Class<S> kind, String name, S method) {
        return services().register(kind, method, Map.of(Method.NAME, name));
    }

    private static synchronized ClassPathServices services() {
        if (services == null) {
            services = new ClassPathServices();
        }
        return services;
    }
}
