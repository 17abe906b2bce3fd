package org.svarkit.var.restricted;

import java.util.stream.IntStream;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Ejml;

/** @param factor F, [cell, direction], with FF' the covariance of the coefficients */
record FactoredCovariance(Matrix factor, int equations, int restrictionsOnLags) implements CoefficientCovariance {

    /** Counts the restrictions on the lags as the rank that their rows of F lack, in units of their standard errors. */
    static FactoredCovariance of(Matrix factor, LinearModel model) {
        int count = factor.rows() / model.size();
        Matrix lags = factor.selectRows(IntStream.range(0, model.size())
                .flatMap(equation -> IntStream.range(model.termCoefficients().columns(), count)
                        .map(regressor -> equation * count + regressor))
                .toArray());
        double[] sizes = IntStream.range(0, lags.rows())
                .mapToDouble(i -> Math.max(1e-300, Algebra.maxAbs(lags.block(i, 0, 1, lags.columns()))))
                .toArray();
        int rank = lags.rows() == 0
                ? 0
                : MatrixFeatures_DDRM.rank(
                        Ejml.from(Matrix.of(lags.rows(), lags.columns(), (i, j) -> lags.get(i, j) / sizes[i])), 1e-6);
        return new FactoredCovariance(factor, model.size(), lags.rows() - rank);
    }

    @Override
    public Matrix among(int[] cells) {
        Matrix rows = factor.selectRows(cells).transpose();
        return Algebra.crossProduct(rows, rows);
    }

    @Override
    public int directions() {
        return factor.columns();
    }

    @Override
    public Matrix deviation(double[] z) {
        return Matrix.rowMajor(
                equations,
                factor.rows() / equations,
                Algebra.times(factor, Matrix.rowMajor(z.length, 1, z)).toArray());
    }
}
