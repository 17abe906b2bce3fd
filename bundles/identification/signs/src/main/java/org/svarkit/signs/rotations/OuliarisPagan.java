package org.svarkit.signs.rotations;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * Draws the elements of B0 above its unit diagonal, and solves each row for the rest so that its shock is uncorrelated
 * with the earlier ones, which is IV with those shocks as instruments (Kilian and Lütkepohl 2017, section 13.2.3).
 */
public final class OuliarisPagan implements RotationProposal {
    private final Matrix factor;
    private final RandomGenerator random;
    private final double[][] columns;

    public OuliarisPagan(Matrix factor, RandomGenerator random) {
        this.factor = factor;
        this.random = random;
        columns = new double[factor.rows()][];
    }

    @Override
    public void next() {
        int size = factor.rows();
        for (int k = 0; k < size; k++) {
            double[] equation = new double[size];
            equation[k] = 1;
            for (int j = k + 1; j < size; j++) {
                double uniform = random.nextDouble(-1, 1);
                equation[j] = uniform / (1 - Math.abs(uniform));
            }
            if (k > 0) {
                // The covariance of an earlier shock with b'u is its impact times b.
                Matrix impacts =
                        Algebra.times(Stacks.rows(Arrays.asList(columns).subList(0, k), size), factor.transpose());
                Matrix lower = Algebra.solve(impacts.block(0, 0, k, k), Algebra.times(impacts, Stacks.column(equation)))
                        .orElseThrow(() -> new NoSolutionException("A drawn structural equation has no solution."));
                for (int j = 0; j < k; j++) {
                    equation[j] = -lower.get(j, 0);
                }
            }
            columns[k] = Subspaces.unitRows(Algebra.times(Matrix.adopt(1, size, equation), factor))
                    .toArray();
        }
    }

    @Override
    public double[] column(int shock) {
        return columns[shock];
    }

    /** The unit diagonal fixes each equation's sign, to which the signs of its other coefficients refer. */
    @Override
    public boolean isSymmetric() {
        return false;
    }
}
