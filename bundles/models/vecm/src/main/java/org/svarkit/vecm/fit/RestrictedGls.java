package org.svarkit.vecm.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.AffineSpace;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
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
        UnaryOperator<Matrix> whiten = whitening(covariance, blocks);
        double[] target = whiten.apply(changes.transpose()).toArray();
        List<double[]> columns = new ArrayList<>();
        for (Block block : blocks) {
            double[][] loadings = Dense.rows(whiten.apply(block.loading()).transpose());
            double[][] regressors = Dense.rows(block.regressors().transpose());
            Dense.add(
                    target, -1, fitted(loadings, regressors, block.space().origin(), target.length), 0, target.length);
            for (int z = 0; z < block.space().dimension(); z++) {
                columns.add(fitted(loadings, regressors, block.space().basis().column(z), target.length));
            }
        }
        this.blocks = blocks;
        this.fit = LeastSquares.of(Stacks.rows(columns, target.length).transpose(), Stacks.column(target));
        if (!fit.hasFullRank()) {
            throw new NoSolutionException(
                    "Under these restrictions the relations, or their loadings, are linearly dependent. Relax one, or lower the rank.");
        }
    }

    /** Whitens the equations. With fewer loadings than equations it keeps only their span, since the rest does not depend on C. */
    private static UnaryOperator<Matrix> whitening(Matrix covariance, List<Block> blocks) {
        Cholesky factor = Cholesky.ofResiduals(covariance);
        List<Matrix> loadings = blocks.stream()
                .filter(block -> block.regressors().columns() > 0)
                .map(Block::loading)
                .toList();
        int size = covariance.rows();
        int span = loadings.stream().mapToInt(Matrix::columns).sum();
        if (span == 0 || span >= size) {
            return factor::whiten;
        }
        // The QR factor of [loadings I] has Q' beside R.
        double[][] upper = new double[span + size][span + size];
        Dense.absorb(
                upper,
                Dense.rows(Stacks.beside(
                        factor.whiten(Stacks.beside(loadings.toArray(Matrix[]::new))), Matrix.identity(size))));
        Matrix rotation = Matrix.ofRows(upper).block(0, span, span, size);
        return matrix -> Algebra.times(rotation, factor.whiten(matrix));
    }

    /** (loading ⊗ regressors) · coefficients, from the columns of both. Most coefficients are zero. */
    private static double[] fitted(double[][] loadings, double[][] regressors, double[] coefficients, int length) {
        double[] values = new double[length];
        for (int cell = 0; cell < coefficients.length; cell++) {
            if (coefficients[cell] != 0) {
                double[] loading = loadings[cell / regressors.length];
                double[] regressor = regressors[cell % regressors.length];
                for (int i = 0; i < loading.length; i++) {
                    double weight = coefficients[cell] * loading[i];
                    for (int t = 0; t < regressor.length; t++) {
                        values[i * regressor.length + t] += weight * regressor[t];
                    }
                }
            }
        }
        return values;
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
