package org.svarkit.engine.draws;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.Search;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.result.Findings;
import org.svarkit.engine.work.BlockValues;
import org.svarkit.engine.work.StoredBlock;
import org.svarkit.numerics.linear.Subspaces;

/** The first successful draws of a stage, merged in the order of their streams, and resampled if their weights differ. */
final class KeptDraws implements Draws {
    private final BlockValues[] blockOf;
    private final int[] rowOf;
    private final int[] streamOf;

    /** The draw as made that stands at each place after resampling. */
    private final int[] sourceOf;

    /** Among the draws as made, where each block starts, and the end of the last. */
    private final int[] runs;

    private final boolean isResampled;

    private final Map<String, Integer> failures = new TreeMap<>();
    private final Stage stage;
    private final Search search;
    private final int width;
    private final int streams;
    private final double effective;
    private final String executor;
    private final double seconds;
    private int tested;
    private int explosive;

    KeptDraws(Stage stage, Collected collected, int count, String executor, double seconds) {
        this.stage = stage;
        this.search = collected.search();
        this.executor = executor;
        this.seconds = seconds;
        List<StoredBlock> blocks = collected.blocks();
        blockOf = new BlockValues[count];
        rowOf = new int[count];
        streamOf = new int[count];
        sourceOf = new int[count];
        double[] logWeights = new double[count];
        width = blocks.stream().mapToInt(block -> block.head().width()).max().orElse(0);
        int draw = 0;
        for (StoredBlock block : blocks) {
            DrawBlock head = block.head();
            for (int i = 0; i < head.streams().length && draw < count; i++, draw++) {
                streamOf[draw] = head.streams()[i];
                blockOf[draw] = block.rows();
                rowOf[draw] = i;
                logWeights[draw] = head.logWeights()[i];
                Boolean verdict = head.explosive().get(streamOf[draw]);
                tested += verdict == null ? 0 : 1;
                explosive += Boolean.TRUE.equals(verdict) ? 1 : 0;
            }
        }
        streams = streamOf[count - 1] + 1;
        blocks.forEach(block -> block.head()
                .failures()
                .forEach((stream, reason) -> failures.merge(reason, stream < streams ? 1 : 0, Integer::sum)));
        effective = resample(logWeights);
        runs = IntStream.rangeClosed(0, count)
                .filter(place -> place == count || rowOf[place] == 0)
                .toArray();
        isResampled = IntStream.range(0, count).anyMatch(place -> sourceOf[place] != place);
    }

    /** Systematic resampling, which leaves equally weighted draws as they are. Returns Kish's (Σw)²/Σw². */
    private double resample(double[] logWeights) {
        double largest = Arrays.stream(logWeights).max().orElse(0);
        double[] weights = new double[logWeights.length];
        double sum = 0;
        for (int draw = 0; draw < weights.length; draw++) {
            weights[draw] = Math.exp(logWeights[draw] - largest);
            sum += weights[draw];
        }
        double reached = weights[0];
        for (int draw = 0, source = 0; draw < weights.length; draw++) {
            while (reached < (draw + 0.5) * sum / weights.length && source < weights.length - 1) {
                reached += weights[++source];
            }
            sourceOf[draw] = source;
        }
        return sum * sum / Subspaces.dot(weights, weights);
    }

    @Override
    public int count() {
        return sourceOf.length;
    }

    @Override
    public int width() {
        return width;
    }

    @Override
    public double[] row(int draw) {
        double[] row = new double[width];
        blockOf[sourceOf[draw]].copyRow(rowOf[sourceOf[draw]], row);
        return row;
    }

    @Override
    public int stream(int draw) {
        return streamOf[sourceOf[draw]];
    }

    @Override
    public void copyCells(int first, double[][] cells) {
        Objects.checkFromIndexSize(first, cells.length, width);
        for (int run = 0; run < runs.length - 1; run++) {
            for (int j = 0; j < cells.length; j++) {
                blockOf[runs[run]].copyCell(first + j, 0, cells[j], runs[run], runs[run + 1] - runs[run]);
            }
        }
        if (isResampled) {
            double[] made = new double[count()];
            for (double[] cell : cells) {
                System.arraycopy(cell, 0, made, 0, made.length);
                pick(made, cell);
            }
        }
    }

    private void pick(double[] made, double[] resampled) {
        for (int draw = 0; draw < made.length; draw++) {
            resampled[draw] = made[sourceOf[draw]];
        }
    }

    @Override
    public Findings summary() {
        Findings summary = Findings.EMPTY
                .with("draws", count())
                .with("tried", streams)
                .with("failed", failed())
                .with("effective_draws", effective);
        if (search.tried() > 0) {
            summary = summary.with("distinct_draws", distinct(draw -> sourceOf[draw]))
                    .with("distinct_reduced_forms", distinct(this::stream))
                    .withAll(SearchReport.of(search));
        }
        if (tested > 0) {
            summary = summary.with("explosive_share", explosiveShare())
                    .with("explosive_share_draws", tested)
                    .with("explosive_rule", "kept");
        }
        return summary.with("executor", executor).with("seconds", seconds);
    }

    /** @param ascending by draw */
    private long distinct(IntUnaryOperator ascending) {
        return 1
                + IntStream.range(1, count())
                        .filter(draw -> ascending.applyAsInt(draw) != ascending.applyAsInt(draw - 1))
                        .count();
    }

    Stage stage() {
        return stage;
    }

    /** A draw's place among the admissible models of its stream. */
    int member(int draw) {
        int first = sourceOf[draw];
        while (first > 0 && streamOf[first - 1] == streamOf[first]) {
            first--;
        }
        return sourceOf[draw] - first;
    }

    int failed() {
        return failures.values().stream().mapToInt(Integer::intValue).sum();
    }

    double effective() {
        return effective;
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
}
