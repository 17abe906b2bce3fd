package org.svarkit.engine.work;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.svarkit.api.run.Checkpoints;

/** The memory and the files in which one run keeps its blocks. */
public final class Storage {

    private static final Duration LONGEST_KEPT = Duration.ofDays(30);
    private static final String ENDING = ".checkpoint";

    private final Optional<Checkpoints> checkpoints;
    private final Supplier<byte[]> stamp;
    private final Allowance allowance;
    private final AtomicLong reserved = new AtomicLong();
    private final Map<Path, FileChannel> files = new LinkedHashMap<>();

    /** @param stamp the checksum of the installed code */
    public Storage(Optional<Checkpoints> checkpoints, Supplier<byte[]> stamp, Allowance allowance) {
        this.checkpoints = checkpoints;
        this.stamp = stamp;
        this.allowance = allowance;
    }

    /** The bytes of draws that still fit in memory. */
    public long room() {
        return allowance.roomForDraws();
    }

    boolean reserve(long bytes) {
        boolean fits = allowance.takeForDraws(bytes);
        reserved.addAndGet(fits ? bytes : 0);
        return fits;
    }

    public Optional<Duration> patience() {
        return checkpoints.map(Checkpoints::after);
    }

    /** Where draws go that do not fit. */
    public Path folder() {
        return checkpoints.map(Checkpoints::folder).orElse(Path.of(System.getProperty("java.io.tmpdir")));
    }

    /** What checkpoints take up. A run that goes on from one needs that much less. */
    public long savedBytes() {
        File[] present = checkpoints.isPresent() ? folder().toFile().listFiles() : null;
        return present == null
                ? 0
                : Arrays.stream(present).mapToLong(File::length).sum();
    }

    /** The checkpoint that an earlier run left of this work. Most runs find the folder empty, and need no name. */
    public Optional<Journal> inherit(Supplier<String> name) throws IOException {
        String[] present = checkpoints.isPresent() ? folder().toFile().list() : null;
        return present != null && present.length > 0 && Files.exists(folder().resolve(name.get() + ENDING))
                ? Optional.of(open(name))
                : Optional.empty();
    }

    /** A checkpoint, or a file that goes with the process if there are none or another run is writing this one. */
    public synchronized Journal open(Supplier<String> name) throws IOException {
        if (checkpoints.isPresent() && prepareFolder()) {
            Path file = folder().resolve(name.get() + ENDING);
            FileChannel channel = FileChannel.open(
                    file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
            if (lock(channel)) {
                files.put(file, channel);
                return new Journal(channel, stamp.get());
            }
            channel.close();
        }
        Path file = Files.createTempFile("svarkit-", ".draws");
        FileChannel channel = FileChannel.open(
                file, StandardOpenOption.READ, StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE);
        files.put(file, channel);
        return new Journal(channel, new byte[0]);
    }

    private static boolean lock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldHere) {
            return false;
        }
    }

    /** Whether the folder can be written. Checkpoints that nobody came back for are deleted. */
    private boolean prepareFolder() {
        File folder = folder().toFile();
        File[] present = folder.isDirectory() || folder.mkdirs() ? folder.listFiles() : null;
        long expired = Instant.now().minus(LONGEST_KEPT).toEpochMilli();
        Arrays.stream(Objects.requireNonNullElse(present, new File[0]))
                .filter(file -> file.getName().endsWith(ENDING) && file.lastModified() < expired)
                .forEach(Storage::discard);
        return present != null && folder.canWrite();
    }

    /** @param finished whether the run has ended for good, so that its checkpoints can go */
    public synchronized void close(boolean finished) {
        files.forEach((file, channel) -> {
            try {
                channel.close();
            } catch (IOException unwritten) {
                // A record that did not arrive fails its checksum, and is drawn again.
            }
            if (finished) {
                discard(file.toFile());
            }
        });
        files.clear();
        allowance.returnDraws(reserved.getAndSet(0));
    }

    /** Windows deletes no file while it is mapped. */
    private static void discard(File file) {
        if (!file.delete()) {
            file.deleteOnExit();
        }
    }
}
