package org.svarkit.scenarios;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The smallest change in some shocks that gives weighted sums D of all shocks their targets. With U the rows of D within the shocks that may
 * change, U = R'Q by modified Gram-Schmidt, and the change is Q'R'⁻¹ times the gaps.
 */
final class Steering {
    private final List<double[]> rows;
    private final double[][] basis;
    /** R', by rows. */
    private final double[][] lower;
    /** Where the zeros that end each row of Q begin: later shocks do not move a target. */
    private final int[] ends;

    private final int shocks;

    /**
     * @param usable the rows of U
     * @param refusal for the first target that is out of reach
     */
    Steering(List<double[]> rows, List<double[]> usable, int shocks, IntFunction<RuntimeException> refusal) {
        this.rows = rows;
        this.shocks = shocks;
        if (rows.size() > shocks) {
            throw refusal.apply(shocks);
        }
        basis = new double[rows.size()][];
        lower = new double[rows.size()][rows.size()];
        ends = new int[rows.size()];
        for (int k = 0; k < basis.length; k++) {
            Cancellation.count((long) k * shocks);
            add(k, usable.get(k).clone());
            if (!(lower[k][k] > 1e-7 * Math.sqrt(Dense.dot(rows.get(k), rows.get(k), shocks)))) {
                throw refusal.apply(k);
            }
        }
    }

    private void add(int k, double[] rest) {
        for (int j = 0; j < k; j++) {
            lower[k][j] = Dense.dot(basis[j], rest, ends[j]);
            Dense.add(rest, -lower[k][j], basis[j], 0, ends[j]);
        }
        int end = shocks;
        while (end > 0 && rest[end - 1] == 0) {
            end--;
        }
        lower[k][k] = Math.sqrt(Dense.dot(rest, rest, end));
        basis[k] = new double[shocks];
        Dense.add(basis[k], 1 / lower[k][k], rest, 0, end);
        ends[k] = end;
    }

    /** D, [target, shock]. */
    Matrix onTargets() {
        return Stacks.rows(rows, shocks);
    }

    /** R', with R'R = UU'. */
    Cholesky spread() {
        return new Cholesky(Matrix.ofRows(lower));
    }

    /** [shock, target]: the change that raises one target by 1 and leaves the others. */
    Matrix moves() {
        Matrix unit = Matrix.identity(basis.length);
        return Stacks.rows(
                        IntStream.range(0, basis.length)
                                .mapToObj(k -> change(unit.row(k)))
                                .toList(),
                        shocks)
                .transpose();
    }

    /** Changes the shocks in place. */
    double[] meet(double[] values, double[] targets) {
        if (targets.length > 0) {
            Dense.add(values, 1, change(gaps(values, targets)), 0, shocks);
        }
        return values;
    }

    /** From the last row back, and each net of the sum so far, which makes up for Q's loss of orthogonality (Björck 1994). */
    private double[] change(double[] gaps) {
        double[] standard = whitened(gaps);
        double[] change = new double[shocks];
        for (int k = basis.length - 1; k >= 0; k--) {
            Dense.add(change, standard[k] - Dense.dot(basis[k], change, ends[k]), basis[k], 0, ends[k]);
        }
        return change;
    }

    /** The log density of the targets, when the shocks that may change are standard normal around these. */
    double logDensity(double[] values, double[] targets) {
        double[] standard = whitened(gaps(values, targets));
        return -(Subspaces.dot(standard, standard) + targets.length * Math.log(2 * Math.PI)) / 2
                - Dense.logDiagonal(lower, 0, lower.length);
    }

    /** R'⁻¹ times the gaps, in place. */
    private double[] whitened(double[] gaps) {
        for (int k = 0; k < gaps.length; k++) {
            gaps[k] = (gaps[k] - Dense.dot(lower[k], gaps, k)) / lower[k][k];
        }
        return gaps;
    }

    private double[] gaps(double[] values, double[] targets) {
        double[] gaps = new double[targets.length];
        for (int k = 0; k < gaps.length; k++) {
            gaps[k] = targets[k] - Dense.dot(rows.get(k), values, shocks);
        }
        return gaps;
    }
}
