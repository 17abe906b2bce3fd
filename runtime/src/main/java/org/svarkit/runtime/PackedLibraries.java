package org.svarkit.runtime;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.zip.ZipFile;
import org.svarkit.api.InputException;

/** Loads a bundle together with the libraries inside it, which the class path cannot reach. They are unpacked when one is first needed. */
final class PackedLibraries extends URLClassLoader {
    static {
        registerAsParallelCapable();
    }

    private final BundleIndex.Entry bundle;
    private final Path folder;
    private boolean unpacked;

    PackedLibraries(BundleIndex.Entry bundle, Path folder) throws IOException {
        super(new URL[] {bundle.jar().toUri().toURL()}, PackedLibraries.class.getClassLoader());
        this.bundle = bundle;
        this.folder = folder;
    }

    /** Its own classes come first, since the bundle is on the class path too, without its libraries. */
    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            if (loaded != null) {
                return loaded;
            }
            if (!name.startsWith("java.") && findResource(name.replace('.', '/') + ".class") != null) {
                return findClass(name);
            }
            try {
                return getParent().loadClass(name);
            } catch (ClassNotFoundException packed) {
                unpack();
                return findClass(name);
            }
        }
    }

    private synchronized void unpack() {
        if (unpacked) {
            return;
        }
        try (ZipFile zip = new ZipFile(bundle.jar().toFile())) {
            Files.createDirectories(folder);
            for (String library : bundle.libraries()) {
                Path copy = folder.resolve(Path.of(library).getFileName());
                Files.copy(zip.getInputStream(zip.getEntry(library)), copy, StandardCopyOption.REPLACE_EXISTING);
                addURL(copy.toUri().toURL());
            }
            unpacked = true;
        } catch (IOException full) {
            throw new InputException("the libraries of " + bundle.symbolicName() + " cannot be unpacked (" + full
                    + "). Set java.io.tmpdir to a folder that can be written and has room.");
        }
    }
}
