package org.svarkit.common.chains;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import org.svarkit.api.method.Savepoint;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** One Markov chain. Each sweep has a random stream of its own, so a state and its number are all it needs to go on. */
final class Chain {
    private static final String KEPT = "kept";
    private static final String STATE = "state";
    private static final String SWEEPS = "sweeps";
    private static final String MOVES = "moves";

    private final BiConsumer<double[], RandomGenerator> sweeper;
    private final double[] state;
    private final long key;
    private final int burnIn;
    private final int thinning;
    private final double[] kept;
    private long sweeps;
    private long moves;
    private int filled;
    private int saved;

    /** @param length the number of states to keep */
    Chain(
            double[] start,
            BiConsumer<double[], RandomGenerator> sweeper,
            long key,
            int burnIn,
            int thinning,
            int length) {
        this.state = start;
        this.sweeper = sweeper;
        this.key = key;
        this.burnIn = burnIn;
        this.thinning = thinning;
        kept = new double[length * start.length];
    }

    /**
     * Runs to the end, from where an earlier run left off.
     *
     * @param learns whether the sweeper keeps what it learns in the burn-in, which must then be run again
     * @param progress told the number of sweeps done since it was last told
     */
    void run(Savepoint savepoint, boolean learns, LongConsumer progress) {
        long unsaved = learns ? burnIn : 0;
        while (sweeps < unsaved) {
            sweep();
            progress.accept(1);
        }
        savepoint.saved().forEach(this::restore);
        progress.accept(sweeps - unsaved);
        while (filled < kept.length) {
            sweep();
            savepoint.offer(this::save);
            progress.accept(1);
        }
    }

    /** [state, cell] */
    LabelledArray states() {
        return asStates(kept);
    }

    /** The share of the sweeps after the burn-in that changed the first cell. */
    double shareOfMoves() {
        return (double) moves / (sweeps - burnIn);
    }

    private void sweep() {
        double before = state[0];
        sweeper.accept(state, new SplittableRandom(key + ++sweeps).split());
        if (sweeps > burnIn) {
            moves += state[0] == before ? 0 : 1;
            if ((sweeps - burnIn) % thinning == 0) {
                keep(state);
            }
        }
    }

    private void keep(double[] cells) {
        System.arraycopy(cells, 0, kept, filled, cells.length);
        filled += cells.length;
    }

    private Findings save() {
        Findings part = Findings.of(KEPT, asStates(Arrays.copyOfRange(kept, saved, filled)))
                .with(STATE, asStates(state.clone()))
                .with(SWEEPS, sweeps)
                .with(MOVES, moves);
        saved = filled;
        return part;
    }

    private void restore(Findings part) {
        keep(part.array(KEPT).toArray());
        saved = filled;
        System.arraycopy(part.array(STATE).toArray(), 0, state, 0, state.length);
        sweeps = (long) part.number(SWEEPS);
        moves = (long) part.number(MOVES);
    }

    /** On one axis, each of millions of numbers would get a label. */
    private LabelledArray asStates(double[] values) {
        return LabelledArray.adopt(
                values, Axis.range("state", 1, values.length / state.length), Axis.range("cell", 1, state.length));
    }
}
