package org.svarkit.engine.work;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Job;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.draws.WorkUnit;

/**
 * Units that this process runs for another. It repeats the run as far as the point where they were handed out.
 *
 * @param units of one job and stage
 */
public record Order(List<WorkUnit> units, Consumer<DrawBlock> done) {
    /** Ends the run, through the methods that it is in the middle of. */
    public static final class Served extends CancellationException {
        private static final long serialVersionUID = 1;
    }

    public Job job() {
        return units.get(0).job();
    }

    public Stage stage() {
        return units.get(0).stage();
    }

    /** The caller throws what this returns. */
    public Served serve(Function<WorkUnit, DrawBlock> worker) {
        units.forEach(unit -> done.accept(worker.apply(unit)));
        return new Served();
    }
}
