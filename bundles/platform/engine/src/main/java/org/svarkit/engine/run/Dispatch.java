package org.svarkit.engine.run;

import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Job;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.draws.Wire;
import org.svarkit.api.draws.WorkUnit;
import org.svarkit.api.method.DrawExecutor;
import org.svarkit.api.run.Step;
import org.svarkit.engine.plan.Binder;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Checksums;
import org.svarkit.engine.work.BlockStore;
import org.svarkit.engine.work.StoredBlock;

/** Has the units of one stage run by the executor, unless a checkpoint holds them, and stores their blocks. */
public final class Dispatch {
    /** An executor may hold all the blocks of one call at once, and a copy. */
    private static final int CALLS_IN_THE_HEAP = 12;

    private final Run run;
    private final Job job;
    private final Stage stage;
    private final BoundStep<DrawExecutor<Record>> executor;
    private final BlockStore store;
    private volatile boolean isStoring = true;

    interface FileWork<T> {
        T get() throws IOException;
    }

    public Dispatch(Run run, Job job, Stage stage) {
        this.run = run;
        this.job = job;
        this.stage = stage;
        Binder binder = new Binder(run.lease(), run.files(), null);
        Optional<Step> named = run.request().executor();
        executor = named.isPresent()
                ? binder.bind(
                        "executor", List.of(DrawExecutor.class), named.get().keys())
                : binder.bind("executor", DrawExecutor.class, run.lease().usual(DrawExecutor.class), Map.of());
        store = onFiles(
                run, () -> new BlockStore(run.storage(), () -> checkpointName(run, new WorkUnit(job, stage, 0, 1))));
        if (store.inherited() > 0) {
            run.request()
                    .monitor()
                    .note("Going on from a checkpoint with " + store.inherited() + " finished units of work.");
        }
    }

    public String executor() {
        return executor.offer().method();
    }

    public List<WorkUnit> units(int first, int count, int size) {
        List<WorkUnit> units = new ArrayList<>();
        for (int done = 0; done < count; done += size) {
            units.add(new WorkUnit(job, stage, first + done, Math.min(size, count - done)));
        }
        return units;
    }

    /**
     * @param numbers about how many a unit gives
     * @param done takes each unit's block once, from any thread
     */
    public void execute(
            List<WorkUnit> units,
            long numbers,
            Supplier<Function<WorkUnit, DrawBlock>> workers,
            Consumer<StoredBlock> done) {
        List<WorkUnit> open = new ArrayList<>();
        units.forEach(unit -> onFiles(run, () -> store.find(unit)).ifPresentOrElse(done, () -> open.add(unit)));
        int atOnce = (int) Math.max(
                run.request().threads(),
                Math.min(
                        open.size(),
                        run.allowance().limit() / CALLS_IN_THE_HEAP / Double.BYTES / Math.max(1, numbers)));
        for (int from = 0; from < open.size(); from += atOnce) {
            List<WorkUnit> part = open.subList(from, Math.min(open.size(), from + atOnce));
            Set<Integer> awaited = ConcurrentHashMap.newKeySet();
            part.forEach(unit -> awaited.add(unit.first()));
            executor.call((service, options) -> {
                service.execute(
                        part,
                        workers,
                        block -> {
                            if (awaited.remove(block.first())) {
                                done.accept(onFiles(run, () -> isStoring ? store.put(block) : store.pass(block)));
                            }
                        },
                        options,
                        run.context(executor, null));
                return part;
            });
            if (!awaited.isEmpty()) {
                throw executor.offer().fault("it did not run every unit of work.", null);
            }
        }
    }

    static String checkpointName(Run run, WorkUnit unit) {
        return onFiles(run, () -> {
            MessageDigest digest = Checksums.digest();
            Wire.write(List.of(unit), new DigestOutputStream(OutputStream.nullOutputStream(), digest));
            return HexFormat.of().formatHex(digest.digest());
        });
    }

    static <T> T onFiles(Run run, FileWork<T> work) {
        try {
            return work.get();
        } catch (IOException failure) {
            run.checkCancelled();
            throw new NoSolutionException("The draws cannot be kept in "
                    + run.storage().folder() + " (" + failure + "). Free some space there.");
        }
    }

    /** Whether the next blocks have to outlast the call that hands them over. */
    public Dispatch storing(boolean wanted) {
        isStoring = wanted;
        return this;
    }
}
