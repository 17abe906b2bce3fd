package org.svarkit.numerics.sampling;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.hipparchus.special.Gamma;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Prior;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Products;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;

/**
 * The conjugate distribution of a VAR's coefficients and covariance (Kilian and Lütkepohl 2017, equations 5.2.13 to
 * 5.2.18): Σ is inverse Wishart with scale S, and given Σ the coefficients are normal with covariance V ⊗ Σ. It is held
 * as the triangular factor of all observations [X Y], dummy and real, so it never forms X'X and works with fewer
 * observations than regressors. It is also a facet of the models that it yields.
 */
public final class NormalWishart {
    /** A diagonal element below this share of its column is rounding. */
    private static final double SINGULAR = 1e-13;

    /** From here on, a full product in vector code beats a triangular one in plain loops. */
    private static final int MANY_VARIABLES = 40;

    private final double[][] factor;
    private final int regressors;
    private final double degreesOfFreedom;

    private NormalWishart(double[][] factor, int regressors, double degreesOfFreedom) {
        this.factor = factor;
        this.regressors = regressors;
        this.degreesOfFreedom = degreesOfFreedom;
    }

    /** The improper limit V⁻¹ = 0, S = 0. */
    public static NormalWishart flat(int regressors, int size, double degreesOfFreedom) {
        return new NormalWishart(new double[regressors + size][regressors + size], regressors, degreesOfFreedom);
    }

    /**
     * The distribution with this factor of its observations.
     *
     * @param factor upper triangular, over the regressors and then the variables; it is taken over
     */
    public static NormalWishart ofFactor(double[][] factor, int regressors, double degreesOfFreedom) {
        return new NormalWishart(factor, regressors, degreesOfFreedom);
    }

    /** The distribution that dummy observations state, for so many variables. */
    public static NormalWishart of(Prior.Conjugate prior, int size) {
        return flat(prior.rows().columns() - size, size, prior.degreesOfFreedom())
                .updated(Dense.rows(prior.rows()), 0);
    }

    /** The same distribution as dummy observations. */
    public Prior.Conjugate asPrior() {
        return new Prior.Conjugate(Matrix.ofRows(factor), degreesOfFreedom);
    }

    /** The rows [X Y] of a sample. */
    public static double[][] rows(Sample sample, int lags) {
        return Dense.rows(Stacks.beside(LagRegression.rawRegressors(sample, lags), LagRegression.rawTargets(sample)));
    }

    /** No more rows than columns, with the same cross product, for rows that will be used many times. */
    public static double[][] compressed(double[][] rows) {
        if (rows.length == 0 || rows.length <= rows[0].length) {
            return rows;
        }
        double[][] upper = new double[rows[0].length][rows[0].length];
        Dense.absorb(upper, Dense.copy(rows));
        return upper;
    }

    /** The posterior after a sample. Its regressors are the terms, then all variables at lag 1, at lag 2 and so on. */
    public NormalWishart updated(Sample sample, int lags) {
        return updated(rows(sample, lags), sample.fittedRows());
    }

    /**
     * The posterior after rows that count as so many observations.
     *
     * @param rows [X Y], or any rows with the same cross product; they are left as they are
     */
    public NormalWishart updated(double[][] rows, double observations) {
        double[][] more = Dense.copy(factor);
        Dense.absorb(more, Dense.copy(rows));
        return new NormalWishart(more, regressors, degreesOfFreedom + observations);
    }

    /** The marginal distribution of Σ and of all coefficients but those on the first regressors. */
    public NormalWishart withoutFirst(int count) {
        return new NormalWishart(block(count, factor.length), regressors - count, degreesOfFreedom);
    }

    /** K. */
    public int size() {
        return factor.length - regressors;
    }

    /** The number of regressors in one equation. */
    public int regressors() {
        return regressors;
    }

    /** Those of the inverse Wishart distribution. */
    public double degreesOfFreedom() {
        return degreesOfFreedom;
    }

    /** Whether V and S have full rank, and there are more than K − 1 degrees of freedom. */
    public boolean isProper() {
        double[] squares = new double[factor.length];
        for (int i = 0; i < factor.length; i++) {
            for (int j = i; j < factor.length; j++) {
                squares[j] += factor[i][j] * factor[i][j];
            }
            if (!(factor[i][i] > SINGULAR * Math.sqrt(squares[i]))) {
                return false;
            }
        }
        return degreesOfFreedom > size() - 1;
    }

    /** S. */
    public Matrix scale() {
        return Dense.square(block(regressors, factor.length));
    }

    /** [equation, regressor]. */
    public Matrix mean() {
        double[][] mean = rotatedMean();
        Dense.solveAll(factor, mean);
        return Matrix.ofRows(mean);
    }

    /** G with G'G = x'Vx, for x [regressor, column]. */
    public Matrix spreadOf(Matrix x) {
        double[][] columns = Dense.rows(x.transpose());
        for (double[] column : columns) {
            Dense.solveTransposed(factor, column);
        }
        return Matrix.of(regressors, x.columns(), (i, j) -> columns[j][i]);
    }

    /** The log density of the observations that turned the prior into this posterior. Both must be proper. */
    public double logMarginalLikelihood(NormalWishart prior) {
        return logNormaliser()
                - prior.logNormaliser()
                - size() * (degreesOfFreedom - prior.degreesOfFreedom) / 2 * Math.log(Math.PI);
    }

    private double logNormaliser() {
        double sum = -size() * Dense.logDiagonal(factor, 0, regressors)
                - degreesOfFreedom * Dense.logDiagonal(factor, regressors, factor.length);
        for (int i = 0; i < size(); i++) {
            sum += Gamma.logGamma((degreesOfFreedom - i) / 2);
        }
        return sum;
    }

    /** One draw, in K·m²/2 multiplications for m regressors. Its residuals are computed only if they are asked for. */
    public LinearModel draw(Sample sample, RandomGenerator random) {
        double[][] root = Variates.inverseWishartFactor(block(regressors, factor.length), degreesOfFreedom, random);
        return model(sample, coefficients(root, random), Dense.square(root));
    }

    /**
     * A draw of the coefficients, [equation][regressor], given Σ = root'root.
     *
     * @param root any square matrix
     */
    public double[][] coefficients(double[][] root, RandomGenerator random) {
        int size = size();
        double[][] noise = new double[size][];
        Arrays.setAll(noise, i -> Variates.normals(regressors, random));
        double[][] coefficients = rotatedMean();
        if (size >= MANY_VARIABLES) {
            Products.add(
                    coefficients,
                    Dense.rows(Matrix.ofRows(root).transpose()),
                    noise,
                    new Products.Span(0, size),
                    new Products.Span(0, size),
                    new Products.Span(0, regressors));
        }
        double[] weights = new double[size];
        for (int i = 0; i < size && size < MANY_VARIABLES; i++) {
            int count = 0;
            for (int k = 0; k < size; k++) {
                weights[k] = root[k][i];
                count = weights[k] == 0 ? count : k + 1;
            }
            Dense.addAll(coefficients[i], weights, noise, count, 0, regressors);
        }
        Dense.solveAll(factor, coefficients);
        return coefficients;
    }

    /** The model at the posterior means, which offers direct draws. */
    public LinearModel model(Sample sample) {
        if (!isProper() || divisor() <= 0) {
            throw new NoSolutionException("The posterior has no mean: " + sample.fittedRows()
                    + " observations are too few for this prior. Use fewer lags, or a prior such as minnesota.");
        }
        Matrix covariance = Algebra.scaled(1 / divisor(), scale());
        double[] variances = Dense.inverseDiagonal(factor, regressors);
        Matrix deviations = Matrix.of(size(), regressors, (i, j) -> Math.sqrt(covariance.get(i, i) * variances[j]));
        Posterior direct = (state, random) -> draw(sample, random);
        return model(sample, Dense.rows(mean()), covariance)
                .with(Posterior.class, direct)
                .with(NormalWishart.class, this)
                .withDetails(Summaries.deviations(sample, deviations).with("degrees_of_freedom", degreesOfFreedom));
    }

    private LinearModel model(Sample sample, double[][] coefficients, Matrix covariance) {
        return Coefficients.model(sample, coefficients, new LinearModel.Covariance(covariance, divisor(), regressors));
    }

    private double divisor() {
        return degreesOfFreedom - size() - 1;
    }

    /** R times the mean, [equation][regressor]. */
    private double[][] rotatedMean() {
        double[][] rotated = new double[size()][regressors];
        for (int j = 0; j < regressors; j++) {
            for (int i = 0; i < rotated.length; i++) {
                rotated[i][j] = factor[j][regressors + i];
            }
        }
        return rotated;
    }

    private double[][] block(int from, int to) {
        double[][] block = new double[to - from][];
        Arrays.setAll(block, i -> Arrays.copyOfRange(factor[from + i], from, to));
        return block;
    }
}
