package org.svarkit.numerics.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.draws.FittedAnalysis;

/**
 * The exact {@link Quantiles} of independent draws that are seen once and not kept. Each cell keeps only its values near the quantiles, a
 * few in a hundred (after Munro and Paterson 1980). The result does not depend on the order of the draws; rarely, there is none.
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
        return Double.BYTES * (DRAWS_AT_ONCE + 12 * Math.sqrt(count) + count / 200.0);
    }

    @Override
    public void read(double[] values, int draws) {
        List<Block> blocks = enough(new Block(values, draws));
        double[] together = new double[blocks.stream().mapToInt(Block::draws).sum()];

        for (int cell = 0; cell < cells.length && together.length > 0; cell++) {
            gather(blocks, cell, together);
            cells[cell].add(together);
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
            double[] found = cells[offset + cell].quantiles().orElse(null);
            if (found == null) {
                return Optional.empty();
            }
            for (int q = 0; q < probabilities.length; q++) {
                quantiles[q][cell] = found[q];
            }
        }
        return Optional.of(quantiles);
    }

    private static boolean allEqual(double[] values, double first) {
        for (double value : values) {
            if (value != first) {
                return false;
            }
        }
        return true;
    }

    private final class Cell {
        private final Brackets brackets = new Brackets(probabilities, count);
        private long narrowing = DRAWS_AT_ONCE;
        private int seen;
        /** Until it varies, as a restricted cell never does, a cell keeps only its one value. */
        private boolean varies;

        private boolean missing;
        private double first;

        synchronized void add(double[] values) {
            first = seen == 0 ? values[0] : first;
            if (!varies && !allEqual(values, first)) {
                double[] earlier = new double[seen];
                Arrays.fill(earlier, first);
                brackets.add(earlier);
                varies = true;
            }
            missing = missing || (varies && !brackets.add(values));
            seen += values.length;
            if (varies && !missing && seen >= narrowing && seen < count) {
                narrowing = 2L * seen;
                brackets.narrow(seen);
            }
        }

        synchronized Optional<double[]> quantiles() {
            if (seen != count) {
                return Optional.empty();
            }
            if (varies && !missing) {
                return brackets.quantiles();
            }
            double[] same = new double[probabilities.length];
            Arrays.fill(same, missing ? Double.NaN : first);
            return Optional.of(same);
        }
    }
}
