package org.svarkit.regimes.bayesian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Variates;

/**
 * The prior where regimes share parameters. A shared coefficient cannot scale with each regime's Σ, so every regime's
 * coefficients are normal with the covariance Σ̄ ⊗ V, where Σ̄ is the prior mean of Σ. Given the shared ones, the regimes' own are
 * independent. Each Σ has the conjugate prior's inverse Wishart distribution.
 */
final class SharingPrior implements RegimePrior {
    private final Sample sample;
    private final NormalWishart covariancePrior;
    private final boolean covarianceSwitches;
    private final int size;
    private final int count;

    /** [regime][equation and regressor]: the place among the free coefficients β, of which the shared ones come first. */
    private final int[][] places;

    private final double[] mean;

    /** [P Pμ] for the prior precision P and mean μ of β. */
    private final double[][] system;

    SharingPrior(NormalWishart prior, SwitchingParts parts, int regimes, Sample sample) {
        this.sample = sample;
        size = prior.size();
        count = prior.regressors();
        covariancePrior = prior.withoutFirst(count);
        covarianceSwitches = parts.covariance();
        int[] shared = IntStream.range(0, size * count)
                .filter(cell -> !parts.coefficients()[cell / count][cell % count])
                .toArray();
        int[] own = IntStream.range(0, size * count)
                .filter(cell -> parts.coefficients()[cell / count][cell % count])
                .toArray();
        places = new int[regimes][size * count];
        mean = new double[shared.length + regimes * own.length];
        double[] centre = prior.mean().toArray();
        for (int m = 0; m < regimes; m++) {
            for (int i = 0; i < size * count; i++) {
                int cell = i < shared.length ? shared[i] : own[i - shared.length];
                places[m][cell] = i < shared.length ? i : i + m * own.length;
                mean[places[m][cell]] = centre[cell];
            }
        }
        system = new double[mean.length][mean.length + 1];
        fillPrecision(prior, shared);
        for (double[] row : system) {
            row[mean.length] = Dense.dot(row, mean, mean.length);
        }
    }

    /** p(β) = Π p(β of regime m) / p(shared)^(M − 1). */
    private void fillPrecision(NormalWishart prior, int[] shared) {
        double excess = prior.degreesOfFreedom() - size - 1;
        Matrix usual = Algebra.scaled(1 / (excess > 0 ? excess : prior.degreesOfFreedom()), prior.scale());
        Matrix root = prior.asPrior().rows().block(0, 0, count, count);
        for (int[] place : places) {
            addKronecker(system, place, Cholesky.ofResiduals(usual).inverse(), Algebra.crossProduct(root, root));
        }
        if (shared.length > 0) {
            Matrix spread = prior.spreadOf(Matrix.identity(count));
            Matrix variance = Algebra.crossProduct(spread, spread);
            Matrix marginal = Cholesky.ofResiduals(Matrix.of(
                            shared.length,
                            shared.length,
                            (i, j) -> usual.get(shared[i] / count, shared[j] / count)
                                    * variance.get(shared[i] % count, shared[j] % count)))
                    .inverse();
            for (int i = 0; i < shared.length; i++) {
                Dense.add(system[i], 1 - places.length, marginal.row(i), 0, shared.length);
            }
        }
    }

    private void addKronecker(double[][] target, int[] place, Matrix byEquation, Matrix byRegressor) {
        for (int cell = 0; cell < place.length; cell++) {
            double[] row = target[place[cell]];
            double[] cross = byRegressor.row(cell % count);
            for (int i = 0; i < size; i++) {
                double weight = byEquation.get(cell / count, i);
                for (int j = 0; j < count; j++) {
                    row[place[i * count + j]] += weight * cross[j];
                }
            }
        }
    }

    /** The system of β given the covariances: each regime adds Σ⁻¹ ⊗ X'X and vec(X'YΣ⁻¹). */
    private double[][] given(List<double[][]> rows, List<Matrix> covariances) {
        double[][] posterior = Dense.copy(system);
        for (int m = 0; m < places.length; m++) {
            if (rows.get(m).length > 0) {
                Matrix data = Matrix.ofRows(rows.get(m));
                Matrix cross = Algebra.crossProduct(data, data);
                Matrix precision = Cholesky.ofResiduals(covariances.get(m)).inverse();
                addKronecker(posterior, places[m], precision, cross.block(0, 0, count, count));
                double[] right = Algebra.times(precision, cross.block(count, 0, size, count))
                        .toArray();
                for (int cell = 0; cell < right.length; cell++) {
                    posterior[places[m][cell]][mean.length] += right[cell];
                }
            }
        }
        return posterior;
    }

    private double[][] coefficients(double[] free, int regime) {
        return Dense.rows(
                Arrays.stream(places[regime]).mapToDouble(place -> free[place]).toArray(), 0, size, count);
    }

    /** The distribution of each distinct Σ given β. */
    private List<NormalWishart> given(List<double[][]> rows, double[] free) {
        List<NormalWishart> all = new ArrayList<>();
        for (int m = 0; m < places.length; m++) {
            double[][] coefficients = coefficients(free, m);
            double[][] residuals = new double[rows.get(m).length][size];
            for (int t = 0; t < residuals.length; t++) {
                double[] row = rows.get(m)[t];
                Arrays.setAll(residuals[t], i -> row[count + i] - Dense.dot(coefficients[i], row, count));
            }
            all.add((covarianceSwitches || m == 0 ? covariancePrior : all.remove(0))
                    .updated(residuals, residuals.length));
        }
        return all;
    }

    @Override
    public List<LinearModel> draw(List<double[][]> rows, List<Matrix> covariances, RandomGenerator random) {
        double[] free = Variates.normal(given(rows, covariances), random);
        List<Matrix> drawn = given(rows, free).stream()
                .map(own -> Variates.inverseWishart(own.scale(), own.degreesOfFreedom(), random))
                .toList();
        return IntStream.range(0, places.length)
                .mapToObj(m -> Coefficients.model(
                        sample,
                        coefficients(free, m),
                        new LinearModel.Covariance(drawn.get(m % drawn.size()), sample.fittedRows(), count)))
                .toList();
    }

    /** With q the distribution of Σ given some β*, the ratio is p(y | s, β*) p(β*) / p(β* | y, s, Σ). */
    @Override
    public double logEvidence(List<double[][]> rows, List<Matrix> covariances, Matrix usual) {
        double[][] central = given(rows, Collections.nCopies(places.length, usual));
        Dense.factor(central);
        double[] point =
                Arrays.stream(central).mapToDouble(row -> row[mean.length]).toArray();
        Dense.solve(central, point);
        return given(rows, point).stream()
                        .mapToDouble(own -> own.logMarginalLikelihood(covariancePrior))
                        .sum()
                + logDensity(Dense.copy(system), point)
                - logDensity(given(rows, covariances), point);
    }

    /** Of the normal distribution with the system [P Pμ], which is overwritten; without the powers of 2π. */
    private static double logDensity(double[][] system, double[] point) {
        Dense.factor(system);
        double sum = Dense.logDiagonal(system, 0, point.length);
        for (int i = 0; i < point.length; i++) {
            double gap = -system[i][point.length];
            for (int j = i; j < point.length; j++) {
                gap += system[i][j] * point[j];
            }
            sum -= gap * gap / 2;
        }
        return sum;
    }
}
