package org.svarkit.runtime;

import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.svarkit.api.method.Method;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Downloads;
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

    /** @param given empty for the packed one */
    private SvarKit(Optional<Installation> given, Optional<Set<String>> allowedPlugins) {
        framework = new EmbeddedFramework(allowedPlugins
                .map(checksums -> Map.of(Plugins.ALLOWED, String.join(",", checksums)))
                .orElse(Map.of()));
        try {
            installation = given.orElseGet(framework::unpackInstallation);
            framework.start(installation.jars("bundles"));
            runner = framework.service(AnalysisRunner.class);
        } catch (RuntimeException | Error failure) {
            framework.close();
            throw failure;
        }
    }

    /** For {@link QuickStart}. */
    SvarKit(Installation installation, List<BundleIndex.Entry> bundles) {
        this.installation = installation;
        // No bundle is resolved, so the JDK's packages need not be listed.
        framework = new EmbeddedFramework(Map.of(Constants.FRAMEWORK_SYSTEMPACKAGES, "org.osgi.framework"));
        try {
            framework.offer(bundles);
            runner = framework.service(AnalysisRunner.class);
        } catch (RuntimeException | Error failure) {
            framework.close();
            throw failure;
        }
    }

    /**
     * Starts the bundles of {@code svarkit-embedded}, or else the installation whose {@code lib/} is on the class path. It loads no plugins
     * until asked to.
     */
    public static SvarKit start() {
        return PackedInstallation.isWanted()
                ? new SvarKit(Optional.empty(), Optional.empty())
                : start(Installation.locate());
    }

    /** As {@link #start()}, and only the jars with these SHA-256 checksums may be installed. */
    public static SvarKit start(Set<String> allowedPlugins) {
        return new SvarKit(
                PackedInstallation.isWanted() ? Optional.empty() : Optional.of(Installation.locate()),
                Optional.of(allowedPlugins));
    }

    /** Starts an installation in another folder, with its own list of allowed plugins if it has one. */
    public static SvarKit start(Installation installation) {
        return new SvarKit(Optional.of(installation), installation.allowedPlugins());
    }

    /**
     * Starts an installation with a list of allowed plugins in place of its own.
     *
     * @param allowedPlugins the SHA-256 checksums of the only jars that may be installed
     */
    public static SvarKit start(Installation installation, Set<String> allowedPlugins) {
        return new SvarKit(Optional.of(installation), Optional.of(allowedPlugins));
    }

    /** Where its bundles lie. For {@code svarkit-embedded} that is a temporary folder, which goes when it is closed. */
    public Installation installation() {
        return installation;
    }

    /** Checks, runs and exports analyses. */
    public AnalysisRunner runner() {
        return runner;
    }

    /** The parser of restrictions, for a scheme that the host registers itself. */
    public RestrictionLanguage restrictionLanguage() {
        return framework.service(RestrictionLanguage.class);
    }

    /** Starts the bundle that fetches plugins by Maven coordinates or URL. */
    public Downloads downloads() {
        framework.start(installation.jars("resolver"));
        return framework.service(Downloads.class);
    }

    /** Installs, replaces and removes plugins. */
    public Plugins plugins() {
        return framework.service(Plugins.class);
    }

    /** Starts the shell's bundles. Gogo takes over the JVM's standard streams until this runtime is closed. */
    public Shell shell() {
        if (Files.isDirectory(installation.folder().resolve("resolver"))) {
            framework.start(installation.jars("resolver"));
        }
        framework.start(installation.jars("shell"));
        return framework.service(Shell.class);
    }

    /** Starts the service's bundle. */
    public Service service() {
        framework.start(installation.jars("service"));
        return framework.service(Service.class);
    }

    /** Starts the bundle that adds the workbench's page and calls to the service. */
    public void addWorkbench() {
        framework.start(installation.jars("workbench"));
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
