package org.svarkit.numerics.linear;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;

/**
 * A least-squares fit as seen by an estimator that restricts only some combinations Θ = S'B of the coefficients. With H = (X'X)⁻¹S and
 * G = S'H, any Θ leaves the best coefficients B̂ + HG⁻¹(Θ − Θ̂), so the rest is a problem of the size of Θ (Frisch and Waugh 1933).
 */
public final class Concentrated {
    private final Fit free;
    private final Matrix combinations;
    /** H', [combination][regressor]. */
    private final double[][] gains;

    private final double[][] spread;

    /**
     * A fit of all equations.
     *
     * @param coefficients [regressor, equation]
     * @param residualCrossProduct U'U
     */
    public record Fit(Matrix coefficients, Matrix residualCrossProduct) {}

    /**
     * From the parts of an unrestricted fit.
     *
     * @param combinations Θ̂, [combination, equation]
     * @param gains H', [combination][regressor], which is not copied
     * @param spread G, likewise
     */
    public Concentrated(Fit unrestricted, Matrix combinations, double[][] gains, double[][] spread) {
        this.free = unrestricted;
        this.combinations = combinations;
        this.gains = gains;
        this.spread = spread;
    }

    /** Θ̂, [combination, equation]. */
    public Matrix combinations() {
        return combinations;
    }

    /** U'U without restrictions. */
    public Matrix residualCrossProduct() {
        return free.residualCrossProduct();
    }

    /** An element of G. */
    public double spread(int first, int second) {
        return spread[first][second];
    }

    /** The regression whose coefficients are Θ̂, with all other regressors partialled out. */
    public LeastSquares regression() {
        int count = combinations.rows();
        // With G's rows and columns reversed, the root of G⁻¹ comes out upper triangular.
        Cholesky reversed = Cholesky.of(Matrix.of(count, count, (i, j) -> spread[count - 1 - i][count - 1 - j]))
                .orElseThrow(Concentrated::collinear);
        Matrix top = upsideDown(reversed.whiten(upsideDown(Stacks.beside(Matrix.identity(count), combinations))));
        Matrix bottom = Cholesky.ofResiduals(residualCrossProduct()).lower().transpose();
        return new LeastSquares(count, Stacks.above(top, Stacks.beside(Matrix.zeros(bottom.rows(), count), bottom)));
    }

    /** The best fit in which the combinations have these values. */
    public Fit given(Matrix values) {
        double[][] root = Dense.copy(spread);
        try {
            Dense.factor(root);
        } catch (NoSolutionException singular) {
            throw collinear();
        }
        double[][] pull = Dense.rows(Algebra.minus(values, combinations).transpose());
        for (double[] equation : pull) {
            Dense.solveTransposed(root, equation);
        }
        Dense.solveAll(root, pull);
        return pulled(pull);
    }

    /**
     * The fit B̂ + HP, whose combinations are Θ̂ + GP.
     *
     * @param pull P', [equation][combination]
     */
    public Fit pulled(double[][] pull) {
        Matrix start = free.coefficients();
        double[] coefficients = new double[start.rows() * pull.length];
        for (int i = 0; i < pull.length; i++) {
            double[] column = start.column(i);
            Dense.addAll(column, pull[i], gains, gains.length, 0, column.length);
            for (int j = 0; j < column.length; j++) {
                coefficients[j * pull.length + i] = column[j];
            }
        }
        return new Fit(Matrix.adopt(start.rows(), pull.length, coefficients), residualCrossProduct(pull));
    }

    /** U'U + P'GP, that of {@link #pulled}. */
    public Matrix residualCrossProduct(double[][] pull) {
        int size = pull.length;
        double[] products = residualCrossProduct().toArray();
        for (int i = 0; i < size; i++) {
            double[] moved = new double[spread.length];
            Dense.addAll(moved, pull[i], spread, spread.length, 0, moved.length);
            for (int j = i; j < size; j++) {
                products[i * size + j] += Dense.dot(moved, pull[j], moved.length);
                products[j * size + i] = products[i * size + j];
            }
        }
        return Matrix.adopt(size, size, products);
    }

    private static NoSolutionException collinear() {
        return new NoSolutionException("The regressors are collinear, as happens when a sample explodes.");
    }

    private static Matrix upsideDown(Matrix matrix) {
        int[] rows = new int[matrix.rows()];
        Arrays.setAll(rows, row -> rows.length - 1 - row);
        return matrix.selectRows(rows);
    }
}
