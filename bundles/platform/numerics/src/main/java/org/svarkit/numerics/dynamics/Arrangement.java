package org.svarkit.numerics.dynamics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;

/**
 * An order and signs for shocks that are known only up to those.
 *
 * @param order the old position of each new column
 * @param signs 1 or −1 for each new column
 */
public record Arrangement(int[] order, int[] signs) {
    /** The key of {@link #events} under {@code identification}. A bootstrap reports their shares among its draws. */
    public static final String MATCHING = "matching";

    /** Two shocks that a draw has turned by 30° of the 45° at which they would change places. */
    private static final double AMBIGUOUS = Math.tan(Math.toRadians(30));

    /**
     * The arrangement that comes closest to a reference.
     *
     * @param arrangement the best one
     * @param ambiguous whether exchanging two shocks would match nearly as well
     */
    public record Match(Arrangement arrangement, boolean ambiguous) {}

    /** This order, with no sign changed. */
    public static Arrangement of(int... order) {
        return new Arrangement(order, Arrays.stream(order).map(column -> 1).toArray());
    }

    /**
     * The arrangement of a draw's columns that is nearest to the estimate's: it maximises the sum of absolute cosines
     * in the coordinates of the estimated shocks, so it does not depend on units.
     *
     * @param weights [shock, variable], which take residuals to the estimated shocks
     */
    public static Match matching(Matrix weights, Matrix impact) {
        Matrix cosines =
                Subspaces.unitRows(Algebra.times(weights, impact).transpose()).transpose();
        int size = cosines.rows();
        int[] order = assignment(Matrix.of(size, size, (i, j) -> -Math.abs(cosines.get(i, j))));
        Matrix matched = Matrix.of(size, size, (i, j) -> Math.abs(cosines.get(i, order[j])));
        return new Match(
                new Arrangement(
                        order,
                        IntStream.range(0, size)
                                .map(j -> cosines.get(j, order[j]) < 0 ? -1 : 1)
                                .toArray()),
                IntStream.range(0, size)
                        .anyMatch(i -> IntStream.range(0, i)
                                .anyMatch(j -> matched.get(i, j) + matched.get(j, i)
                                        > AMBIGUOUS * (matched.get(i, i) + matched.get(j, j)))));
    }

    /** What matching did in one draw, as zeros and ones. */
    public static LabelledArray events(boolean reordered, boolean ambiguous) {
        return LabelledArray.of(
                        new double[] {reordered ? 1 : 0, ambiguous ? 1 : 0},
                        new Axis("event", List.of("reordered", "ambiguous")))
                .shownAs(Chart.NONE, "Matching of draws to the estimate")
                .uncertain();
    }

    /** An impact matrix with its columns in this order and with these signs. */
    public Matrix columnsOf(Matrix impact) {
        return Matrix.of(impact.rows(), order.length, (i, j) -> signs[j] * impact.get(i, order[j]));
    }

    /** This arrangement followed by another. */
    public Arrangement then(Arrangement next) {
        return new Arrangement(
                Arrays.stream(next.order).map(column -> order[column]).toArray(),
                IntStream.range(0, order.length)
                        .map(j -> next.signs[j] * signs[next.order[j]])
                        .toArray());
    }

    /** The column of each row with the least total cost, by shortest augmenting paths (Kuhn 1955). */
    private static int[] assignment(Matrix costs) {
        int size = costs.rows();
        double[] rowPrice = new double[size];
        double[] columnPrice = new double[size + 1];
        int[] rowOf = IntStream.rangeClosed(0, size).map(column -> -1).toArray();
        for (int row = 0; row < size; row++) {
            double[] slack = new double[size];
            Arrays.fill(slack, Double.POSITIVE_INFINITY);
            int[] before = new int[size];
            boolean[] reached = new boolean[size + 1];
            int column = size;
            for (rowOf[size] = row; rowOf[column] >= 0; ) {
                reached[column] = true;
                int nearest = -1;
                for (int j = 0; j < size; j++) {
                    double cost = costs.get(rowOf[column], j) - rowPrice[rowOf[column]] - columnPrice[j];
                    if (!reached[j] && !(cost >= slack[j])) {
                        slack[j] = cost;
                        before[j] = column;
                    }
                    nearest = !reached[j] && (nearest < 0 || slack[j] < slack[nearest]) ? j : nearest;
                }
                double step = slack[nearest];
                for (int j = 0; j <= size; j++) {
                    if (reached[j]) {
                        rowPrice[rowOf[j]] += step;
                        columnPrice[j] -= step;
                    } else {
                        slack[j] -= step;
                    }
                }
                column = nearest;
            }
            for (; column != size; column = before[column]) {
                rowOf[column] = rowOf[before[column]];
            }
        }
        int[] columnOf = new int[size];
        IntStream.range(0, size).forEach(column -> columnOf[rowOf[column]] = column);
        return columnOf;
    }
}
