package org.svarkit.runtime;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;

/** The temporary folder of one framework. It holds a lock while in use, so that a later start can tell it from one that a killed process left. */
public final class BundleCache {

    private static final Pattern NAME = Pattern.compile("svarkit-(\\d{1,18})-\\p{XDigit}+");
    private static final String LOCK = "in-use";
    private static final Set<BundleCache> OPEN = ConcurrentHashMap.newKeySet();

    private final Path folder = Path.of(
            System.getProperty("java.io.tmpdir"),
            "svarkit-" + ProcessHandle.current().pid() + "-" + Long.toHexString(new SplittableRandom().nextLong()));
    private @Nullable FileChannel lock;

    BundleCache() {}

    /** Removes the folders of this process, for a shutdown hook that cannot wait for the work to stop. */
    public static void discardAll() {
        OPEN.forEach(BundleCache::discard);
    }

    Path folder() {
        return folder;
    }

    synchronized void create() throws IOException {
        OPEN.add(this);
        Folders.createPrivate(folder);
        lock = FileChannel.open(folder.resolve(LOCK), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            lock.tryLock();
            removeAbandoned();
        } catch (IOException | DirectoryIteratorException noLocksOrNoListing) {
            // Tidying up is no reason not to start.
        }
    }

    private void removeAbandoned() throws IOException {
        UserPrincipal user = Files.getOwner(folder);
        try (DirectoryStream<Path> others = Files.newDirectoryStream(folder.resolveSibling("."), "svarkit-*")) {
            for (Path other : others) {
                Matcher name = NAME.matcher(other.getFileName().toString());
                if (name.matches()
                        && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()
                        && isAbandoned(other, user)) {
                    Folders.discard(other.toFile());
                }
            }
        }
    }

    /** A process of another container may share the folder, and shows only by its lock. */
    private static boolean isAbandoned(Path other, UserPrincipal user) {
        try {
            if (!Files.getOwner(other, LinkOption.NOFOLLOW_LINKS).equals(user)) {
                return false;
            }
            try (FileChannel channel = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
                return channel.tryLock() != null;
            }
        } catch (IOException | OverlappingFileLockException notOurs) {
            return false;
        }
    }

    /** Refuses to go on if the folder takes no more data, which the framework would report as damage. */
    void requireRoom() {
        try {
            Files.write(folder.resolve("room"), new byte[1 << 20]);
        } catch (IOException full) {
            throw unusable(full);
        }
    }

    InputException unusable(Exception failure) {
        return new InputException("SvarKit cannot start in the temporary folder " + folder.getParent() + " (" + failure
                + "). Set java.io.tmpdir to one that can be written and has room.");
    }

    synchronized void discard() {
        try {
            if (lock != null) {
                lock.close();
            }
        } catch (IOException ignored) {
            // The lock ends with the process.
        }
        Folders.discard(folder.toFile());
        OPEN.remove(this);
    }
}
