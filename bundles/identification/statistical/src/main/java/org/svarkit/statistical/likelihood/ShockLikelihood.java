package org.svarkit.statistical.likelihood;

import java.util.Arrays;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.simulation.Lanes;

/**
 * T·log|det B⁻¹| + log f(B⁻¹u_1, …, B⁻¹u_T) for any distribution f of the shocks. A point holds L⁻¹B by rows, with L the factor
 * of the model's covariance; the distribution's parameters; and, if it is long, L⁻¹ times the change in the coefficients. None
 * of these depends on the units of the data.
 */
public final class ShockLikelihood {
    private final LinearModel model;
    private final ShockDistribution distribution;
    private final Optional<CoefficientSpace> space;
    private final Cholesky factor;
    private final int size;
    private final double[][] residuals;
    private final double[][] regressors;

    public ShockLikelihood(LinearModel model, ShockDistribution distribution, Optional<CoefficientSpace> space) {
        this.model = model;
        this.distribution = distribution;
        this.space = space;
        this.factor = Cholesky.ofResiduals(model.covariance());
        this.size = model.size();
        this.residuals = Dense.rows(factor.whiten(model.regression().residuals().transpose()));
        this.regressors =
                space.map(free -> Dense.rows(free.regressors().transpose())).orElse(new double[0][]);
    }

    LinearModel model() {
        return model;
    }

    ShockDistribution distribution() {
        return distribution;
    }

    /** K. */
    public int size() {
        return size;
    }

    /** The whitened residuals, [variable, date]. */
    public Matrix residuals() {
        return Matrix.ofRows(residuals);
    }

    /** [date, direction], if the coefficients are free. */
    public Optional<Matrix> regressors() {
        return space.map(CoefficientSpace::regressors);
    }

    /** The length of a point that keeps the coefficients. */
    int shortLength() {
        return size * size + distribution.shared() + size * distribution.perShock();
    }

    int longLength() {
        return shortLength() + size * regressors.length;
    }

    /** @param parts the whitened impact, the distribution's parameters and perhaps the change in the coefficients */
    public static double[] point(double[]... parts) {
        return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
    }

    double[] pointAt(Matrix impact, double[] parameters) {
        return point(factor.whiten(impact).toArray(), parameters);
    }

    public Matrix whitenedImpact(double[] point) {
        return Matrix.adopt(size, size, Arrays.copyOf(point, size * size));
    }

    /** What a whitened impact is multiplied by. */
    Matrix lower() {
        return factor.lower();
    }

    Matrix impact(double[] point) {
        return Algebra.times(factor.lower(), whitenedImpact(point));
    }

    public double[] parameters(double[] point) {
        return Arrays.copyOfRange(point, size * size, shortLength());
    }

    /** The point with another whitened impact and parameters, and the same coefficients. */
    public double[] with(double[] point, Matrix whitenedImpact, double[] parameters) {
        return point(whitenedImpact.toArray(), parameters, Arrays.copyOfRange(point, shortLength(), point.length));
    }

    double[] arranged(double[] point, Arrangement arrangement) {
        return with(
                point,
                arrangement.columnsOf(whitenedImpact(point)),
                distribution.arranged(parameters(point), arrangement));
    }

    /** The model at a point, with the covariance that its shocks imply. Its residuals are not set. */
    LinearModel dynamicsAt(double[] point) {
        Matrix impact = impact(point);
        Matrix product = Algebra.times(
                Algebra.times(impact, distribution.correlation(parameters(point), size)), impact.transpose());
        Matrix covariance = Matrix.of(size, size, (i, j) -> product.get(Math.max(i, j), Math.min(i, j)));
        return point.length == shortLength()
                ? model.withEstimates(model.slopes(), model.termCoefficients(), covariance)
                : space.orElseThrow()
                        .moved(
                                model,
                                Algebra.times(
                                        factor.lower(),
                                        Matrix.adopt(
                                                size,
                                                regressors.length,
                                                Arrays.copyOfRange(point, shortLength(), point.length))),
                                covariance);
    }

    /** As {@link #dynamicsAt}. The residuals follow from the old ones, since under a fixed design the sample does not give them. */
    LinearModel modelAt(double[] point) {
        return dynamicsAt(point)
                .withResiduals(
                        point.length == shortLength()
                                ? model.rawResiduals()
                                : model.regression()
                                        .dated(Algebra.times(factor.lower(), Matrix.ofRows(residualsAt(point, blank())))
                                                .transpose()));
    }

    /** [shock][date]. */
    public double[][] shocks(double[] point) {
        return Dense.rows(Algebra.solve(whitenedImpact(point), Matrix.ofRows(residualsAt(point, blank())))
                .orElseThrow(() -> new NoSolutionException("The impact matrix is singular.")));
    }

    private double[][] blank() {
        return new double[size][residuals[0].length];
    }

    private double[][] residualsAt(double[] point, double[][] target) {
        for (int i = 0, cell = shortLength(); i < size; i++) {
            System.arraycopy(residuals[i], 0, target[i], 0, residuals[i].length);
            for (int j = 0; j < regressors.length && cell < point.length; j++) {
                Lanes.add(-point[cell++], regressors[j], target[i]);
            }
        }
        return target;
    }

    /** The log-likelihood of short and long points, for one thread. */
    public Objective objective() {
        double[][] errors = blank();
        double[][] shocks = blank();
        double[][] byShock = blank();
        double[] byError = new double[errors[0].length];
        int dates = byError.length;
        return (point, gradient) -> {
            Matrix impact = whitenedImpact(point);
            Optional<Matrix> inverse = Algebra.inverse(impact);
            Optional<Cholesky> root = Cholesky.of(Algebra.crossProduct(impact, impact));
            if (inverse.isEmpty() || root.isEmpty()) {
                return Double.NEGATIVE_INFINITY;
            }
            Matrix weights = inverse.get();
            residualsAt(point, errors);
            for (int k = 0; k < size; k++) {
                Arrays.fill(shocks[k], 0);
                for (int i = 0; i < size; i++) {
                    Lanes.add(weights.get(k, i), errors[i], shocks[k]);
                }
            }
            double[] byParameter = new double[shortLength() - size * size];
            double density = distribution.logDensity(shocks, parameters(point), byShock, byParameter);
            System.arraycopy(byParameter, 0, gradient, size * size, byParameter.length);
            for (int i = 0, cell = shortLength(); i < size; i++) {
                Arrays.fill(byError, 0);
                for (int k = 0; k < size; k++) {
                    Lanes.add(weights.get(k, i), byShock[k], byError);
                }
                for (int k = 0; k < size; k++) {
                    gradient[i * size + k] = -Subspaces.dot(byError, shocks[k]) - dates * weights.get(k, i);
                }
                for (int j = 0; j < regressors.length && cell < point.length; j++) {
                    gradient[cell++] = -Subspaces.dot(byError, regressors[j]);
                }
            }
            return density - dates * (root.get().logDeterminant() + factor.logDeterminant()) / 2;
        };
    }

    /** From a short point, the search settles the shocks before it frees the coefficients. */
    Optimum climb(double[] start, double tolerance) {
        Objective objective = objective();
        double[] settled = start.length < longLength()
                ? QuasiNewton.maximise(objective, start, 0.1, covarianceGuess(start))
                        .point()
                : start;
        double[] point = Arrays.copyOf(settled, longLength());
        return QuasiNewton.maximise(objective, point, tolerance, covarianceGuess(point));
    }

    /**
     * A rough inverse of the information. That is nearly diagonal in changes of the shocks' own equations, where the
     * squared scores give it.
     */
    Matrix covarianceGuess(double[] point) {
        double[][] shocks = shocks(point);
        double[][] scores = blank();
        double[] parameters = parameters(point);
        double[] slopes = new double[parameters.length];
        distribution.logDensity(shocks, parameters, scores, slopes);
        int count = (point.length - shortLength()) / size;
        double[][] guess = new double[point.length][point.length];
        for (int j = 0; j < size + count; j++) {
            double[] regressor = j < size ? shocks[j] : regressors[j - size];
            int first = j < size ? j : shortLength() + j - size;
            int stride = j < size ? size : count;
            for (int k = 0; k < size; k++) {
                double information = 1;
                for (int t = 0; t < regressor.length; t++) {
                    information += scores[k][t] * scores[k][t] * regressor[t] * regressor[t];
                }
                for (int a = 0; a < size; a++) {
                    for (int b = 0; b < size; b++) {
                        guess[first + a * stride][first + b * stride] +=
                                point[a * size + k] * point[b * size + k] / information;
                    }
                }
            }
        }
        for (int i = 0; i < parameters.length; i++) {
            double[] moved = parameters.clone();
            double[] movedSlopes = new double[parameters.length];
            moved[i] += 1e-4;
            distribution.logDensity(shocks, moved, scores, movedSlopes);
            guess[size * size + i][size * size + i] = 1 / (1 + Math.abs(movedSlopes[i] - slopes[i]) / 1e-4);
        }
        return Matrix.ofRows(guess);
    }

    /** The best coefficients given the shocks' impact and distribution; for Gaussian shocks of known variance, GLS. */
    Optimum coefficientsGiven(double[] point, double tolerance) {
        Objective objective = objective();
        return QuasiNewton.maximise(
                (at, gradient) -> {
                    double value = objective.at(at, gradient);
                    Arrays.fill(gradient, 0, shortLength(), 0);
                    return value;
                },
                Arrays.copyOf(point, longLength()),
                tolerance);
    }
}
