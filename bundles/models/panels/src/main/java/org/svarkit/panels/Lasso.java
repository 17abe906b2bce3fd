package org.svarkit.panels;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.Cancellation;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The lasso of each variable on all lags, by coordinate descent on their cross products (Friedman, Hastie and Tibshirani
 * 2010). It minimises half the mean squared error plus the penalty times Σ|slope|, with the terms taken out of every
 * series and each scaled to a mean square of 1.
 */
final class Lasso {
    private static final int MOST_SWEEPS = 100_000;

    private final int count;
    private final Matrix given;
    private final Matrix onTerms;

    /** The lags and then the targets, less their regression on the terms. */
    private final Matrix net;

    private final double[] scales;
    private final double[][] moments;

    /** [equation][lag], scaled. Each solution starts from the last. */
    private final double[][] slopes;

    /** @param regressors the terms and then the lags */
    Lasso(Matrix regressors, Matrix targets, int terms) {
        int dates = targets.rows();
        count = regressors.columns() - terms;
        given = regressors.block(0, 0, dates, terms);
        Matrix both = Stacks.beside(regressors.block(0, terms, dates, count), targets);
        // A dummy may be zero throughout an early window, and then takes nothing out.
        int[] used = IntStream.range(0, terms)
                .filter(j -> Subspaces.length(given.column(j)) > 0)
                .toArray();
        Matrix active = Stacks.columns(given, used);
        onTerms = Algebra.times(
                Stacks.columns(Matrix.identity(terms), used),
                Algebra.solve(Algebra.crossProduct(active, active), Algebra.crossProduct(active, both))
                        .orElseThrow(() -> new NoSolutionException(
                                "The deterministic and exogenous terms are linearly dependent. Drop one.")));
        net = Algebra.minus(both, Algebra.times(given, onTerms));
        Matrix products = Algebra.crossProduct(net, net);
        scales = IntStream.range(0, net.columns())
                .mapToDouble(j -> Math.max(Double.MIN_NORMAL, Math.sqrt(products.get(j, j))))
                .toArray();
        moments = Dense.rows(
                Matrix.of(scales.length, scales.length, (i, j) -> products.get(i, j) / scales[i] / scales[j]));
        slopes = new double[targets.columns()][count];
    }

    /** The smallest penalty at which all slopes are zero. */
    double largestPenalty() {
        return Arrays.stream(moments, count, moments.length)
                .flatMapToDouble(row -> Arrays.stream(row, 0, count))
                .map(Math::abs)
                .max()
                .orElseThrow();
    }

    /**
     * [regressor, equation], in the data's units.
     *
     * @param tolerance the largest change in a scaled slope at which the descent ends
     */
    Matrix solve(double penalty, double tolerance) {
        for (int equation = 0; equation < slopes.length; equation++) {
            descend(slopes[equation], count + equation, penalty, tolerance);
        }
        return inUnits(slopes);
    }

    /** [regressor, equation], by least squares on the lags of the last solution, after a {@link StepwiseRegression} from them. */
    Matrix refitted(double leastSquaredRatio) {
        return inUnits(IntStream.range(0, slopes.length)
                .mapToObj(equation -> new StepwiseRegression(
                                moments, count, count + equation, net.rows() - given.columns())
                        .from(slopes[equation], leastSquaredRatio))
                .toArray(double[][]::new));
    }

    /**
     * [date, regressor]: W with W'X near I, which takes residuals to the correction of the coefficients. A lag's column is its residual z
     * from a lasso on the other lags, over z'x (van de Geer, Bühlmann, Ritov and Dezeure 2014).
     */
    Matrix debiasingWeights(double penalty, double tolerance) {
        double[][] precision = new double[count][count];
        for (int lag = 0; lag < count; lag++) {
            double[] row = precision[lag];
            descend(row, lag, penalty, tolerance);
            row[lag] = -1;
            double product = Subspaces.dot(row, Arrays.copyOf(moments[lag], count)) * scales[lag];
            Arrays.setAll(row, other -> row[other] / scales[other] / product);
        }
        Matrix ofLags = Algebra.times(
                net.block(0, 0, net.rows(), count), Matrix.ofRows(precision).transpose());
        Matrix ofTerms = Algebra.times(
                given, LeastSquares.of(given, Matrix.zeros(given.rows(), 0)).inverseGram());
        return Stacks.beside(
                Algebra.minus(
                        ofTerms,
                        Algebra.times(
                                ofLags,
                                onTerms.block(0, 0, given.columns(), count).transpose())),
                ofLags);
    }

    private Matrix inUnits(double[][] scaled) {
        Matrix own = Matrix.of(count, slopes.length, (j, i) -> scaled[i][j] * scales[count + i] / scales[j]);
        return Stacks.above(
                Algebra.times(onTerms, Stacks.above(Algebra.scaled(-1, own), Matrix.identity(slopes.length))), own);
    }

    /** @param target among the moments; if it is a lag, that lag is no regressor */
    private void descend(double[] own, int target, double penalty, double tolerance) {
        // Each lag's product with the residual.
        double[] gradient = Arrays.copyOf(moments[target], count);
        Dense.addAll(gradient, Arrays.stream(own).map(slope -> -slope).toArray(), moments, count, 0, count);
        for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
            Cancellation.count(10L * count);
            double largest = 0;
            for (int j = 0; j < count; j++) {
                double free = own[j] + gradient[j];
                double change = Math.signum(free) * Math.max(0, Math.abs(free) - penalty) - own[j];
                if (change != 0 && j != target) {
                    own[j] += change;
                    Dense.add(gradient, -change, moments[j], 0, count);
                    largest = Math.max(largest, Math.abs(change));
                }
            }
            if (largest <= tolerance) {
                return;
            }
        }
        throw new NoSolutionException(
                "The lasso did not converge, as happens with a small penalty and trending series. Raise the penalty, or use growth rates.");
    }

    /** The root mean square of an equation's variable, up to a factor that all share. */
    double scale(int equation) {
        return scales[count + equation];
    }
}
