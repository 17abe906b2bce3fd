package org.svarkit.shell;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Downloads;
import org.svarkit.api.run.Plugins;

/** Installs a plugin from a file, a URL or Maven coordinates, until the shell ends. */
record Installing(BundleContext context, Plugins plugins) {

    Path jar(Workspace space, String name) {
        if (name.startsWith("file:")) {
            return name.startsWith("file:/")
                    ? Path.of(URI.create(name.replace(" ", "%20")))
                    : space.path(name.substring("file:".length()));
        }
        if (!Downloads.isUrl(name) && (!Downloads.isCoordinates(name) || Files.exists(space.path(name)))) {
            return space.path(name);
        }
        ServiceReference<Downloads> downloads = context.getServiceReference(Downloads.class);
        if (downloads == null) {
            throw new InputException("this installation cannot download. Give the jar's file.");
        }
        Path file = context.getDataFile(System.nanoTime() + "-" + name.replaceAll(".*/|[^\\w.-]", ""))
                .toPath();
        context.getService(downloads).fetch(name, Downloads.Settings.USUAL, file);
        return file;
    }

    /** Returns what to tell the user. */
    String install(Path jar) {
        List<Plugins.Plugin> before = plugins.list();
        Plugins.Plugin plugin = plugins.install(jar);
        return "Installed " + plugin + " as bundle " + plugin.bundleId() + "."
                + before.stream()
                        .filter(old -> old.symbolicName().equals(plugin.symbolicName()))
                        .flatMap(old -> plugin.downgradeFrom(old).stream())
                        .map(warning -> "\nWarning: " + warning)
                        .collect(Collectors.joining());
    }
}
