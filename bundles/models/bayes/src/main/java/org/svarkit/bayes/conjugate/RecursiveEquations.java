package org.svarkit.bayes.conjugate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.hipparchus.special.Gamma;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.OwnLags;
import org.svarkit.numerics.sampling.Scales;
import org.svarkit.numerics.sampling.Variates;

/** Each y_i on the terms, the lags and y_1 … y_(i−1), under σ_i² ~ IG(1 + i/2, s_i²/2) and θ_i ~ N(m, σ_i²V). */
final class RecursiveEquations {
    private final Sample sample;
    private final int lags;
    private final AsymmetricPrior.Options options;
    private final RunContext context;
    private final int size;
    private final int count;
    private final double[] scales;
    private final double[] ownLagMeans;
    /** [X Y]'[X Y]. */
    private final double[][] moments;

    /**
     * @param factor [R Rθ], for the precision R'R and the mean θ
     * @param shape and {@code scale} are those of σ²
     */
    record Equation(double[][] factor, double shape, double scale, double logMarginalLikelihood) {}

    RecursiveEquations(Sample sample, int lags, AsymmetricPrior.Options options, RunContext context) {
        this.sample = sample;
        this.lags = lags;
        this.options = options;
        this.context = context;
        size = sample.variables().size();
        count = Coefficients.count(sample, lags);
        scales = options.scales()
                .map(given -> Scales.perVariable("scales", Either.ofSecond(given), sample.variables()))
                .orElseGet(() -> Scales.variances(sample, 4, sample.dates().size()));
        ownLagMeans = OwnLags.means(options.ownLagMean(), sample, context);
        Matrix rows = Matrix.ofRows(NormalWishart.rows(sample, lags));
        moments = Dense.rows(Algebra.crossProduct(rows, rows));
    }

    private double mean(int equation, int regressor) {
        return lags > 0 && regressor == sample.terms().size() + equation ? ownLagMeans[equation] : 0;
    }

    /** V, [equation][regressor] without the current values. Beliefs about the reduced form add the earlier equations' V + m²/s². */
    private double[][] variances(double[] tightness) {
        int terms = sample.terms().size();
        double[][] variances = Dense.rows(Stacks.beside(
                Matrix.of(size, terms, (i, j) -> options.constantVariance() / Scales.ofTerm(sample, j)),
                Cube.of(size, lags, size, (i, lag, j) -> Math.pow(tightness[i == j ? 0 : 1] / (lag + 1), 2) / scales[j])
                        .unfolded()));
        double[] earlier = new double[count];
        for (int i = 0; i < size && options.form() == AsymmetricPrior.Form.REDUCED; i++) {
            for (int j = 0; j < count; j++) {
                double own = variances[i][j];
                variances[i][j] += earlier[j];
                earlier[j] += own + Math.pow(mean(i, j), 2) / scales[i];
            }
        }
        return variances;
    }

    List<Equation> posterior(double[] tightness) {
        double[][] variances = variances(tightness);
        Equation[] equations = new Equation[size];
        context.inParallel(size, i -> equations[i] = equation(i, variances[i]));
        return List.of(equations);
    }

    /** It keeps no factor, so that a search needs little memory. */
    double logMarginalLikelihood(double[] tightness) {
        double[][] variances = variances(tightness);
        double[] parts = new double[size];
        context.inParallel(size, i -> parts[i] = equation(i, variances[i]).logMarginalLikelihood());
        return Arrays.stream(parts).sum();
    }

    private Equation equation(int i, double[] variances) {
        context.checkCancelled();
        int width = count + i;
        double[][] system = new double[width][];
        double squares = scales[i] + moments[width][width];
        double logVariances = 0;
        for (int j = 0; j < width; j++) {
            double variance = j < count ? variances[j] : 1 / scales[j - count];
            double mean = j < count ? mean(i, j) : 0;
            system[j] = Arrays.copyOf(moments[j], width + 1);
            system[j][j] += 1 / variance;
            system[j][width] += mean / variance;
            squares += mean * mean / variance;
            logVariances += Math.log(variance);
        }
        Dense.factor(system);
        for (double[] row : system) {
            squares -= row[width] * row[width];
        }
        double before = 1 + (i + 1) / 2.0;
        double after = before + sample.fittedRows() / 2.0;
        return new Equation(
                system,
                after,
                squares / 2,
                -(sample.fittedRows() * Math.log(2 * Math.PI) + logVariances) / 2
                        - Dense.logDiagonal(system, 0, width)
                        + before * Math.log(scales[i] / 2)
                        - after * Math.log(squares / 2)
                        + Gamma.logGamma(after)
                        - Gamma.logGamma(before));
    }

    /** The reduced form of a draw, or without a generator that of the means, as each equation takes in the earlier ones. */
    LinearModel model(List<Equation> posterior, Optional<RandomGenerator> random) {
        double[][] coefficients = new double[size][];
        double[][] root = new double[size][size];
        for (int i = 0; i < size; i++) {
            Equation own = posterior.get(i);
            double deviation = Math.sqrt(own.scale()
                    / random.map(source -> Variates.gamma(own.shape(), source)).orElse(own.shape() - 1));
            double[] theta = new double[own.factor().length];
            Arrays.setAll(
                    theta,
                    j -> own.factor()[j][theta.length]
                            + (random.isPresent() ? deviation * random.get().nextGaussian() : 0));
            Dense.solve(own.factor(), theta);
            double[] current = Arrays.copyOfRange(theta, count, theta.length);
            coefficients[i] = Arrays.copyOf(theta, count);
            Dense.addAll(coefficients[i], current, coefficients, i, 0, count);
            Dense.addAll(root[i], current, root, i, 0, i);
            root[i][i] = deviation;
        }
        Matrix lower = Matrix.ofRows(root);
        return Coefficients.model(
                sample,
                coefficients,
                new LinearModel.Covariance(Algebra.times(lower, lower.transpose()), sample.fittedRows(), count));
    }
}
