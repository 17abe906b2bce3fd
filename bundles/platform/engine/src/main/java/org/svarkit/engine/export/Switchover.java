package org.svarkit.engine.export;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Replaces one set of files in a folder by another, so that at every instant it shows all the old ones or all the new.
 * No file system renames many files at once, so each name is first made a link through {@code current}, which leads to
 * the old files. One rename turns {@code current} to the new ones, and the links are then replaced by what they lead
 * to. After a kill, {@link #settle} does that last part for whichever side {@code current} is on.
 *
 * <p>Where links cannot be made, the new files are renamed into place one by one, and {@code settle} finishes that.
 */
final class Switchover {
    private final Path folder;
    private final Path work;
    private final Path current;
    private final Runnable beforeChange;

    /** @param beforeChange called before each change to the folder, so that a test can stop at any of them */
    Switchover(Path folder, Path work, Runnable beforeChange) {
        this.folder = folder;
        this.work = work;
        this.current = work.resolve("current");
        this.beforeChange = beforeChange;
    }

    Path incoming() {
        return work.resolve("new");
    }

    /** @param names of the old files and the new ones, which wait in {@link #incoming} */
    void run(Set<String> names, boolean useLinks) throws IOException {
        Files.write(work.resolve("names"), names);
        Files.write(
                work.resolve("stale"),
                names.stream()
                        .filter(name -> !Files.exists(incoming().resolve(name)))
                        .toList());
        for (String name : names) {
            Files.createDirectories(folder.resolve(name).getParent());
        }
        if (useLinks && keepOld(names)) {
            for (String name : names) {
                Path file = folder.resolve(name);
                link(file, Objects.requireNonNull(file.getParent()).relativize(current.resolve(name)));
            }
            link(current, Path.of("new"));
        } else {
            beforeChange.run();
            Files.createFile(work.resolve("committed"));
        }
        settle();
    }

    /** Leaves plain files of one side, and removes the working folder. */
    void settle() throws IOException {
        boolean linked = Files.isSymbolicLink(current);
        boolean forward = linked
                ? Files.readSymbolicLink(current).equals(Path.of("new"))
                : Files.exists(work.resolve("committed"));
        Path side = forward ? incoming() : work.resolve("old");
        Set<String> stale = Set.copyOf(Manifest.lines(work.resolve("stale")));
        Set<String> ours = forward && !linked ? Manifest.read(folder).names() : Set.of();
        for (String name : linked || forward ? Manifest.lines(work.resolve("names")) : List.<String>of()) {
            if (!Manifest.isInside(folder, name)
                    || !side.resolve(name).normalize().startsWith(side)) {
                continue;
            }
            Path file = folder.resolve(name);
            boolean isOurLink = Files.isSymbolicLink(file)
                    && file.resolveSibling(Files.readSymbolicLink(file))
                            .normalize()
                            .startsWith(current);
            beforeChange.run();
            if (Files.exists(side.resolve(name)) && (isOurLink || !linked)) {
                Files.move(side.resolve(name), file, StandardCopyOption.ATOMIC_MOVE);
            } else if (isOurLink || (stale.contains(name) && ours.contains(name))) {
                Files.delete(file);
            }
        }
        if (Files.exists(work, LinkOption.NOFOLLOW_LINKS)) {
            Files.deleteIfExists(work.resolve("names"));
            try (Stream<Path> left = Files.walk(work)) {
                for (Path path : left.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    /** Gives the old files second names, behind {@code current}. False if this file system has no links. */
    private boolean keepOld(Set<String> names) throws IOException {
        try {
            for (String name : names) {
                Path kept = work.resolve("old").resolve(name);
                Files.createDirectories(kept.getParent());
                if (Files.exists(folder.resolve(name))) {
                    Files.createLink(kept, folder.resolve(name));
                }
            }
            Files.createSymbolicLink(current, Path.of("old"));
            return true;
        } catch (UnsupportedOperationException | FileSystemException noLinks) {
            return false;
        }
    }

    private void link(Path name, Path target) throws IOException {
        beforeChange.run();
        Files.move(Files.createSymbolicLink(work.resolve("link"), target), name, StandardCopyOption.ATOMIC_MOVE);
    }
}
