package org.svarkit.engine.draws;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.result.Findings;

/** The first successful draws of a stage, merged in the order of their streams. */
final class KeptDraws implements Draws {
    private final double[][] blockOf;
    private final int[] offsetOf;
    private final double[] logWeights;
    private final Map<String, Integer> failures = new TreeMap<>();
    private final int width;
    private final int tried;
    private final String executor;
    private final double seconds;
    private int tested;
    private int explosive;

    /** @param blocks in order, with at least {@code count} draws */
    KeptDraws(Collection<DrawBlock> blocks, int count, String executor, double seconds) {
        this.executor = executor;
        this.seconds = seconds;
        blockOf = new double[count][];
        offsetOf = new int[count];
        logWeights = new double[count];
        width = blocks.stream().mapToInt(DrawBlock::width).max().orElse(0);
        int draw = 0;
        int lastStream = -1;
        for (DrawBlock block : blocks) {
            for (int i = 0; i < block.streams().length && draw < count; i++, draw++) {
                lastStream = block.streams()[i];
                blockOf[draw] = block.values();
                offsetOf[draw] = i * width;
                logWeights[draw] = block.logWeights()[i];
                Boolean verdict = block.explosive().get(lastStream);
                tested += verdict == null ? 0 : 1;
                explosive += Boolean.TRUE.equals(verdict) ? 1 : 0;
            }
        }
        tried = lastStream + 1;
        blocks.forEach(block -> block.failures()
                .forEach((stream, reason) -> failures.merge(reason, stream < tried ? 1 : 0, Integer::sum)));
    }

    @Override
    public int count() {
        return offsetOf.length;
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    public double[] row(int draw) {
        return Arrays.copyOfRange(blockOf[draw], offsetOf[draw], offsetOf[draw] + width);
    }

    @Override
    public double logWeight(int draw) {
        return logWeights[draw];
    }

    @Override
    public void copyCells(int first, double[][] cells) {
        Objects.checkFromIndexSize(first, cells.length, width);
        for (int draw = 0; draw < offsetOf.length; draw++) {
            double[] block = blockOf[draw];
            int offset = offsetOf[draw] + first;
            for (int j = 0; j < cells.length; j++) {
                cells[j][draw] = block[offset + j];
            }
        }
    }

    @Override
    public Findings summary() {
        Findings summary = Findings.EMPTY
                .with("draws", count())
                .with("tried", tried)
                .with("failed", failed())
                .with("effective_draws", effectiveDraws());
        if (tested > 0) {
            summary = summary.with("explosive_share", explosiveShare())
                    .with("explosive_share_draws", tested)
                    .with("explosive_rule", "kept");
        }
        return summary.with("executor", executor).with("seconds", seconds);
    }

    int failed() {
        return tried - count();
    }

    double explosiveShare() {
        return tested == 0 ? 0 : (double) explosive / tested;
    }

    String commonestFailure() {
        return failures.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse("");
    }

    /** Kish's (Σw)²/Σw². */
    private double effectiveDraws() {
        double largest = Arrays.stream(logWeights).max().orElse(0);
        double sum = 0;
        double squares = 0;
        for (double logWeight : logWeights) {
            double weight = Math.exp(logWeight - largest);
            sum += weight;
            squares += weight * weight;
        }
        return sum * sum / squares;
    }
}
