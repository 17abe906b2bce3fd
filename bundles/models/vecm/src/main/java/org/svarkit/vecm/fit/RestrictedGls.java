package org.svarkit.vecm.fit;

import java.util.ArrayList;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.numerics.linear.AffineSpace;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;

/**
 * GLS for changes = Σ regressors · C' · loading' + errors, where each block's coefficients C, row by row, lie in an
 * affine space (Kilian and Lütkepohl 2017, equation 3.2.16).
 */
public final class RestrictedGls {
    private final List<Block> blocks;
    private final LeastSquares fit;

    /** @param loading [equation, row of C]; the identity where each equation has its own row */
    public record Block(Matrix loading, Matrix regressors, AffineSpace space) {}

    public RestrictedGls(Matrix changes, Matrix covariance, List<Block> blocks) {
        Cholesky factor = Cholesky.ofResiduals(covariance);
        Matrix target = Stacks.column(factor.whiten(changes.transpose()).toArray());
        List<Matrix> columns = new ArrayList<>();
        for (Block block : blocks) {
            Matrix loading = factor.whiten(block.loading());
            Matrix design = Kronecker.product(loading, block.regressors());
            target = Algebra.minus(
                    target, Algebra.times(design, Stacks.column(block.space().origin())));
            columns.add(Algebra.times(design, block.space().basis()));
        }
        this.blocks = blocks;
        this.fit = LeastSquares.of(Stacks.beside(columns.toArray(Matrix[]::new)), target);
        if (!fit.hasFullRank()) {
            throw new NoSolutionException(
                    "Under these restrictions the relations, or their loadings, are linearly dependent. Relax one, or lower the rank.");
        }
    }

    /** One block's C. */
    public Matrix coefficients(int block) {
        Block chosen = blocks.get(block);
        double[] coordinates = fit.coefficients()
                .block(first(block), 0, chosen.space().dimension(), 1)
                .toArray();
        return Matrix.adopt(
                chosen.loading().columns(),
                chosen.regressors().columns(),
                chosen.space().at(coordinates));
    }

    /** F, [element of one block's C, direction]: FF' is the covariance. All blocks share the directions. */
    public Matrix covarianceRoot(int block) {
        int count = first(blocks.size());
        Matrix root = LeastSquares.solveUpper(fit.factor().block(0, 0, count, count), Matrix.identity(count));
        AffineSpace space = blocks.get(block).space();
        return Algebra.times(space.basis(), root.block(first(block), 0, space.dimension(), count));
    }

    private int first(int block) {
        return blocks.stream()
                .limit(block)
                .mapToInt(earlier -> earlier.space().dimension())
                .sum();
    }
}
