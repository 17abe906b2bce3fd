package org.svarkit.engine.plugins;

import java.io.IOException;
import java.nio.file.Path;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipException;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;
import org.svarkit.api.InputException;

/** What a jar's manifest says of it. */
record PluginJar(String symbolicName, Version version) {

    /** @throws InputException if the file is not a whole OSGi bundle */
    static PluginJar of(Path file) throws IOException {
        try (JarFile jar = new JarFile(file.toFile())) {
            Manifest manifest = jar.getManifest();
            Attributes headers = manifest == null ? new Attributes() : manifest.getMainAttributes();
            String name = headers.getValue(Constants.BUNDLE_SYMBOLICNAME);
            if (name == null) {
                throw new InputException(
                        "it is not an OSGi bundle: its manifest has no Bundle-SymbolicName. Build it as 'svar plugin new' does.");
            }
            String symbolicName = name.split(";", 2)[0].strip();
            if (!symbolicName.matches("\\w[\\w.-]*")) {
                throw new InputException("its Bundle-SymbolicName, '" + symbolicName
                        + "', may hold only letters, digits, points, hyphens and underscores.");
            }
            return new PluginJar(symbolicName, Version.parseVersion(headers.getValue(Constants.BUNDLE_VERSION)));
        } catch (ZipException incomplete) {
            throw new InputException(
                    "it is not a complete jar. If it is still being copied, try again when that is done.");
        } catch (IllegalArgumentException malformed) {
            throw new InputException("its Bundle-Version is malformed (" + malformed.getMessage() + ").");
        }
    }
}
