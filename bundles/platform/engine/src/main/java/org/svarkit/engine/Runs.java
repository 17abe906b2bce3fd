package org.svarkit.engine;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.Job;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.engine.plan.Located;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.run.Run;
import org.svarkit.engine.work.Order;

/** Starts a request as one analysis or as a sweep. */
final class Runs {
    private Runs() {}

    static Run start(Lease lease, RunRequest request) {
        return new Run(lease, request, Optional.empty(), Runs::rerun);
    }

    static Analysis check(Run run) {
        return run.keys().sweep().isPresent() ? new Sweep(run).plan(true) : new Pipeline(run, new Steps()).analysis();
    }

    static Results execute(Run run) {
        return run.keys().sweep().isPresent()
                ? run.closing(new Sweep(run)::execute)
                : new Pipeline(run, run.request().cache().map(Steps.class::cast).orElseGet(Steps::new)).execute();
    }

    /** Runs units of work for another process. */
    static void serve(Lease lease, Order order) {
        Job job = order.job();
        job.bundles().forEach((bundle, version) -> {
            if (lease.offers().stream()
                    .noneMatch(offer ->
                            offer.provider().equals(bundle) && offer.version().equals(version))) {
                throw new InputException(
                        "this work needs " + bundle + " " + version + ", which is not installed here.");
            }
        });
        RunRequest request = RunRequest.of(job.analysis()).withThreads(1);
        try {
            execute(new Run(lease, job.data().map(request::withData).orElse(request), Optional.of(order), Runs::rerun));
        } catch (CancellationException stopped) {
            if (!order.isServed()) {
                throw stopped;
            }
        }
        if (!order.isServed()) {
            throw new IllegalStateException("the run never reached the work of " + job.step());
        }
    }

    private static Run.Rerun rerun(Run nested) {
        return Located.unwrapping(() -> {
            Pipeline pipeline = new Pipeline(nested, new Steps());
            return new Run.Rerun(pipeline.execute(), pipeline.uses());
        });
    }
}
