package org.svarkit.engine.draws;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.WorkUnit;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.DrawExecutor;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;

/** Runs units of work on the run's threads. */
@Component(
        service = DrawExecutor.class,
        property = {Method.NAME + "=threads", Method.DEFAULT + "=true"})
public final class ThreadExecutor implements DrawExecutor<NoOptions> {

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Runs draws on this machine, with the same results for any number of threads.",
                "Steele, Lea and Flood (2014), for the random streams",
                "svar run analysis.json --threads 4");
    }

    @Override
    public void execute(
            List<WorkUnit> units,
            Supplier<Function<WorkUnit, DrawBlock>> localWorkers,
            Consumer<DrawBlock> done,
            NoOptions options,
            RunContext context) {
        Map<Thread, Function<WorkUnit, DrawBlock>> workers = new ConcurrentHashMap<>();
        context.inParallel(
                units.size(),
                unit -> done.accept(workers.computeIfAbsent(Thread.currentThread(), thread -> localWorkers.get())
                        .apply(units.get(unit))));
    }
}
