package org.svarkit.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.ServiceLoader;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.launch.FrameworkFactory;
import org.osgi.framework.wiring.FrameworkWiring;
import org.svarkit.api.run.Plugins;

/** An OSGi framework with a throw-away cache, so that processes never share one and none runs stale code. */
final class EmbeddedFramework implements AutoCloseable {
    /** The API comes from the host's class path, so that the host and the bundles share its classes. */
    private static final String HOST_PACKAGES = Stream.of(
                    "",
                    ".data",
                    ".draws",
                    ".method",
                    ".model",
                    ".restriction",
                    ".result",
                    ".run",
                    ".service",
                    ".syntax")
            .map(name -> "org.svarkit.api" + name + ";version=1.1.0")
            .collect(Collectors.joining(","));

    private final BundleCache cache = new BundleCache();
    private final CheckedBundlesOnly guard = new CheckedBundlesOnly();
    private final Framework framework;

    EmbeddedFramework(Map<String, String> properties) {

        Map<String, String> settings = new HashMap<>(properties);
        settings.put(Constants.FRAMEWORK_STORAGE, cache.folder().toString());
        // Felix writes the version of the JDK's packages with the default locale's digits, and can read only ASCII
        // ones.
        if (!settings.containsKey(Constants.FRAMEWORK_SYSTEMPACKAGES)
                && DecimalFormatSymbols.getInstance().getZeroDigit() != '0') {
            settings.put(Constants.FRAMEWORK_SYSTEMPACKAGES, "${osgi-exports}," + jdkPackages());
            settings.put("felix.systempackages.substitution", "true");
        }
        settings.put(Constants.FRAMEWORK_BSNVERSION, Constants.FRAMEWORK_BSNVERSION_MULTIPLE);
        settings.put(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, HOST_PACKAGES + ",jdk.incubator.vector");
        // URL handlers are global to the JVM, and a library must not print.
        settings.put("felix.service.urlhandlers", "false");
        settings.put("felix.log.level", "0");
        // The resolver's pool of threads would outlive the framework.
        settings.put("felix.resolver.parallelism", "1");
        settings.put("felix.cache.locking", "false");
        settings.put("ds.log.enabled", "false");
        settings.put("ds.delayed.keepInstances", "true");
        // With a short timeout, each component would start a timer thread of its own.
        settings.put("ds.service.changecount.timeout", Integer.toString(Integer.MAX_VALUE));
        framework = ServiceLoader.load(FrameworkFactory.class, EmbeddedFramework.class.getClassLoader()).stream()
                .filter(provider -> provider.type().getName().startsWith("org.apache.felix."))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("Apache Felix is not on the class path"))
                .get()
                .newFramework(settings);
        try {
            cache.create();
            framework.start();
            if (properties.containsKey(Plugins.ALLOWED)) {
                guard.enforce(context());
            }
        } catch (BundleException | IOException failure) {
            cache.discard();
            throw cache.unusable(failure);
        }
    }

    private static String jdkPackages() {
        return ModuleLayer.boot().modules().stream()
                .flatMap(module -> module.getPackages().stream().filter(module::isExported))
                .filter(name -> name.matches("(javax?|jdk|sun|com\\.sun|org\\.(w3c|xml|ietf))\\..*"))
                .collect(Collectors.joining(","));
    }

    /** Into the cache, so that it goes when that does. */
    Installation unpackInstallation() {
        try {
            return PackedInstallation.unpack(
                    cache.folder().toAbsolutePath().normalize().resolve("installation"));
        } catch (IOException failure) {
            throw cache.unusable(failure);
        }
    }

    BundleContext context() {
        return framework.getBundleContext();
    }

    /** Offers the components of bundles that are on the class path. */
    void offer(List<BundleIndex.Entry> bundles) {
        new IndexedComponents(context(), cache.folder()).offer(bundles);
    }

    /** Starts jars where they lie, without copying them. */
    void start(List<Path> jars) {
        start(jars, true);
    }

    /** @param startsLibraries if false, the bundles of others only lend their classes */
    void start(List<Path> jars, boolean startsLibraries) {
        try {
            List<Bundle> bundles = new ArrayList<>();
            for (Path jar : jars) {
                bundles.add(guard.trusting(context()
                        .installBundle("reference:file:"
                                + jar.toAbsolutePath().toString().replace("%", "%25"))));
            }
            framework.adapt(FrameworkWiring.class).resolveBundles(bundles);
            // Reading the components of our own bundles is most of a start, and two threads can share it.
            Queue<Bundle> ours = new ConcurrentLinkedQueue<>();
            for (Bundle bundle : bundles) {
                if (String.valueOf(bundle.getSymbolicName()).startsWith("org.svarkit.")) {
                    ours.add(bundle);
                } else if (startsLibraries) {
                    bundle.start(Bundle.START_TRANSIENT);
                }
            }
            FutureTask<Boolean> second = new FutureTask<>(() -> startAll(ours));
            Thread helper = new Thread(second, "svarkit-start");
            helper.start();
            try {
                startAll(ours);
            } finally {
                helper.join();
            }
            second.get();
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The start was stopped.");
        } catch (BundleException | ExecutionException failure) {
            cache.requireRoom();
            throw new IllegalStateException("the installation is damaged: " + failure.getMessage(), failure);
        }
    }

    private static boolean startAll(Queue<Bundle> bundles) throws BundleException {
        for (Bundle bundle = bundles.poll(); bundle != null; bundle = bundles.poll()) {
            bundle.start(Bundle.START_TRANSIENT);
        }
        return true;
    }

    <T> T service(Class<T> type) {
        ServiceReference<T> reference = context().getServiceReference(type);
        T service = reference == null ? null : context().getService(reference);
        if (service == null) {
            throw new IllegalStateException("the installation is damaged: no bundle offers " + type.getSimpleName());
        }
        return service;
    }

    @Override
    public void close() {
        try {
            framework.stop();
            framework.waitForStop(TimeUnit.SECONDS.toMillis(30));
        } catch (BundleException failure) {
            throw new IllegalStateException(failure);
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        } finally {
            cache.discard();
        }
    }
}
