package org.svarkit.nonlinear.flexible;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;

/**
 * The density ψ(z)²φ(z)/Eψ² of z_kt = e_kt/s_kt, where e_t = W(u_t − D x_t) and s²_kt = 1 + Σ_l a²_kl e²_(k,t-l), with
 * zeros before the sample. Here u are the whitened least-squares residuals and x the orthonormal regressors. A point
 * holds the lower triangle of W with logs on its diagonal, then D, a and the coefficients of ψ after the first.
 */
final class SnpLikelihood {
    final SnpVar.Options options;
    final LinearModel linear;
    final Hermite polynomial;

    private final int size;
    private final Cholesky unit;
    private final Matrix residuals;
    private final Matrix basis;
    private final Matrix regressors;
    private final int changeAt;
    private final int archAt;
    private final int polynomialAt;

    SnpLikelihood(SnpVar.Options options, LinearModel linear) {
        this.options = options;
        this.linear = linear;
        this.size = linear.size();
        this.polynomial = Hermite.of(size, options.degree(), options.interactions());
        this.unit = Cholesky.ofResiduals(linear.covariance());
        this.residuals = unit.whiten(linear.rawResiduals().transpose());
        Matrix all = LagRegression.rawRegressors(linear.sample(), linear.lags());
        this.basis = LeastSquares.orthonormalising(all);
        this.regressors = Algebra.times(all, basis).transpose();
        this.changeAt = size * (size + 1) / 2;
        this.archAt = changeAt + size * all.columns();
        this.polynomialAt = archAt + size * options.archLags();
    }

    int count() {
        return polynomialAt + polynomial.powers().size() - 1;
    }

    private Matrix root(double[] point) {
        return Matrix.of(
                size,
                size,
                (i, j) -> j > i ? 0 : i == j ? Math.exp(point[i * (i + 3) / 2]) : point[i * (i + 1) / 2 + j]);
    }

    private Matrix change(double[] point) {
        return Matrix.adopt(size, regressors.rows(), Arrays.copyOfRange(point, changeAt, archAt));
    }

    /** Takes e to the residuals. */
    Matrix impact(double[] point) {
        return LeastSquares.solveUpper(root(point).transpose(), unit.lower().transpose())
                .transpose();
    }

    Matrix coefficients(double[] point) {
        return Algebra.plus(
                Coefficients.of(linear), Algebra.times(Algebra.times(unit.lower(), change(point)), basis.transpose()));
    }

    /** a², [shock, lag]. */
    Matrix arch(double[] point) {
        return Matrix.of(
                size, options.archLags(), (k, lag) -> Math.pow(point[archAt + k * options.archLags() + lag], 2));
    }

    double[] shape(double[] point) {
        return IntStream.range(polynomialAt - 1, count())
                .mapToDouble(place -> place < polynomialAt ? 1 : point[place])
                .toArray();
    }

    static double scale(Matrix arch, int shock, IntToDoubleFunction atLag) {
        double variance = 1;
        for (int lag = 1; lag <= arch.columns(); lag++) {
            variance += arch.get(shock, lag - 1) * Math.pow(atLag.applyAsDouble(lag), 2);
        }
        return Math.sqrt(variance);
    }

    Starts search(RunContext context) {
        return Starts.run(
                options.degree() == 0 ? 1 : options.starts(),
                context,
                "Use a lower degree.",
                (start, random) -> QuasiNewton.maximise(
                        this::at,
                        IntStream.range(0, count())
                                .mapToDouble(place -> place < archAt
                                        ? 0
                                        : place < polynomialAt
                                                ? 0.4 / Math.sqrt(options.archLags())
                                                : 0.01 * (1 + start % 5) * random.nextGaussian())
                                .toArray(),
                        QuasiNewton.PRECISE));
    }

    double at(double[] point, double[] gradient) {
        int dates = residuals.columns();
        Matrix root = root(point);
        Matrix arch = arch(point);
        Matrix moved = Algebra.minus(residuals, Algebra.times(change(point), regressors));
        double[][] errors = Dense.rows(Algebra.times(root, moved));
        double[][] byError = new double[size][dates];
        double[] shape = shape(point);
        double norm = Subspaces.dot(shape, shape);
        double[] terms = new double[shape.length];
        double[] slopes = new double[size];
        double value = dates
                * (Dense.logDiagonal(Dense.rows(root), 0, size)
                        - (size * Math.log(2 * Math.PI) + unit.logDeterminant()) / 2
                        - Math.log(norm));
        for (int date = 0; date < dates; date++) {
            int t = date;
            double[] scales = IntStream.range(0, size)
                    .mapToDouble(k -> scale(arch, k, lag -> lag > t ? 0 : errors[k][t - lag]))
                    .toArray();
            double[] z = IntStream.range(0, size)
                    .mapToDouble(k -> errors[k][t] / scales[k])
                    .toArray();
            double psi = polynomial.at(shape, z, terms, slopes);
            value += Math.log(psi * psi) - Subspaces.dot(z, z) / 2;
            for (int term = 1; term < terms.length; term++) {
                gradient[polynomialAt + term - 1] += 2 * (terms[term] / psi - shape[term] / norm);
            }
            for (int k = 0; k < size; k++) {
                double score = 2 * slopes[k] / psi - z[k];
                double byVariance = -(score * z[k] + 1) / (2 * scales[k] * scales[k]);
                value -= Math.log(scales[k]);
                byError[k][t] += score / scales[k];
                for (int lag = 1; lag <= Math.min(t, arch.columns()); lag++) {
                    int place = archAt + k * arch.columns() + lag - 1;
                    gradient[place] += 2 * byVariance * point[place] * errors[k][t - lag] * errors[k][t - lag];
                    byError[k][t - lag] += 2 * byVariance * arch.get(k, lag - 1) * errors[k][t - lag];
                }
            }
        }
        Matrix byRoot = Algebra.times(Matrix.ofRows(byError), moved.transpose());
        for (int i = 0, place = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                gradient[place++] = i == j ? dates + byRoot.get(i, i) * root.get(i, i) : byRoot.get(i, j);
            }
        }
        System.arraycopy(
                Algebra.scaled(
                                -1,
                                Algebra.crossProduct(
                                        root, Algebra.times(Matrix.ofRows(byError), regressors.transpose())))
                        .toArray(),
                0,
                gradient,
                changeAt,
                archAt - changeAt);
        return value;
    }
}
