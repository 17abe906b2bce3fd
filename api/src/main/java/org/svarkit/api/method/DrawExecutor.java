package org.svarkit.api.method;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.WorkUnit;

/**
 * Decides where units of work run. The results do not depend on it.
 *
 * @param <O> the record of the method's options
 */
public interface DrawExecutor<O extends Record> extends Method<O> {

    /**
     * Runs every unit and returns when all are done.
     *
     * @param localWorkers makes a worker in this process; each serves one thread
     * @param done takes each unit's block, in any order and from any thread
     */
    void execute(
            List<WorkUnit> units,
            Supplier<Function<WorkUnit, DrawBlock>> localWorkers,
            Consumer<DrawBlock> done,
            O options,
            RunContext context);
}
