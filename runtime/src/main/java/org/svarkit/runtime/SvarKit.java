package org.svarkit.runtime;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.framework.FrameworkUtil;
import org.svarkit.api.method.Method;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Plugins;
import org.svarkit.api.run.Shell;
import org.svarkit.api.service.HttpTransport;
import org.svarkit.api.service.Service;

/**
 * A running platform: Apache Felix with the product's bundles. It prints nothing, shares nothing with other instances,
 * and leaves no thread behind when closed.
 */
public final class SvarKit implements AutoCloseable {
    private final Installation installation;
    private final EmbeddedFramework framework;
    private final AnalysisRunner runner;

    private SvarKit(Installation installation, Optional<Set<String>> allowedPlugins) {
        this.installation = installation;
        List<Path> jars = installation.jars("bundles");
        framework = new EmbeddedFramework(allowedPlugins
                .map(checksums -> Map.of(Plugins.ALLOWED, String.join(",", checksums)))
                .orElse(Map.of()));
        try {
            framework.start(jars);
            runner = framework.service(AnalysisRunner.class);
        } catch (RuntimeException | Error failure) {
            framework.close();
            throw failure;
        }
    }

    /** Starts the installation whose {@code lib/} is on the class path. It loads no plugins until asked to. */
    public static SvarKit start() {
        return start(Installation.locate());
    }

    public static SvarKit start(Installation installation) {
        return new SvarKit(installation, installation.allowedPlugins());
    }

    /** @param allowedPlugins the SHA-256 checksums of the only jars that may be installed */
    public static SvarKit start(Installation installation, Set<String> allowedPlugins) {
        return new SvarKit(installation, Optional.of(allowedPlugins));
    }

    public Installation installation() {
        return installation;
    }

    public AnalysisRunner runner() {
        return runner;
    }

    /** The parser of restrictions, for a scheme that the host registers itself. */
    public RestrictionLanguage restrictionLanguage() {
        return framework.service(RestrictionLanguage.class);
    }

    public Plugins plugins() {
        return framework.service(Plugins.class);
    }

    /** Starts the shell's bundles. Gogo takes over the JVM's standard streams until this runtime is closed. */
    public Shell shell() {
        framework.start(installation.jars("shell"));
        return framework.service(Shell.class);
    }

    /** Starts the service's bundle. */
    public Service service() {
        framework.start(installation.jars("service"));
        return framework.service(Service.class);
    }

    /** Starts the bundles that carry the service over HTTP. They open no port until asked to. */
    public HttpTransport http() {
        framework.start(installation.jars("http"), false);
        return framework.service(HttpTransport.class);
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
