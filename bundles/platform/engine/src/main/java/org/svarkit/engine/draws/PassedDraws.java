package org.svarkit.engine.draws;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.result.Findings;

/** Draws whose values went to a reader. Whoever still asks for values has all of them made again, once. */
final class PassedDraws implements Draws {
    private final KeptDraws withoutValues;
    private final Supplier<KeptDraws> again;
    private @Nullable KeptDraws stored;

    PassedDraws(KeptDraws withoutValues, Supplier<KeptDraws> again) {
        this.withoutValues = withoutValues;
        this.again = again;
    }

    KeptDraws withoutValues() {
        return withoutValues;
    }

    private synchronized KeptDraws stored() {
        if (stored == null) {
            stored = again.get();
        }
        return stored;
    }

    @Override
    public int count() {
        return withoutValues.count();
    }

    @Override
    public int width() {
        return withoutValues.width();
    }

    @Override
    public double[] row(int draw) {
        return stored().row(draw);
    }

    @Override
    public int stream(int draw) {
        return withoutValues.stream(draw);
    }

    @Override
    public void copyCells(int first, double[][] cells) {
        stored().copyCells(first, cells);
    }

    @Override
    public Findings summary() {
        return withoutValues.summary();
    }
}
