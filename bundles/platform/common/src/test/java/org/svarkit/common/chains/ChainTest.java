package org.svarkit.common.chains;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Wire;
import org.svarkit.api.method.Savepoint;
import org.svarkit.api.result.Findings;

class ChainTest {
    private static final int STATES = 400;
    private static final int CELLS = 100;

    @Test
    void aCheckpointTakesLittleMoreThanItsNumbersAndRestoresThem() {
        List<Findings> parts = new ArrayList<>();
        double[] unbroken = run(List.of(), parts);
        byte[] bytes = Wire.of(DrawBlock.ofTasks(0, parts));

        assertTrue(bytes.length < 1.2 * Double.BYTES * STATES * CELLS, bytes.length + " bytes");
        assertArrayEquals(unbroken, run(Wire.block(bytes).tasks().subList(0, 3), new ArrayList<>()));
    }

    /** Saves after the first sweep, which is in the burn-in, and after every hundredth from there. */
    private static double[] run(List<Findings> earlier, List<Findings> parts) {
        Chain chain = new Chain(
                new double[CELLS],
                (state, random) -> Arrays.setAll(state, cell -> state[cell] + random.nextGaussian()),
                1,
                5,
                1,
                STATES);
        Savepoint savepoint = new Savepoint() {
            private int offers;

            @Override
            public List<Findings> saved() {
                return earlier;
            }

            @Override
            public void offer(Supplier<Findings> part) {
                if (offers++ % 100 == 0) {
                    parts.add(part.get());
                }
            }
        };
        chain.run(savepoint, false, sweeps -> {});
        return chain.states().toArray();
    }
}
