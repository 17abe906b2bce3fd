package org.svarkit.engine.work;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.WorkUnit;

/** Keeps the blocks of one stage: in memory while they fit, and in a file once they do not or the stage has run for long. */
public final class BlockStore {
    private final Storage storage;
    private final Supplier<String> name;
    private final long start = System.nanoTime();
    private final List<DrawBlock> unsaved = new ArrayList<>();
    private @Nullable Journal journal;

    /** @param name tells this work from any other */
    public BlockStore(Storage storage, Supplier<String> name) throws IOException {
        this.storage = storage;
        this.name = name;
        journal = storage.inherit(name).orElse(null);
    }

    public synchronized int inherited() {
        return journal == null ? 0 : journal.inherited();
    }

    public synchronized Optional<StoredBlock> find(WorkUnit unit) throws IOException {
        return journal == null ? Optional.empty() : journal.find(unit.first());
    }

    public StoredBlock put(DrawBlock block) throws IOException {
        boolean fits = storage.reserve((long) Double.BYTES * block.values().length);
        BlockValues inMemory = new BlockValues.InMemory(block.values(), block.streams().length);
        Journal file = journalFor(block, fits);
        BlockValues onDisk = file == null ? inMemory : file.append(block);
        return new StoredBlock(block.withoutValues(), fits ? inMemory : onDisk);
    }

    /** For a block that is read at once. Only a checkpoint takes it, so a resumed run makes those before the checkpoint began again. */
    public StoredBlock pass(DrawBlock block) throws IOException {
        Journal file = journalFor(true);
        if (file != null) {
            file.append(block);
        }
        return new StoredBlock(block.withoutValues(), new BlockValues.InMemory(block.values(), block.streams().length));
    }

    private synchronized @Nullable Journal journalFor(DrawBlock block, boolean fits) throws IOException {
        if (journalFor(fits) == null && storage.patience().isPresent()) {
            unsaved.add(block);
        }
        return journal;
    }

    /** Null while no file is needed. */
    private synchronized @Nullable Journal journalFor(boolean fits) throws IOException {
        Optional<Duration> patience = storage.patience();
        if (journal == null
                && (!fits
                        || (patience.isPresent()
                                && System.nanoTime() - start >= patience.get().toNanos()))) {
            journal = storage.open(name);
            for (DrawBlock earlier : unsaved) {
                journal.append(earlier);
            }
            unsaved.clear();
        }

        return journal;
    }
}
