package org.svarkit.var.weighted;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.special.Gamma;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Reweighting;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.uncertainty.NormalPerturbation;

/** The ECME algorithm of Liu and Rubin (1995): least squares that weighs outlying dates down, then the best ν. */
record StudentRefit(int lags, Optional<Double> givenFreedom) implements Refit {
    private static final double FEWEST = 2.1;
    private static final double MOST = 200;
    private static final int MOST_ITERATIONS = 2000;
    private static final double TOLERANCE = 1e-9;

    private record Fit(LinearModel model, Matrix scale, double freedom, double[] distances) {}

    @Override
    public LinearModel fit(Sample sample) {
        return maximise(sample).model();
    }

    @Override
    public Optional<OnRows> onRows() {
        return Optional.of(
                (sample, x, y) -> maximise(sample, x, y, new double[y.rows()]).model());
    }

    @Override
    public LinearModel fitWithErrors(Sample sample) {
        return estimate(LagRegression.of(sample, lags));
    }

    LinearModel estimate(LagRegression regression) {
        Fit fit = maximise(regression.sample());
        int size = fit.scale().rows();
        double nu = fit.freedom();
        CoefficientCovariance covariance =
                new KroneckerCovariance(regression.fit(), Algebra.scaled(loss(nu, size), fit.scale()));
        LinearModel model = fit.model().with(CoefficientCovariance.class, covariance);
        double constant = Gamma.logGamma((nu + size) / 2)
                - Gamma.logGamma(nu / 2)
                - (size * Math.log(nu * Math.PI)
                                + Cholesky.ofResiduals(fit.scale()).logDeterminant())
                        / 2;
        return model.with(Perturbation.class, perturbation(model, nu))
                .with(
                        Reweighting.class,
                        weights -> maximise(model.sample(), weights).model())
                .withDetails(Coefficients.standardErrors(model, covariance)
                        .with("degrees_of_freedom", nu)
                        .with(
                                "log_likelihood",
                                Arrays.stream(fit.distances())
                                        .map(d -> constant - (nu + size) / 2 * Math.log1p(d / nu))
                                        .sum()));
    }

    private Fit maximise(Sample sample) {
        return maximise(sample, new double[sample.fittedRows()]);
    }

    private Fit maximise(Sample sample, double[] weights) {
        return maximise(sample, LagRegression.rawRegressors(sample, lags), LagRegression.rawTargets(sample), weights);
    }

    /** Each row counts 1 + its weight times in the likelihood. */
    private Fit maximise(Sample sample, Matrix regressors, Matrix targets, double[] weights) {
        int size = sample.variables().size();
        double[] factors = new double[targets.rows()];
        Arrays.fill(factors, 1);
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            // Dividing by the sum of the weights converges faster, to the same point (Kent, Tyler and Vardi 1994).
            double[] divisors = IntStream.range(0, factors.length)
                    .mapToDouble(t -> factors[t] / Math.sqrt(1 + weights[t]))
                    .toArray();
            LinearModel weighted = WeightedFit.of(sample, lags, regressors, targets, divisors)
                    .model(Arrays.stream(divisors)
                            .map(factor -> 1 / (factor * factor))
                            .sum());
            Matrix white = Cholesky.ofResiduals(weighted.covariance())
                    .whiten(Algebra.minus(
                            targets.transpose(), Algebra.times(Coefficients.of(weighted), regressors.transpose())));
            double[] distances = new double[factors.length];
            Arrays.setAll(
                    distances,
                    t -> Arrays.stream(white.column(t))
                            .map(entry -> entry * entry)
                            .sum());
            double nu = givenFreedom.orElseGet(() -> bestFreedom(distances, weights, size));
            double change = 0;
            for (int t = 0; t < factors.length; t++) {
                double next = Math.sqrt((nu + distances[t]) / (nu + size));
                change = Math.max(change, Math.abs(next / factors[t] - 1));
                factors[t] = next;
            }
            if (change < TOLERANCE) {
                LinearModel model = new LinearModel(
                        sample,
                        weighted.slopes(),
                        weighted.termCoefficients(),
                        new LinearModel.Covariance(
                                Algebra.scaled(nu / (nu - 2), weighted.covariance()),
                                factors.length,
                                weighted.regressors()));
                return new Fit(model.with(Refit.class, this), weighted.covariance(), nu, distances);
            }
        }
        throw new NoSolutionException("The t likelihood did not converge. Fix degrees_of_freedom, or use fewer lags.");
    }

    private static double bestFreedom(double[] distances, double[] weights, int size) {
        double total = weights.length + Arrays.stream(weights).sum();
        DoubleUnaryOperator score = nu -> Gamma.digamma((nu + size) / 2)
                - Gamma.digamma(nu / 2)
                + IntStream.range(0, weights.length)
                                .mapToDouble(t -> (1 + weights[t])
                                        * ((distances[t] - size) / (nu + distances[t]) - Math.log1p(distances[t] / nu)))
                                .sum()
                        / total;
        if (score.applyAsDouble(MOST) >= 0) {
            return MOST;
        }
        return score.applyAsDouble(FEWEST) <= 0
                ? FEWEST
                : new BrentSolver(1e-12, 1e-12, 0).solve(500, score::applyAsDouble, FEWEST, MOST);
    }

    /** The variance of the location and shape estimates, relative to that of normal errors with the same scale. */
    private static double loss(double nu, int size) {
        return (nu + size + 2) / (nu + size);
    }

    /** Stretches the Gaussian perturbation of Σ: its shape by the loss, its size by the information on log scale and ν. */
    private Perturbation perturbation(LinearModel model, double nu) {
        int size = model.size();
        double onScale = size * nu / (2 * (nu + size + 2));
        double cross = -size / ((nu + size) * (nu + size + 2));
        double onFreedom = (Gamma.trigamma(nu / 2) - Gamma.trigamma((nu + size) / 2)) / 4
                - size * (nu + size + 4) / (2 * nu * (nu + size) * (nu + size + 2));
        double slope = -2 / (nu * (nu - 2));
        double variance = 1 / onScale
                + (givenFreedom.isPresent() || nu == MOST
                        ? 0
                        : Math.pow(slope - cross / onScale, 2) / (onFreedom - cross * cross / onScale));
        Perturbation normal = NormalPerturbation.of(model);
        int first = normal.directions() - size * (size + 1) / 2;
        int[] diagonal =
                IntStream.range(0, size).map(i -> first + i * (i + 3) / 2).toArray();
        double shape = Math.sqrt(loss(nu, size));
        return new Perturbation() {
            @Override
            public int directions() {
                return normal.directions();
            }

            @Override
            public LinearModel at(double[] z) {
                double mean =
                        Arrays.stream(diagonal).mapToDouble(k -> z[k]).average().orElseThrow();
                double[] stretched = new double[z.length];
                Arrays.setAll(stretched, k -> k < first ? z[k] : shape * z[k]);
                Arrays.stream(diagonal).forEach(k -> stretched[k] += mean * (Math.sqrt(variance * size / 2) - shape));
                return normal.at(stretched);
            }
        };
    }
}
