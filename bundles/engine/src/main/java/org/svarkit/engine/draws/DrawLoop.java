package org.svarkit.engine.draws;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.draws.WorkUnit;
import org.svarkit.api.method.DrawExecutor;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Model;
import org.svarkit.api.run.Step;
import org.svarkit.engine.plan.Binder;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.plan.Plan;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.Run;
import org.svarkit.engine.run.StepContext;

/** Cuts the draws that an inference method asks for into units of work, and asks for more when some fail. */
public final class DrawLoop implements FittedAnalysis {
    private static final int LARGEST_UNIT = 32;

    /** Numbers in one block; a unit of very wide draws is made smaller. */
    private static final int LARGEST_BLOCK = 1 << 20;

    /** Where most draws fail, the rest say little about the estimate. */
    private static final int TRIES_FOR_A_DRAW = 4;

    private static final double NOTABLE_FAILURES = 0.01;
    private static final double NOTABLE_EXPLOSIVE_SHARE = 0.1;
    private static final double USABLE_MEMORY = 0.6;

    private final Run run;
    private final Plan plan;
    private final Evaluator evaluator;
    private final BoundStep<Inference<Record>> inference;
    private final StepContext context;

    public DrawLoop(Run run, Plan plan, Evaluator evaluator) {
        this.run = run;
        this.plan = plan;
        this.evaluator = evaluator;
        this.inference = plan.inference().orElseThrow();
        this.context = run.context(inference, plan.data());
    }

    public Inference.Outcome infer() {
        return inference.call((method, options) -> method.infer(this, options, context));
    }

    @Override
    public Subject subject() {
        return evaluator.estimate();
    }

    @Override
    public List<Statistic> statistics() {
        return evaluator.statistics();
    }

    @Override
    public Set<Feature> needs() {
        return plan.identification()
                .map(step -> step.call(Identification::needs))
                .orElse(Set.of());
    }

    @Override
    public double[] evaluate(Model model) {
        return evaluator.evaluate(model, "", 0);
    }

    @Override
    public Draws draw(Stage stage, int count) {
        requireMemory(count);
        long start = System.nanoTime();
        BoundStep<DrawExecutor<Record>> executor = executor();
        Map<Integer, DrawBlock> blocks = new TreeMap<>();
        AtomicInteger kept = new AtomicInteger();
        context.progress(stage.name(), 0, count);
        long budget = (long) TRIES_FOR_A_DRAW * Math.max(count, LARGEST_UNIT);
        for (int tried = 0; kept.get() < count; ) {
            if (tried >= budget || (tried >= TRIES_FOR_A_DRAW * LARGEST_UNIT && kept.get() == 0)) {
                throw new NoSolutionException(
                        "Only " + kept + " of " + tried + " draws succeeded, too few for bands. One failure: "
                                + blocks.values().stream()
                                        .flatMap(block -> block.failures().values().stream())
                                        .findFirst()
                                        .orElse(""));
            }
            int streams = tried == 0 ? count : Math.max(count - kept.get(), LARGEST_UNIT);
            List<WorkUnit> units = units(stage, tried, streams);
            executor.call((service, options) -> {
                service.execute(
                        units,
                        () -> worker(stage),
                        block -> {
                            synchronized (blocks) {
                                blocks.put(block.first(), block);
                                context.progress(
                                        stage.name(), Math.min(count, kept.addAndGet(block.streams().length)), count);
                            }
                        },
                        options,
                        run.context(executor, plan.data()));
                return units;
            });
            if (!units.stream().allMatch(unit -> blocks.containsKey(unit.first()))) {
                throw executor.offer().fault("it did not run every unit of work.", null);
            }
            tried += streams;
        }
        KeptDraws draws =
                new KeptDraws(blocks.values(), count, executor.offer().method(), (System.nanoTime() - start) / 1e9);
        warnAbout(draws);
        return draws;
    }

    private List<WorkUnit> units(Stage stage, int first, int streams) {
        Map<String, String> bundles = new TreeMap<>();
        plan.steps().forEach(step -> step.uses().forEach(offer -> bundles.put(offer.provider(), offer.version())));
        int size = Math.max(1, Math.min(LARGEST_UNIT, LARGEST_BLOCK / Math.max(1, evaluator.width())));
        List<WorkUnit> units = new ArrayList<>();
        for (int from = first; from < first + streams; from += size) {
            units.add(new WorkUnit(
                    plan.analysis(), plan.data(), bundles, stage, from, Math.min(size, first + streams - from)));
        }
        return units;
    }

    private Function<WorkUnit, DrawBlock> worker(Stage stage) {
        Sampler sampler = inference.call((method, options) -> method.sampler(subject(), stage, options, context));
        return unit -> inference.call((method, options) -> {
            BlockWriter writer = new BlockWriter(unit, evaluator, context);
            sampler.sample(unit.first(), unit.count(), writer);
            return writer.finish();
        });
    }

    private BoundStep<DrawExecutor<Record>> executor() {
        Binder binder = new Binder(run.lease(), run.files(), null);
        Optional<Step> named = run.request().executor();
        return named.isPresent()
                ? binder.bind(
                        "executor", List.of(DrawExecutor.class), named.get().keys())
                : binder.bind(
                        "executor",
                        DrawExecutor.class,
                        run.lease().offers(DrawExecutor.class).stream()
                                .filter(Offer::isDefault)
                                .findFirst()
                                .orElseThrow(),
                        Map.of());
    }

    /** Beside its row, a draw takes about 500 bytes of bookkeeping and of working storage for quantiles. */
    private void requireMemory(int count) {
        double needed = (double) count * (8.0 * evaluator.width() + 500) / USABLE_MEMORY;
        if (needed > Runtime.getRuntime().maxMemory()) {
            long mebibytes = (long) (needed * 1.15) >> 20;
            throw new InputException(
                    "draws",
                    count + " draws of " + evaluator.width() + " numbers each need about " + mebibytes
                            + " MiB, and Java has " + (Runtime.getRuntime().maxMemory() >> 20)
                            + ". Use fewer draws or shorter horizons, or set JAVA_OPTS=-Xmx" + mebibytes + "m.");
        }
    }

    private void warnAbout(KeptDraws draws) {
        if (draws.failed() > NOTABLE_FAILURES * draws.count()) {
            context.warn(
                    "failed-draws",
                    draws.failed()
                            + " draws failed and were replaced by others, so the bands may be too narrow. Most often: "
                            + draws.commonestFailure());
        }
        if (draws.explosiveShare() > NOTABLE_EXPLOSIVE_SHARE) {
            context.warn(
                    "explosive-draws",
                    "About " + Math.round(100 * draws.explosiveShare())
                            + "% of the draws are explosive. They are kept, and widen"
                            + " the bands at long horizons, where these are least reliable.");
        }
    }
}
