package org.svarkit.factors.panel;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.lanes.LanePanel;
import org.svarkit.numerics.linear.Dense;

/**
 * Fills a panel's gaps by the EM algorithm of Stock and Watson (2002): each takes its common component, until that no
 * longer changes. The covariance is computed once, and then moved along with the values.
 */
public final class Gaps {
    private static final int MOST_ROUNDS = 5000;

    /** Given the components, a date's gaps are settled among themselves, which costs far less than another round. */
    private static final int SWEEPS = 8;

    /** The largest change in a filled-in value, in standard deviations, at which the filling ends. */
    private static final double TOLERANCE = 1e-4;

    private final int size;
    private final int[][] missing;
    private final double[][] filled;
    private final double[][] covariance;
    private final double[] means;

    private Gaps(double[][] rows, int[][] missing, int size, LanePanel lanes) {
        this.size = size;
        this.missing = missing;
        filled = new double[rows.length][];
        Arrays.setAll(filled, t -> missing[t].length == 0 ? rows[t] : Vectors.zeroFilled(rows[t]));
        covariance = lanes.load(filled).covariance();
        means = new double[covariance.length];
        Arrays.stream(filled).forEach(row -> Dense.add(means, 1.0 / rows.length, row, 0, size));
    }

    /** Only the first {@code size} columns are the panel. Complete rows are shared with the argument. */
    public static double[][] filled(double[][] rows, int size, int components) {
        return filled(rows, size, components, () -> new LanePanel(rows.length, rows[0].length));
    }

    /** @param lanes working storage of the rows' shape, asked for only if there are gaps */
    public static double[][] filled(double[][] rows, int size, int components, Supplier<LanePanel> lanes) {
        int[][] missing = Arrays.stream(rows).map(Vectors::gaps).toArray(int[][]::new);
        if (Arrays.stream(missing).allMatch(series -> series.length == 0)) {
            return rows;
        }
        Gaps gaps = new Gaps(rows, missing, size, lanes.get());
        for (int round = 0; round < MOST_ROUNDS; round++) {
            if (gaps.improve(Math.min(components, size - 1)) < TOLERANCE) {
                return gaps.filled;
            }
        }
        throw new NoSolutionException(
                "The values filled into the panel's gaps do not settle. Use fewer factors, or set data.sample to dates with more series.");
    }

    /** One round, and its largest change. */
    private double improve(int components) {
        double[][] vectors = Components.among(
                        covariance,
                        Components.scales(covariance, false),
                        IntStream.range(0, size).toArray(),
                        components)
                .vectors();
        Map<Integer, double[]> changes = new TreeMap<>();
        double largest = 0;
        for (int t = 0; t < filled.length; t++) {
            double[] moves = missing[t].length == 0 ? new double[0] : moves(t, vectors);
            for (int k = 0; k < moves.length; k++) {
                int series = missing[t][k];
                changes.computeIfAbsent(series, absent -> new double[filled.length])[t] = moves[k];
                largest = Math.max(largest, Math.abs(moves[k]) / Math.sqrt(covariance[series][series]));
            }
        }
        changes.forEach(this::move);
        return largest;
    }

    /** How far each gap of a date is from its common component. */
    private double[] moves(int date, double[][] vectors) {
        double[] row = filled[date].clone();
        Dense.add(row, -1, means, 0, size);
        double[] factors = new double[vectors.length];
        Arrays.setAll(factors, k -> Vectors.dot(row, vectors[k]));
        double[] moves = new double[missing[date].length];
        for (int step = 0; step < SWEEPS * moves.length; step++) {
            int series = missing[date][step % moves.length];
            double move = -row[series];
            for (int k = 0; k < factors.length; k++) {
                move += factors[k] * vectors[k][series];
            }
            for (int k = 0; k < factors.length; k++) {
                factors[k] += move * vectors[k][series];
            }
            row[series] += move;
            moves[step % moves.length] += move;
        }
        return moves;
    }

    /** Adds the changes to one series, and their products with all series to its covariances. */
    private void move(int series, double[] changes) {
        int dates = filled.length;
        double[] products = new double[size];
        double sum = 0;
        for (int t = 0; t < dates; t++) {
            if (changes[t] != 0) {
                Dense.add(products, changes[t], filled[t], 0, size);
                filled[t][series] += changes[t];
                sum += changes[t];
            }
        }
        Dense.add(products, -sum, means, 0, size);
        products[series] = 2 * products[series] + Vectors.dot(changes, changes) - sum * sum / dates;
        for (int other = 0; other < size; other++) {
            covariance[series][other] += products[other] / (dates - 1);
            covariance[other][series] = covariance[series][other];
        }
        means[series] += sum / dates;
    }
}
