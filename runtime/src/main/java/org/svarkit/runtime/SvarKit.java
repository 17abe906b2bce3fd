package org.svarkit.runtime;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.osgi.framework.FrameworkUtil;
import org.svarkit.api.method.Method;
import org.svarkit.api.run.AnalysisRunner;

/**
 * A running platform: Apache Felix with the product's bundles. It prints nothing, shares nothing with other instances,
 * and leaves no thread behind when closed.
 */
public final class SvarKit implements AutoCloseable {
    private final EmbeddedFramework framework;
    private final AnalysisRunner runner;

    private SvarKit(Installation installation) {
        List<Path> jars = installation.jars("bundles");
        framework = new EmbeddedFramework(Map.of());
        try {
            framework.start(jars);
            runner = framework.service(AnalysisRunner.class);
        } catch (RuntimeException | Error failure) {
            framework.close();
            throw failure;
        }
    }

    /** Starts the installation whose {@code lib/} is on the class path. */
    public static SvarKit start() {
        return new SvarKit(Installation.locate());
    }

    public AnalysisRunner runner() {
        return runner;
    }

    /**
     * Offers one of the host's own objects as a method.
     *
     * @return an action that withdraws it
     */
    public <S extends Method<?>> Runnable register(Class<S> kind, String name, S method) {
        return framework.context().registerService(kind, method, FrameworkUtil.asDictionary(Map.of(Method.NAME, name)))
                ::unregister;
    }

    @Override
    public void close() {
        framework.close();
    }
}
