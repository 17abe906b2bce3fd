package org.svarkit.engine.export;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;

/**
 * Replaces the results in a folder, whole or not at all, and never touches a file that is not ours. Writers of one
 * folder take turns, and each first clears up after one that was killed.
 */
final class OutputFolder implements AutoCloseable {
    /** A file lock keeps other processes out, but not other threads. */
    private static final List<ReentrantLock> TURNS =
            Stream.generate(ReentrantLock::new).limit(16).toList();

    /** On Windows a link needs special rights, and one to a folder cannot be replaced by a rename. */
    private static final boolean HAS_LINKS = File.separatorChar == '/';

    private final Path given;
    private final Path folder;
    private final ReentrantLock turn;
    private final FileChannel lock;
    private final Switchover switchover;
    private boolean opened;

    OutputFolder(Path given) throws IOException {
        this.given = given;
        folder = (Files.isDirectory(given) ? given : Files.createDirectories(given)).toRealPath();
        Path own = folder.resolve(".svarkit");
        if (Files.isSymbolicLink(own) || Files.isSymbolicLink(own.resolve("work"))) {
            throw new IOException(own + " is a link");
        }
        Files.createDirectories(own);
        switchover = new Switchover(folder, own.resolve("work"), () -> {});
        turn = TURNS.get(Math.floorMod(folder.hashCode(), TURNS.size()));
        lock = FileChannel.open(
                own.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
        turn.lock();
    }

    /** Waits for other writers, and returns the empty folder to write the new files to. */
    Path open() throws IOException {
        try {
            lock.lock();
        } catch (IOException | OverlappingFileLockException noLock) {
            // Some network file systems have no locks; writing is then safe only if no other writer is at work.
            if (Files.exists(switchover.incoming())) {
                throw new IOException("another run may be writing there; if not, remove .svarkit/work", noLock);
            }
        }
        switchover.settle();
        opened = true;
        return Files.createDirectories(switchover.incoming());
    }

    List<Path> commit() throws IOException {
        Manifest written = Manifest.of(switchover.incoming());
        Manifest earlier = Manifest.read(folder);
        written.write(switchover.incoming());
        List<String> taken = new ArrayList<>();
        for (Map.Entry<String, String> file : written.fingerprints().entrySet()) {
            Path target = folder.resolve(file.getKey());
            if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)
                    && !earlier.names().contains(file.getKey())
                    && !Manifest.matches(target, file.getValue())) {
                taken.add(file.getKey());
            }
        }
        if (!taken.isEmpty()) {
            throw new InputException(given + " holds " + Names.list(taken)
                    + ", which SvarKit did not write or which changed since. Nothing there was replaced, and the new results are in "
                    + setAside() + ". Move your files away, or choose another folder.");
        }
        Set<String> names = new LinkedHashSet<>(earlier.names());
        names.addAll(written.names());
        names.add(Manifest.NAME);
        switchover.run(names, HAS_LINKS);
        return written.names().stream().map(given::resolve).toList();
    }

    private Path setAside() throws IOException {
        Path free = given.resolve("new-results");
        for (int copy = 2; Files.exists(free, LinkOption.NOFOLLOW_LINKS); copy++) {
            free = given.resolve("new-results-" + copy);
        }
        return Files.move(switchover.incoming(), free);
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            if (opened) {
                switchover.settle();
            }
        } finally {
            turn.unlock();
        }
    }
}
