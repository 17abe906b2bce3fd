package org.svarkit.factors.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.sampling.Variates;

/**
 * Moves the factors to f ↦ Gf + Hy, with loadings and VAR following, so that only the anchors' fit and the prior change.
 * Given the loadings of many series the factors are almost known, and the reverse, so Gibbs steps alone crawl in this direction.
 * [G H] is drawn from the posterior along the orbit (Liu and Sabatti 2000), by Metropolis steps that keep the anchors' likelihood invariant.
 */
final class FactorRotation {
    /** Each proposal mixes in this share of a fresh draw from the anchors' likelihood, and the shares take turns. */
    private static final double[] STEPS = {0.8, 0.4, 0.2};

    private static final int PROPOSALS = 30;

    private final PanelObservations panel;
    private final FactorChain.Normalisation pattern;
    private final FactorPrior prior;
    private final double[] scales;
    private final double degreesOfFreedom;
    private final int factors;
    private final int size;

    /** The variables that a factor may take in: H is 0 if any other series than the anchors is slow. */
    private final int width;

    /** The scales and the degrees of freedom are those of the VAR's prior. */
    FactorRotation(
            PanelObservations panel,
            FactorChain.Normalisation pattern,
            FactorPrior prior,
            double[] scales,
            double degreesOfFreedom) {
        this.panel = panel;
        this.pattern = pattern;
        this.prior = prior;
        this.scales = scales;
        this.degreesOfFreedom = degreesOfFreedom;
        factors = pattern.anchors().length;
        size = scales.length;
        width = Arrays.stream(pattern.free()).filter(free -> free > 0).min().orElse(size);
    }

    FactorState draw(FactorState given, RandomGenerator random) {
        Matrix values = given.var().sample().values();
        double[][] columns = Arrays.copyOf(Dense.rows(values.transpose()), width);
        Matrix products = Algebra.crossProduct(values, values);
        double[][][] roots = new double[factors][][];
        double[][] centres = new double[factors][width];
        for (int k = 0; k < factors; k++) {
            double[][] root = panel.normalEquations(pattern.anchors()[k], columns, products);
            Dense.factor(root);
            Arrays.setAll(centres[k], j -> root[j][width]);
            Dense.solve(root, centres[k]);
            roots[k] = root;
        }
        ToDoubleFunction<Matrix> logPrior = logPrior(given);
        Matrix turn = Matrix.identity(size);
        double height = logPrior.applyAsDouble(turn);
        for (int proposal = 0; proposal < PROPOSALS; proposal++) {
            double step = STEPS[proposal % STEPS.length];
            double[][] rows = Dense.rows(turn);
            for (int k = 0; k < factors; k++) {
                double[] noise = Variates.normals(width, random);
                Dense.solve(roots[k], noise);
                double spread = step * Math.sqrt(given.variances()[pattern.anchors()[k]]);
                for (int j = 0; j < width; j++) {
                    rows[k][j] = centres[k][j]
                            + Math.sqrt(1 - step * step) * (rows[k][j] - centres[k][j])
                            + spread * noise[j];
                }
            }
            Matrix candidate = Matrix.ofRows(rows);
            double other = logPrior.applyAsDouble(candidate);
            if (-random.nextExponential() < other - height) {
                turn = candidate;
                height = other;
            }
        }
        double[][] loadings = Dense.rows(Algebra.times(Matrix.ofRows(given.loadings()), Basis.invert(turn)));
        for (int i = 0; i < loadings.length; i++) {
            int free = pattern.free()[i];
            System.arraycopy(given.loadings()[i], free, loadings[i], free, size - free);
        }
        return new FactorState(new Basis.Turn(turn, new double[size]).of(given.var()), loadings, given.variances());
    }

    /** The log prior of the state after z ↦ Pz, with the Jacobian of that map and the left Haar measure of P. */
    private ToDoubleFunction<Matrix> logPrior(FactorState given) {
        LinearModel var = given.var();
        Matrix precision = Cholesky.ofResiduals(var.covariance()).inverse();
        Matrix sum = precision;
        for (int lag = 1; lag <= var.lags(); lag++) {
            Matrix slopes = var.lagMatrix(lag);
            sum = Algebra.plus(
                    sum,
                    Algebra.scaled(
                            FactorChain.lagPrecision(lag, prior),
                            Algebra.crossProduct(slopes, Algebra.times(precision, slopes))));
        }
        Matrix ofVar = sum;
        Matrix scaled = Matrix.of(
                given.loadings().length,
                size,
                (i, j) -> pattern.free()[i] == 0
                        ? 0
                        : given.loadings()[i][j] / Math.sqrt(prior.loadingVariance() * given.variances()[i]));
        Matrix ofLoadings = Algebra.crossProduct(scaled, scaled);
        Matrix initial = var.sample().initialValues();
        Matrix ofInitial = Algebra.scaled(1 / FactorChain.INITIAL_VARIANCE, Algebra.crossProduct(initial, initial));
        double power =
                initial.rows() - degreesOfFreedom - size * var.lags() - (pattern.free().length - factors) - width;
        return turn -> {
            Optional<Cholesky> square = Cholesky.of(Algebra.crossProduct(turn, turn));
            if (square.isEmpty()) {
                return Double.NEGATIVE_INFINITY;
            }
            Matrix back = Algebra.times(square.get().inverse(), turn.transpose());
            double squares = 0;
            for (int j = 0; j < size; j++) {
                double[] column = back.column(j);
                squares += scales[j] * form(ofVar, column)
                        + form(ofLoadings, column)
                        + (j < factors ? form(ofInitial, turn.row(j)) : 0);
            }
            return (power * square.get().logDeterminant() - squares) / 2;
        };
    }

    private static double form(Matrix square, double[] vector) {
        double sum = 0;
        for (int a = 0; a < vector.length; a++) {
            for (int b = 0; b < vector.length; b++) {
                sum += vector[a] * square.get(a, b) * vector[b];
            }
        }
        return sum;
    }
}
