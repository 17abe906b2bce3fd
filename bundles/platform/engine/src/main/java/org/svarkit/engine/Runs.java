package org.svarkit.engine;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.Job;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.engine.plan.Located;
import org.svarkit.engine.plan.RequiredPlugin;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.run.Run;
import org.svarkit.engine.work.Allowance;
import org.svarkit.engine.work.Order;

/** Starts a request as one analysis or as a sweep. */
final class Runs {
    private Runs() {}

    /** Does work within the request's limits, and gives back its share of the budget. */
    static <T> T within(Lease lease, RunRequest request, Function<Run, T> work) {
        try (Allowance allowance = new Allowance(request)) {
            Run run = new Run(lease, request, allowance, Optional.empty(), Runs::rerun);
            RequiredPlugin.check(run.keys().requires(), lease);
            return run.withinLimits(() -> work.apply(run));
        }
    }

    static Analysis check(Run run) {
        if (run.keys().sweep().isPresent()) {
            Sweep sweep = new Sweep(run);
            Analysis planned = sweep.plan(true);
            run.allowance().require(sweep.size());
            return planned;
        }
        Pipeline pipeline = new Pipeline(run, new Steps());
        pipeline.requireRoom();
        return pipeline.analysis();
    }

    static Results execute(Run run) {
        if (run.keys().sweep().isPresent()) {
            return run.closing(new Sweep(run)::execute);
        }
        Pipeline pipeline =
                new Pipeline(run, run.request().cache().map(Steps.class::cast).orElseGet(Steps::new));
        if (run.order().isEmpty()) {
            pipeline.requireRoom();
            run.allowance().admit(pipeline.size(), run::checkCancelled);
        }
        return pipeline.execute();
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
        try (Allowance allowance = new Allowance(request)) {
            execute(new Run(
                    lease,
                    job.data().map(request::withData).orElse(request),
                    allowance,
                    Optional.of(order),
                    Runs::rerun));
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
