package org.svarkit.engine.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.svarkit.api.Cancellation;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Search;
import org.svarkit.api.draws.WorkUnit;
import org.svarkit.api.model.Extremes;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.engine.run.StepContext;
import org.svarkit.numerics.dynamics.Stability;

/** Collects the draws of one unit of work into a block. */
final class BlockWriter implements Sampler.Sink {
    /** The explosive share is estimated on the first streams: a test costs about a draw, and far more in a large model. */
    private static final int TESTED_STREAMS = 200;

    private static final int TESTED_STREAMS_IF_LARGE = 32;
    private static final int LARGE_STATE = 128;

    private final WorkUnit unit;
    private final Evaluator evaluator;
    private final StepContext context;
    private final Map<Integer, String> failures = new HashMap<>();
    private final Map<Integer, Boolean> explosive = new HashMap<>();
    private final Map<String, Long> rejections = new HashMap<>();
    private final Optional<Identifier> batched;
    private final List<Model> announced = new ArrayList<>();
    private final List<Runnable> deferred = new ArrayList<>();
    private int[] streams = {};
    private double[] logWeights = {};
    private double[] values;
    private int width = -1;
    private int kept;
    private int attempts;
    private long candidates;

    /** @param scratch where rows are gathered; {@link #scratch} returns it for the next block */
    BlockWriter(WorkUnit unit, Evaluator evaluator, StepContext context, double[] scratch) {
        this.values = scratch;
        this.unit = unit;
        this.evaluator = evaluator;
        this.context = context;
        this.batched = evaluator.identifier().filter(Identifier::isBatched);
    }

    @Override
    public RandomGenerator random(int stream) {
        return context.forDraw(unit.stage().name(), stream, Optional.empty()).random();
    }

    @Override
    public void evaluate(int stream, Supplier<? extends Model> supplier) {
        if (batched.isEmpty()) {
            evaluateNow(stream, supplier);
            return;
        }
        context.checkCancelled();
        try {
            Model model = supplier.get();
            announced.add(model);
            deferred.add(() -> evaluateNow(stream, () -> model));
        } catch (NoSolutionException failure) {
            deferred.add(() -> evaluateNow(stream, () -> {
                throw failure;
            }));
        }
    }

    /** Evaluates the draws that have waited for a batched scheme to see them all. */
    private void catchUp() {
        if (!deferred.isEmpty()) {
            batched.orElseThrow().prepare(announced);
            deferred.forEach(Runnable::run);
            announced.clear();
            deferred.clear();
        }
    }

    private void evaluateNow(int stream, Supplier<? extends Model> supplier) {
        attempt(stream, () -> {
            Model model = supplier.get();
            String stage = unit.stage().name();
            IdentifiedSet set = evaluator.identify(model, stage, stream).orElse(null);
            if (set != null) {
                candidates += set.tried();
                set.rejections().forEach((text, count) -> rejections.merge(text, count, Long::sum));
                for (IdentifiedSet.Member member : set.members()) {
                    Cancellation.count(evaluator.width());
                    int offset = addRow(stream, member.logWeight(), evaluator.width());
                    evaluator.evaluate(model, Optional.of(member.model()), stage, stream, values, offset);
                }
            } else {
                int offset = addRow(stream, 0, evaluator.width());
                evaluator.evaluate(model, Optional.empty(), stage, stream, values, offset);
            }
            testStability(stream, model);
        });
    }

    @Override
    public void keep(int stream, Supplier<double[]> supplier) {
        catchUp();
        attempt(stream, () -> {
            double[] row = supplier.get();
            int offset = addRow(stream, 0, row.length);
            System.arraycopy(row, 0, values, offset, row.length);
        });
    }

    @Override
    public double[] statistics(int stream, Model model) {
        return evaluator.evaluate(model, unit.stage().name(), stream);
    }

    @Override
    public Sampler.Batch admissible(int stream, int batch, Model model) {
        context.checkCancelled();
        return evaluator.admissible(model, unit.stage().name(), batch, stream);
    }

    @Override
    public Optional<Extremes> extremes(int stream, Model model, int models, int patience) {
        return evaluator.extremes(model, unit.stage().name(), stream, models, patience);
    }

    DrawBlock finish() {
        catchUp();
        if (attempts != unit.count()) {
            throw new IllegalStateException("its sampler gave " + attempts + " draws for " + unit.count() + " streams");
        }
        return new DrawBlock(
                unit.first(),
                Arrays.copyOf(streams, kept),
                Arrays.copyOf(logWeights, kept),
                Math.max(width, 0),
                byCell(),
                failures,
                explosive,
                candidates == 0 ? Search.NONE : new Search(candidates, kept, rejections),
                List.of());
    }

    double[] scratch() {
        return values;
    }

    private double[] byCell() {
        double[] cells = new double[kept * Math.max(width, 0)];
        for (int cell = 0; cell < width; cell++) {
            gather(cell, cells);
        }
        return cells;
    }

    private void gather(int cell, double[] cells) {
        for (int row = 0; row < kept; row++) {
            cells[cell * kept + row] = values[row * width + cell];
        }
    }

    private void attempt(int stream, Runnable draw) {
        context.checkCancelled();
        attempts++;
        int before = kept;
        try {
            draw.run();
        } catch (NoSolutionException failure) {
            kept = before;
            failures.put(stream, failure.getMessage());
        }
    }

    /** Returns the offset of the new row. */
    private int addRow(int stream, double logWeight, int length) {
        if (width >= 0 && length != width) {
            throw new IllegalStateException("its draws differ in length");
        }
        width = length;
        if (kept == streams.length) {
            int rows = Math.max(unit.count(), 2 * kept);
            streams = Arrays.copyOf(streams, rows);
            logWeights = Arrays.copyOf(logWeights, rows);
            values = values.length < Math.multiplyExact(width, rows) ? Arrays.copyOf(values, width * rows) : values;
        }
        streams[kept] = stream;
        logWeights[kept] = logWeight;
        return kept++ * width;
    }

    private void testStability(int stream, Model model) {
        if (model instanceof LinearModel linear
                && kept > 0
                && streams[kept - 1] == stream
                && stream < (linear.slopes().columns() > LARGE_STATE ? TESTED_STREAMS_IF_LARGE : TESTED_STREAMS)) {
            explosive.put(stream, Stability.isExplosive(linear));
        }
    }
}
