package org.svarkit.numerics.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.numerics.lanes.Sieve;

/**
 * The exact {@link Quantiles} of independent draws that are seen once and not kept. Each cell keeps only its values near the quantiles, in
 * the order of √n (Munro and Paterson 1980). The result does not depend on the order of the draws; rarely, there is none.
 */
public final class RunningQuantiles implements FittedAnalysis.DrawReader {
    private static final int DRAWS_AT_ONCE = 256;

    private final int count;
    private final double[] probabilities;
    private final Cell[] cells;
    private final List<Block> waiting = new ArrayList<>();
    private int arrived;

    private record Block(double[] values, int draws) {}

    /** For {@code count} draws of {@code width} cells. */
    public RunningQuantiles(int count, int width, double... probabilities) {
        this.count = count;
        this.probabilities = probabilities.clone();
        cells = new Cell[width];
        Arrays.setAll(cells, cell -> new Cell());
    }

    /** About the most memory that one quantile of one cell takes. */
    public static double bytes(int count) {
        return Double.BYTES * (DRAWS_AT_ONCE + 12 * Math.sqrt(count));
    }

    @Override
    public void read(double[] values, int draws) {
        List<Block> blocks = enough(new Block(values, draws));
        double[] together = new double[blocks.stream().mapToInt(Block::draws).sum()];
        Sieve sieve = new Sieve(together.length, (long) together.length * cells.length * probabilities.length);
        for (int cell = 0; cell < cells.length && together.length > 0; cell++) {
            gather(blocks, cell, together);
            cells[cell].add(together, sieve);
        }
    }

    /** The blocks that are due: none while they are so few that reaching each cell's storage would cost more than the work on it. */
    private synchronized List<Block> enough(Block block) {
        waiting.add(block);
        arrived += block.draws();
        if (arrived < count && waiting.stream().mapToInt(Block::draws).sum() < DRAWS_AT_ONCE) {
            return List.of();
        }
        List<Block> due = List.copyOf(waiting);
        waiting.clear();
        return due;
    }

    private static void gather(List<Block> blocks, int cell, double[] together) {
        int filled = 0;
        for (Block block : blocks) {
            System.arraycopy(block.values(), cell * block.draws(), together, filled, block.draws());
            filled += block.draws();
        }
    }

    /** The quantiles of a range of cells, as [probability][cell]; empty if draws are missing, or a quantile strayed from what was kept. */
    public Optional<double[][]> of(int offset, int length) {
        double[][] quantiles = new double[probabilities.length][length];
        for (int cell = 0; cell < length; cell++) {
            for (int q = 0; q < probabilities.length; q++) {
                OptionalDouble found = cells[offset + cell].quantile(q);
                if (found.isEmpty()) {
                    return Optional.empty();
                }
                quantiles[q][cell] = found.getAsDouble();
            }
        }
        return Optional.of(quantiles);
    }

    private static boolean hasNaN(double[] values) {
        for (double value : values) {
            if (Double.isNaN(value)) {
                return true;
            }
        }
        return false;
    }

    private final class Cell {
        private final Bracket[] brackets = Arrays.stream(probabilities)
                .mapToObj(probability -> new Bracket(probability, count))
                .toArray(Bracket[]::new);
        private long narrowing = DRAWS_AT_ONCE;
        private int seen;
        /** Until it varies, as a restricted cell never does, a cell keeps only its one value. */
        private boolean varies;

        private boolean missing;
        private double first;

        synchronized void add(double[] values, Sieve sieve) {
            first = seen == 0 ? values[0] : first;
            missing = missing || hasNaN(values);
            if (!missing && (varies || Arrays.stream(values).anyMatch(value -> value != first))) {
                if (!varies) {
                    double[] earlier = new double[seen];
                    Arrays.fill(earlier, first);
                    sift(earlier, new Sieve(seen, 0));
                    varies = true;
                }
                sift(values, sieve);
            }
            seen += values.length;
            if (seen >= narrowing && seen < count) {
                narrowing = 2L * seen;
                for (Bracket bracket : brackets) {
                    bracket.narrow(seen, count);
                }
            }
        }

        private void sift(double[] values, Sieve sieve) {
            for (Bracket bracket : brackets) {
                bracket.add(values, sieve);
            }
        }

        synchronized OptionalDouble quantile(int q) {
            if (seen != count) {
                return OptionalDouble.empty();
            }
            return missing
                    ? OptionalDouble.of(Double.NaN)
                    : varies ? brackets[q].quantile(count) : OptionalDouble.of(first);
        }
    }
}
