package org.svarkit.engine.registry;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.svarkit.api.draws.Job;

/**
 * The bundle that a service comes from. At a quick start the product's bundles are on the class path, and the runtime offers their
 * components and jars as its own services, with properties that name the bundle.
 */
record OfferingBundle(String symbolicName, String version) {
    private static final String BUNDLE = "svarkit.bundle";
    private static final String VERSION = "svarkit.bundle.version";

    static OfferingBundle of(ServiceReference<?> reference, Bundle bundle) {
        if (bundle.getBundleId() != 0) {
            return new OfferingBundle(
                    String.valueOf(bundle.getSymbolicName()),
                    bundle.getVersion().toString());
        }
        return reference.getProperty(BUNDLE) instanceof String name
                ? new OfferingBundle(name, String.valueOf(reference.getProperty(VERSION)))
                : new OfferingBundle(Job.HOST, bundle.getVersion().toString());
    }

    /** The version of a bundle on the class path. */
    static Optional<String> versionOnClassPath(BundleContext context, String symbolicName) {
        return jars(context).stream()
                .filter(jar -> symbolicName.equals(jar.getProperty(BUNDLE)))
                .findFirst()
                .map(jar -> String.valueOf(jar.getProperty(VERSION)));
    }

    /** The checksum of each file in each bundle, be it installed or on the class path. */
    static Set<String> checksums(BundleContext context) throws IOException {
        Set<String> checksums = new TreeSet<>();
        for (Bundle bundle : context.getBundles()) {
            Enumeration<URL> found = bundle.getBundleId() == 0 ? null : bundle.findEntries("/", "*", true);
            for (URL entry : found == null ? List.<URL>of() : Collections.list(found)) {
                checksums.add(entry.getPath().endsWith("/") ? "" : Checksums.sha256(entry.openStream()));
            }
        }
        for (ServiceReference<Path> jar : jars(context)) {
            try (ZipFile zip = new ZipFile(context.getService(jar).toFile())) {
                for (ZipEntry entry : Collections.list(zip.entries())) {
                    checksums.add(entry.isDirectory() ? "" : Checksums.sha256(zip.getInputStream(entry)));
                }
            }
        }
        return checksums;
    }

    private static List<ServiceReference<Path>> jars(BundleContext context) {
        try {
            return context.getServiceReferences(Path.class, "(" + BUNDLE + "=*)").stream()
                    .filter(jar -> jar.getBundle().getBundleId() == 0)
                    .toList();
        } catch (InvalidSyntaxException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
