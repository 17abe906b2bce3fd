package org.svarkit.engine.work;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Job;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.draws.WorkUnit;

/**
 * Units that this process runs for another. It repeats the run as far as the point where they were handed out. Once they
 * are served the run has no more to do, and counts as cancelled.
 */
public final class Order {

    private final List<WorkUnit> units;
    private final Consumer<DrawBlock> done;
    private volatile boolean isServed;

    /** @param units of one job and stage */
    public Order(List<WorkUnit> units, Consumer<DrawBlock> done) {
        this.units = units;
        this.done = done;
    }

    public Job job() {
        return units.get(0).job();
    }

    public Stage stage() {
        return units.get(0).stage();
    }

    public void serve(Function<WorkUnit, DrawBlock> worker) {
        units.forEach(unit -> done.accept(worker.apply(unit)));
        isServed = true;
    }

    public boolean isServed() {
        return isServed;
    }
}
