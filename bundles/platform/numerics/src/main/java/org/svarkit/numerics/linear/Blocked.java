package org.svarkit.numerics.linear;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.Cancellation;

/** The large cases of {@link Dense}, arranged so that nearly all their work is in {@link Products}. */
final class Blocked {
    /** Triangular matrices from this size on come here. */
    static final int LARGE = 256;

    private static final int BLOCK = 32;

    /** Enough rows for {@link Products} to pack its operands. */
    private static final int SOLVED_TOGETHER = 96;

    private Blocked() {}

    /** The Householder steps of a panel of columns are found first, and then applied to all later columns at once. */
    static void absorb(double[][] upper, double[][] rows) {
        int size = upper.length;
        double[][] sums = new double[BLOCK][size];
        for (int first = 0; first < size; first += BLOCK) {
            Cancellation.count((long) size * rows.length);
            int from = first;
            int to = Math.min(size, first + BLOCK);
            double[][] active = Arrays.stream(rows)
                    .filter(row -> IntStream.range(from, to).anyMatch(j -> row[j] != 0))
                    .toArray(double[][]::new);
            double[][] vectors = new double[to - from][active.length];
            for (int r = 0; r < active.length; r++) {
                for (int j = from; j < to; j++) {
                    vectors[j - from][r] = active[r][j];
                }
            }
            double[] heads = reflectPanel(upper, from, vectors);
            Products.Span steps = new Products.Span(0, to - from);
            Products.Span all = new Products.Span(0, active.length);
            Products.Span later = new Products.Span(to, size);
            for (int j = 0; j < heads.length; j++) {
                Arrays.fill(sums[j], 0);
                Dense.add(sums[j], heads[j], upper[from + j], to, size);
            }
            Products.add(sums, vectors, active, steps, all, later);
            double[][] weights = new double[active.length][heads.length];
            double[] overlaps = new double[heads.length];
            for (int j = 0; j < heads.length; j++) {
                if (heads[j] == 0) {
                    continue;
                }
                // Step j sees the rows as the earlier steps left them; sums[i] is already divided by its length and
                // head.
                for (int i = 0; i < j; i++) {
                    overlaps[i] = -Subspaces.dot(vectors[j], vectors[i]);
                }
                Dense.addAll(sums[j], overlaps, sums, j, to, size);
                double[] pivot = upper[from + j];
                double inverse = 1 / pivot[from + j];
                double share = inverse / heads[j];
                double[] sum = sums[j];
                for (int k = to; k < size; k++) {
                    pivot[k] = inverse * sum[k] - pivot[k];
                    sum[k] *= share;
                }
                for (int r = 0; r < active.length; r++) {
                    weights[r][j] = -vectors[j][r];
                }
            }
            Products.add(active, weights, sums, all, steps, later);
        }
    }

    /** Turns the panel's columns into Householder vectors, and returns their first elements; 0 where there is no step. */
    private static double[] reflectPanel(double[][] upper, int from, double[][] columns) {
        double[] heads = new double[columns.length];
        for (int j = 0; j < columns.length; j++) {
            double squares = Subspaces.dot(columns[j], columns[j]);
            if (squares == 0) {
                continue;
            }
            double[] pivot = upper[from + j];
            double length = Math.sqrt(pivot[from + j] * pivot[from + j] + squares);
            heads[j] = pivot[from + j] + length;
            pivot[from + j] = length;
            for (int k = j + 1; k < columns.length; k++) {
                double sum = heads[j] * pivot[from + k] + Subspaces.dot(columns[j], columns[k]);
                pivot[from + k] = sum / length - pivot[from + k];
                Dense.add(columns[k], -sum / length / heads[j], columns[j], 0, columns[k].length);
            }
        }
        return heads;
    }

    /** Works on the vectors side by side, one in each column. */
    static void solveAll(double[][] upper, double[][] vectors) {
        int size = vectors[0].length;
        Products.Span columns = new Products.Span(0, Products.padded(vectors.length));
        // Rows hold −b until they are solved, so that the products can be added.
        double[][] x = new double[size][columns.to()];
        for (int i = 0; i < size; i++) {
            for (int v = 0; v < vectors.length; v++) {
                x[i][v] = -vectors[v][i];
            }
        }
        for (int to = size; to > 0; to -= SOLVED_TOGETHER) {
            int from = Math.max(0, to - SOLVED_TOGETHER);
            Products.add(x, upper, x, new Products.Span(from, to), new Products.Span(to, size), columns);
            for (int end = to; end > from; end -= 4) {
                Products.add(
                        x,
                        upper,
                        x,
                        new Products.Span(Math.max(from, end - 4), end),
                        new Products.Span(end, to),
                        columns);
                for (int i = end - 1; i >= Math.max(from, end - 4); i--) {
                    double[] row = x[i];
                    for (int k = i + 1; k < end; k++) {
                        Dense.add(row, upper[i][k], x[k], 0, row.length);
                    }
                    double inverse = -1 / upper[i][i];
                    for (int v = 0; v < row.length; v++) {
                        row[v] *= inverse;
                    }
                }
            }
        }
        for (int i = 0; i < size; i++) {
            for (int v = 0; v < vectors.length; v++) {
                vectors[v][i] = x[i][v];
            }
        }
    }
}
