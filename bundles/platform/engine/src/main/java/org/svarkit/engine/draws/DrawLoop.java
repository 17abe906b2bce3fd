package org.svarkit.engine.draws;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.draws.AppliedScheme;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FailedDraws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Search;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.draws.WorkUnit;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Warning;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.plan.Plan;
import org.svarkit.engine.run.Dispatch;
import org.svarkit.engine.run.Run;
import org.svarkit.engine.run.StepContext;
import org.svarkit.engine.work.BlockValues;
import org.svarkit.engine.work.StoredBlock;
import org.svarkit.numerics.dynamics.Stability;

/** Cuts the draws that an inference method asks for into units of work, and asks for more when some fail. */
public final class DrawLoop implements FittedAnalysis {
    private static final int LARGEST_UNIT = 32;

    private static final int REPLAYED = 32;

    /** Numbers in one block; a unit of very wide draws is made smaller. */
    private static final int LARGEST_BLOCK = 1 << 20;

    /** The streams in the largest round of a search. */
    private static final int LARGEST_SEARCH = 1 << 14;

    private static final double GROWTH = 8;
    private static final double NOTABLE_EFFECTIVE_SHARE = 0.1;

    private static final double NOTABLE_EXPLOSIVE_SHARE = 0.1;

    private final Run run;
    private final Plan plan;
    private final Evaluator evaluator;
    private final BoundStep<Inference<Record>> inference;
    private final StepContext context;
    private Optional<Draws> behindBands = Optional.empty();
    private Supplier<Optional<StructuralModel>> representative = Optional::empty;

    public DrawLoop(Run run, Plan plan, Evaluator evaluator) {
        this.run = run;
        this.plan = plan;
        this.evaluator = evaluator;
        this.inference = plan.inference().orElseThrow();
        this.context = run.context(inference, plan.data());
    }

    public Inference.Outcome infer() {
        Inference.Outcome outcome = inference.call((method, options) -> method.infer(this, options, context));
        // A chain gives bands to the model's own parameters, with or without outputs.
        if (statistics().isEmpty() && outcome.arrays().isEmpty()) {
            context.warn(
                    Warning.NO_EFFECT,
                    "It gives no bands, because no output has an array that takes them. Add one, such as responses or forecast, or remove the key.");
        }
        return outcome;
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
        return plan.needs();
    }

    @Override
    public double[] evaluate(Model model) {
        return evaluator.evaluate(model, "", 0);
    }

    @Override
    public void represent(Draws draws, int draw) {
        if ((draws instanceof PassedDraws passed ? passed.withoutValues() : draws) instanceof KeptDraws kept) {
            representative = () -> replay(kept, draw);
        }
    }

    private Optional<StructuralModel> replay(KeptDraws draws, int draw) {
        int stream = draws.stream(draw);
        Stage stage = draws.stage();
        BlockWriter writer =
                new BlockWriter(new WorkUnit(run.job(""), stage, stream, 1), evaluator, context, new double[0]);
        return Replay.of(sampler(stage), stream, writer)
                .flatMap(model -> evaluator.identify(model, stage.name(), stream))
                .map(set -> set.members().get(draws.member(draw)).model());
    }

    @Override
    public List<AppliedScheme> schemes() {
        return plan.identification()
                .map(step -> new AppliedSchemes(
                                step, plan.data(), evaluator, chosen -> representative = () -> Optional.of(chosen))
                        .list())
                .orElse(List.of());
    }

    /** The admissible model that the inference method chose to stand for the set. */
    public Optional<StructuralModel> representative() {
        return representative.get();
    }

    @Override
    public Draws draw(Stage stage, int count) {
        return reported(make(stage, count, Optional.empty()));
    }

    @Override
    public Draws drawPast(Stage stage, int count, DrawReader reader) {
        if (needs().contains(Feature.IDENTIFIED_SET)
                || !plan.exportedDraws().isEmpty()
                || plan.outputs().values().stream()
                        .anyMatch(output -> !output.call(Output::keptDraws).isEmpty())) {
            return draw(stage, count);
        }
        KeptDraws passed = reported(make(stage, count, Optional.of(reader)));
        Draws draws = new PassedDraws(passed, () -> make(stage, count, Optional.empty()));
        behindBands = behindBands.map(known -> known == passed ? draws : known);
        return draws;
    }

    private KeptDraws reported(KeptDraws draws) {
        warnAbout(draws);
        if (behindBands.isEmpty() && draws.width() == evaluator.width()) {
            bandsFrom(draws);
        }
        return draws;
    }

    private KeptDraws make(Stage stage, int count, Optional<DrawReader> reader) {
        DrawBudget.require(count, evaluator.width(), run);
        long start = System.nanoTime();
        Dispatch dispatch = new Dispatch(run, run.job(""), stage);
        Collected collected = new Collected();
        int size = Math.max(1, Math.min(LARGEST_UNIT, LARGEST_BLOCK / Math.max(1, evaluator.width())));
        context.progress(stage.name(), 0, count);
        for (int done = 0, streams = nextRound(collected, 0, count);
                streams > 0;
                streams = nextRound(collected, done, count)) {
            // The first round cannot give too many draws. Of a later one only the first count, so it is read in order.
            Optional<DrawReader> atOnce = done == 0 ? reader : Optional.empty();
            int before = collected.kept();
            dispatch.storing(atOnce.isEmpty())
                    .execute(
                            dispatch.units(done, streams, size),
                            (long) size * evaluator.width(),
                            () -> worker(stage),
                            block -> receive(
                                    atOnce.map(known -> pass(block, count, known))
                                            .orElse(block),
                                    collected,
                                    stage,
                                    count));
            if (reader.isPresent() && done > 0) {
                int missing = count - before;
                for (StoredBlock block : collected.blocks()) {
                    if (block.head().first() >= done) {
                        missing -= pass(block, missing, reader.get()).head().streams().length;
                    }
                }
            }
            done += streams;
        }
        if (collected.kept() < count) {
            String shortfall = SearchReport.shortfall(
                    collected.search(), evaluator.identifier().orElseThrow().verdict());
            if (collected.kept() == 0) {
                throw new NoSolutionException(shortfall);
            }
            context.warn("few-admissible", shortfall);
        }
        return new KeptDraws(
                stage,
                collected,
                Math.min(count, collected.kept()),
                dispatch.executor(),
                (System.nanoTime() - start) / 1e9);
    }

    /** Shows a reader at most so many of a block's draws, and returns the block without its values. */
    private static StoredBlock pass(StoredBlock block, int most, DrawReader reader) {
        int draws = Math.min(most, block.head().streams().length);
        if (draws > 0) {
            reader.read(block.rows().first(draws, block.head().width()), draws);
        }
        return new StoredBlock(block.head(), new BlockValues.InMemory(new double[0], 0));
    }

    @Override
    public void bandsFrom(Draws draws) {
        behindBands = Optional.of(draws);
    }

    /** Empty if the inference has not drawn. */
    public Optional<Draws> behindBands() {
        return behindBands;
    }

    private void receive(StoredBlock block, Collected collected, Stage stage, int count) {
        synchronized (collected) {
            collected.add(block);
            // A search ends with its draws or with its budget, whichever comes first.
            double spent = collected.search().tried() == 0
                    ? 0
                    : (double) collected.search().tried()
                            / evaluator.identifier().orElseThrow().budget();
            context.progress(stage.name(), Math.min(count, Math.max(collected.kept(), (long) (spent * count))), count);
        }
    }

    /** The streams to draw next, or 0 at the end. It follows from the counts alone, so it is the same for any number of threads. */
    private int nextRound(Collected collected, int done, int count) {
        int missing = count - collected.kept();
        if (missing <= 0) {
            return 0;
        }
        int succeeded = done - collected.failed();
        FailedDraws.requireHope(count, done, succeeded, collected::firstFailure);
        Search search = collected.search();
        if (search.tried() == 0) {
            return done == 0
                    ? evaluator
                            .identifier()
                            .map(scheme -> scheme.firstRound(count))
                            .orElse(count)
                    : Math.max(missing, LARGEST_UNIT);
        }
        double affordable = Math.ceil(
                (evaluator.identifier().orElseThrow().budget() - search.tried()) * (double) succeeded / search.tried());
        // Until the rate is known well, a round is at most a few times all before it.
        double wanted = Math.min(GROWTH * done, Math.ceil(1.02 * missing * done / Math.max(1, collected.kept())));
        return (int) Math.min(Math.min(affordable, Math.min(LARGEST_SEARCH, Integer.MAX_VALUE - done)), wanted);
    }

    private Sampler sampler(Stage stage) {
        return inference.call((method, options) -> method.sampler(subject(), stage, options, context));
    }

    /** Serves one thread. */
    public Function<WorkUnit, DrawBlock> worker(Stage stage) {
        Sampler sampler = sampler(stage);
        double[][] scratch = {{}};
        return unit -> inference.call((method, options) -> {
            BlockWriter writer = new BlockWriter(unit, evaluator, context, scratch[0]);
            sampler.sample(unit.first(), unit.count(), writer);
            scratch[0] = writer.scratch();
            return writer.finish();
        });
    }

    private void warnAbout(KeptDraws draws) {
        FailedDraws.report(draws.count(), draws.failed(), draws::commonestFailure, context);
        if (draws.effective() < NOTABLE_EFFECTIVE_SHARE * draws.count()) {
            context.warn(
                    "uneven-weights",
                    "The importance weights are so uneven that the " + draws.count() + " draws are worth about "
                            + Math.round(draws.effective()) + " equal ones. Use more draws.");
        }
        if (draws.explosiveShare() > NOTABLE_EXPLOSIVE_SHARE
                && notablyExplosiveShare(draws) > NOTABLE_EXPLOSIVE_SHARE) {
            context.warn(
                    "explosive-draws",
                    "About " + Math.round(100 * draws.explosiveShare())
                            + "% of the draws are explosive. They are kept, and widen the bands at long horizons."
                            + " Rely on short horizons, use growth rates, or under a posterior set 'explosive' to discard.");
        }
    }

    /** Around a unit root many draws are explosive by a hair, which harms no band over the span shown. A few are made again to tell. */
    private double notablyExplosiveShare(KeptDraws draws) {
        Stage stage = draws.stage();
        Sampler sampler = sampler(stage);
        int steps = statistics().stream()
                .flatMap(statistic -> statistic.estimate().axes().stream())
                .filter(axis -> Set.of("horizon", "step", "date").contains(axis.name()))
                .mapToInt(Axis::size)
                .max()
                .orElse(1);
        int count = Math.min(REPLAYED, draws.count());
        return IntStream.range(0, count)
                .map(i -> draws.stream((int) ((long) i * draws.count() / count)))
                .mapToObj(stream -> Replay.of(
                        sampler,
                        stream,
                        new BlockWriter(
                                new WorkUnit(run.job(""), stage, stream, 1), evaluator, context, new double[0])))
                .mapToInt(model ->
                        model.orElse(null) instanceof LinearModel linear && Stability.explodesWithin(linear, steps)
                                ? 1
                                : 0)
                .average()
                .orElse(0);
    }
}
