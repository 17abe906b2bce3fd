package org.svarkit.var.restricted;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.LagRegression;

/**
 * The ML estimate of A(L)S(L^s)y_t = Cd_t + u_t by turns: least squares for A and C given S, and GLS for S given them. A turn costs
 * a small part of a step of scoring, so large models start from here.
 */
record AlternatingGls(LagRegression regression, int lags, int seasons) {
    private static final int MOST_TURNS = 500;

    /** The squared length of a turn, in standard errors. */
    private static final double TOLERANCE = 1e-18;

    /**
     * The parameters in the order of {@link SeasonalVar}: the covariance's factor, then [C A S] by rows.
     *
     * @param start [S_1 … S_P]
     */
    double[] from(Matrix start) {
        int size = start.rows();
        int dates = regression.sample().fittedRows();
        int years = start.columns() / size;
        int terms = regression.sample().terms().size();
        Matrix factor = regression.fit().factor();
        Matrix ofTerms = factor.block(0, 0, factor.rows(), terms);
        List<Matrix> yearsBefore = IntStream.rangeClosed(0, lags)
                .mapToObj(lag -> Stacks.beside(IntStream.rangeClosed(1, years)
                        .mapToObj(year -> atLag(lag + year * seasons))
                        .toArray(Matrix[]::new)))
                .toList();
        Matrix seasonal = start;
        double moved = Double.POSITIVE_INFINITY;
        for (int turn = 0; ; turn++) {
            Matrix weights = seasonal.transpose();
            List<Matrix> filtered = IntStream.rangeClosed(0, lags)
                    .mapToObj(lag -> Algebra.minus(atLag(lag), Algebra.times(yearsBefore.get(lag), weights)))
                    .toList();
            Matrix regressors = Stacks.beside(
                    ofTerms, Stacks.beside(filtered.subList(1, lags + 1).toArray(Matrix[]::new)));
            LeastSquares fit = LeastSquares.of(regressors, filtered.get(0));
            Matrix covariance = Algebra.scaled(1.0 / dates, fit.residualCrossProduct());
            Matrix ordinary = fit.coefficients().transpose();
            if (!(moved > TOLERANCE) || turn == MOST_TURNS) {
                return DoubleStream.concat(
                                GaussianScoring.freeCovariance(covariance, dates).stream()
                                        .mapToDouble(GaussianScoring.Parameter::start),
                                Arrays.stream(Stacks.beside(ordinary, seasonal).toArray()))
                        .toArray();
            }
            // u = Σ_j P_j (y(−j) − S·x_j) − Cd, with P_0 = I and P_j = −A_j.
            Cholesky whitening = Cholesky.ofResiduals(covariance);
            List<Matrix> loadings = IntStream.rangeClosed(0, lags)
                    .mapToObj(lag -> whitening.whiten(
                            lag == 0
                                    ? Matrix.identity(size)
                                    : Algebra.scaled(-1, ordinary.block(0, terms + (lag - 1) * size, size, size))))
                    .toList();
            double[][] system = normalEquations(
                    loadings,
                    yearsBefore,
                    whitening.whiten(Algebra.minus(filtered.get(0), Algebra.times(regressors, fit.coefficients()))
                            .transpose()));
            Dense.factor(system);
            double[] change =
                    Arrays.stream(system).mapToDouble(row -> row[system.length]).toArray();
            moved = Subspaces.dot(change, change);
            Dense.solve(system, change);
            seasonal = Algebra.plus(seasonal, Matrix.adopt(size, size * years, change));
        }
    }

    /** The variables at one lag, in rows that have the cross products of the data. */
    private Matrix atLag(int lag) {
        Matrix factor = regression.fit().factor();
        int size = regression.sample().variables().size();
        return factor.block(
                0,
                lag == 0 ? regression.count() : regression.sample().terms().size() + (lag - 1) * size,
                factor.rows(),
                size);
    }

    /** [Σ_jl P_j'P_l ⊗ X_j'X_l, Σ_j vec P_j'U'X_j], for whitened P and residuals U' [equation, row]. */
    private static double[][] normalEquations(List<Matrix> loadings, List<Matrix> regressors, Matrix residuals) {
        int size = residuals.rows();
        int width = regressors.get(0).columns();
        double[][] system = new double[size * width][size * width + 1];
        for (int j = 0; j < loadings.size(); j++) {
            Matrix right = Algebra.times(Algebra.crossProduct(loadings.get(j), residuals), regressors.get(j));
            for (int cell = 0; cell < system.length; cell++) {
                system[cell][system.length] += right.get(cell / width, cell % width);
            }
            for (int l = 0; l < loadings.size(); l++) {
                Matrix byEquation = Algebra.crossProduct(loadings.get(j), loadings.get(l));
                double[][] byRegressor = Dense.rows(Algebra.crossProduct(regressors.get(j), regressors.get(l)));
                for (int cell = 0; cell < system.length; cell++) {
                    for (int i = cell / width; i < size; i++) {
                        double weight = byEquation.get(cell / width, i);
                        for (int k = 0; k < width; k++) {
                            system[cell][i * width + k] += weight * byRegressor[cell % width][k];
                        }
                    }
                }
            }
        }
        return system;
    }
}
