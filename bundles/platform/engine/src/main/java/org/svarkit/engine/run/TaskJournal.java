package org.svarkit.engine.run;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.draws.WorkUnit;
import org.svarkit.api.method.Savepoint;
import org.svarkit.api.result.Findings;
import org.svarkit.engine.work.Journal;

/** The savepoint of one task: a checkpoint whose blocks are the parts, numbered from 0. */
public final class TaskJournal implements Savepoint {
    private final Run run;
    private final Supplier<String> name;
    private final long interval;
    private final List<Findings> inherited = new ArrayList<>();
    private @Nullable Journal journal;
    private int parts;
    private long lastSaved = System.nanoTime();

    private TaskJournal(Run run, WorkUnit unit, Duration interval) throws IOException {
        this.run = run;
        this.name = () -> Dispatch.checkpointName(run, unit);
        this.interval = interval.toNanos();
        journal = run.storage().inherit(name).orElse(null);
        for (; journal != null && parts < journal.inherited(); parts++) {
            inherited.addAll(journal.find(parts).orElseThrow().head().tasks());
        }
        if (parts > 0) {
            run.request().monitor().note("Going on from a checkpoint within task " + (unit.first() + 1) + ".");
        }
    }

    /** @param tasks tells these tasks from the step's others */
    public static Savepoint of(Run run, String step, String tasks, int task) {
        return run.storage()
                .patience()
                .<Savepoint>map(interval -> Dispatch.onFiles(
                        run,
                        () -> new TaskJournal(
                                run, new WorkUnit(run.job(step), Stage.named("within " + tasks), task, 1), interval)))
                .orElse(NONE);
    }

    @Override
    public List<Findings> saved() {
        return List.copyOf(inherited);
    }

    @Override
    public void offer(Supplier<Findings> part) {
        if (System.nanoTime() - lastSaved < interval) {
            return;
        }
        Dispatch.onFiles(run, () -> {
            if (journal == null) {
                journal = run.storage().open(name);
            }
            return journal.append(DrawBlock.ofTasks(parts++, List.of(part.get())));
        });
        lastSaved = System.nanoTime();
    }
}
