package org.svarkit.numerics.linear;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;

/**
 * A least-squares fit as seen by an estimator that restricts only some combinations Θ = S'B of the coefficients. With H = (X'X)⁻¹S and
 * G = S'H, any Θ leaves the best coefficients B̂ + HG⁻¹(Θ − Θ̂), so the rest is a problem of the size of Θ (Frisch and Waugh 1933).
 */
public final class Concentrated {
    private final Matrix free;
    private final Matrix residualCrossProduct;
    private final Matrix gains;
    private final Matrix combinations;
    /** Of G with its rows and columns reversed, so that the root of G⁻¹ comes out upper triangular. */
    private final Cholesky reversed;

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
     * @param gains H, [regressor, combination]
     * @param spread G
     */
    public Concentrated(Fit unrestricted, Matrix combinations, Matrix gains, Matrix spread) {
        this.free = unrestricted.coefficients();
        this.residualCrossProduct = unrestricted.residualCrossProduct();
        this.gains = gains;
        this.combinations = combinations;
        int last = spread.rows() - 1;
        this.reversed = Cholesky.of(Matrix.of(last + 1, last + 1, (i, j) -> spread.get(last - i, last - j)))
                .orElseThrow(() ->
                        new NoSolutionException("The regressors are collinear, as happens when a sample explodes."));
    }

    /** Θ̂, [combination, equation]. */
    public Matrix combinations() {
        return combinations;
    }

    /** U'U without restrictions. */
    public Matrix residualCrossProduct() {
        return residualCrossProduct;
    }

    /** The regression whose coefficients are Θ̂, with all other regressors partialled out. */
    public LeastSquares regression() {
        int count = combinations.rows();
        Matrix top = whitened(Stacks.beside(Matrix.identity(count), combinations));
        Matrix bottom = Cholesky.ofResiduals(residualCrossProduct).lower().transpose();
        return new LeastSquares(count, Stacks.above(top, Stacks.beside(Matrix.zeros(bottom.rows(), count), bottom)));
    }

    /** The best fit in which the combinations have these values. */
    public Fit given(Matrix values) {
        Matrix distance = whitened(Algebra.minus(values, combinations));
        Matrix pull = upsideDown(LeastSquares.solveUpper(reversed.lower().transpose(), upsideDown(distance)));
        return new Fit(
                Algebra.plus(free, Algebra.times(gains, pull)),
                Algebra.plus(residualCrossProduct, Algebra.crossProduct(distance, distance)));
    }

    /** R times a matrix, for the upper triangle R with R'R = G⁻¹. */
    private Matrix whitened(Matrix right) {
        return upsideDown(reversed.whiten(upsideDown(right)));
    }

    private static Matrix upsideDown(Matrix matrix) {
        int[] rows = new int[matrix.rows()];
        Arrays.setAll(rows, row -> rows.length - 1 - row);
        return matrix.selectRows(rows);
    }
}
