package org.svarkit.engine.draws;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.WorkUnit;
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
    private final int[] streams;
    private final Map<Integer, String> failures = new HashMap<>();
    private final Map<Integer, Boolean> explosive = new HashMap<>();
    private double[] values = new double[0];
    private int width = -1;
    private int kept;

    BlockWriter(WorkUnit unit, Evaluator evaluator, StepContext context) {
        this.unit = unit;
        this.evaluator = evaluator;
        this.context = context;
        this.streams = new int[unit.count()];
    }

    @Override
    public RandomGenerator random(int stream) {
        return context.forDraw(unit.stage().name(), stream, Optional.empty()).random();
    }

    @Override
    public void evaluate(int stream, Supplier<? extends Model> supplier) {
        attempt(stream, () -> {
            Model model = supplier.get();
            int offset = reserve(evaluator.width());
            evaluator.evaluate(model, unit.stage().name(), stream, values, offset);
            testStability(stream, model);
        });
    }

    @Override
    public void keep(int stream, Supplier<double[]> supplier) {
        attempt(stream, () -> {
            double[] row = supplier.get();
            int offset = reserve(row.length);
            System.arraycopy(row, 0, values, offset, row.length);
        });
    }

    @Override
    public double[] statistics(int stream, Model model) {
        return evaluator.evaluate(model, unit.stage().name(), stream);
    }

    DrawBlock finish() {
        if (kept + failures.size() != unit.count()) {
            throw new IllegalStateException(
                    "its sampler gave " + (kept + failures.size()) + " draws for " + unit.count() + " streams");
        }
        return new DrawBlock(
                unit.first(),
                Arrays.copyOf(streams, kept),
                new double[kept],
                Math.max(width, 0),
                values,
                failures,
                explosive);
    }

    private void attempt(int stream, Runnable draw) {
        context.checkCancelled();
        try {
            draw.run();
            streams[kept++] = stream;
        } catch (NoSolutionException failure) {
            failures.put(stream, failure.getMessage());
        }
    }

    /** The offset of the next row. */
    private int reserve(int length) {
        if (width < 0) {
            width = length;
            values = new double[Math.multiplyExact(width, unit.count())];
        } else if (length != width) {
            throw new IllegalStateException("its draws differ in length");
        }
        return kept * width;
    }

    private void testStability(int stream, Model model) {
        if (model instanceof LinearModel linear
                && stream < (linear.slopes().columns() > LARGE_STATE ? TESTED_STREAMS_IF_LARGE : TESTED_STREAMS)) {
            explosive.put(stream, Stability.isExplosive(linear));
        }
    }
}
