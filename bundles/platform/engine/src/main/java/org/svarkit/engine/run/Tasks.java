package org.svarkit.engine.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.draws.WorkUnit;
import org.svarkit.api.result.Findings;
import org.svarkit.engine.work.Order;

/** Runs a step's tasks, such as chains or the cells of a sweep, wherever the run's draws go. */
public final class Tasks {
    private static final int MOST_UNITS = 4096;

    /** Of a task's findings nothing is known beforehand. */
    private static final int USUAL_NUMBERS = 10_000;

    private Tasks() {}

    /** @param name tells these tasks from the step's others */
    public static List<Findings> run(Run run, String step, String name, int count, IntFunction<Findings> task) {
        Function<WorkUnit, DrawBlock> worker = unit -> DrawBlock.ofTasks(
                unit.first(),
                IntStream.range(unit.first(), unit.first() + unit.count())
                        .mapToObj(task)
                        .toList());
        Optional<Order> order = run.order()
                .filter(given ->
                        given.job().step().equals(step) && given.stage().name().equals(name));
        if (order.isPresent()) {
            order.get().serve(worker);
            // The method that waits for these tasks cannot go on with a part of them.
            run.checkCancelled();
        }
        Dispatch dispatch = new Dispatch(run, run.job(step), Stage.named(name));
        int size = (count + MOST_UNITS - 1) / MOST_UNITS;
        Map<Integer, List<Findings>> found = new TreeMap<>();
        dispatch.execute(dispatch.units(0, count, size), (long) size * USUAL_NUMBERS, () -> worker, block -> {
            synchronized (found) {
                found.put(block.head().first(), block.head().tasks());
                if (run.request().executor().isPresent()) {
                    run.request().monitor().progress(step, Math.min(count, (long) found.size() * size), count);
                }
            }
        });
        return found.values().stream().flatMap(List::stream).toList();
    }
}
