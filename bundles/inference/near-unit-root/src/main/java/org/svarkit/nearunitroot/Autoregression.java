package org.svarkit.nearunitroot;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.resampling.ErrorDraws;

/** One series' autoregression with a constant, and a trend if asked, as the grid methods need it. */
final class Autoregression {
    private final Sample sample;
    private final int lags;
    private final Matrix slopes;
    private final Matrix inverseGram;
    private final double sumOfSquares;

    /** The options that name such a regression. */
    record Spec(
            @Option(value = "The series.", refers = Option.Refers.SERIES)
            String series,

            @Option(value = "The order of its autoregression.", byDefault = "1", min = 1, max = 100)
            int lags,

            @Option(value = "Whether it has a linear trend beside the constant.", byDefault = "false")
            boolean trend) {

        Sample sample(Dataset data) {
            return new Design(
                            List.of(series),
                            trend
                                    ? List.of(Deterministic.CONSTANT, Deterministic.TREND)
                                    : List.of(Deterministic.CONSTANT),
                            List.of(),
                            0)
                    .regressionSample(data, lags);
        }

        Autoregression fit(RunContext context) {
            Dependence.check(LagRegression.of(sample(context.data()), lags), context);
            return new Autoregression(sample(context.data()), lags);
        }
    }

    Autoregression(Sample sample, int lags) {
        this.sample = sample;
        this.lags = lags;
        int terms = sample.terms().size();
        LeastSquares fit = LagRegression.of(sample, lags).fit();
        slopes = fit.coefficients().block(terms, 0, lags, 1);
        inverseGram = fit.inverseGram().block(terms, terms, lags, lags);
        sumOfSquares = fit.residualCrossProduct().get(0, 0);
    }

    int observations() {
        return sample.fittedRows();
    }

    /** [lag, 1]. */
    Matrix slopes() {
        return slopes;
    }

    /** ρ, the sum of the slopes. */
    double sum() {
        return Arrays.stream(slopes.toArray()).sum();
    }

    double errorOfSum() {
        return error(ones());
    }

    /** The standard error of a linear combination of the slopes. */
    double error(Matrix weights) {
        return Math.sqrt(Algebra.crossProduct(weights, Algebra.times(inverseGram, weights))
                        .get(0, 0)
                * sumOfSquares
                / (observations() - lags - sample.terms().size()));
    }

    /** The least-squares slopes among those whose sum is given. */
    Matrix withSum(double sum) {
        return restricted(ones(), sum);
    }

    /** The least-squares slopes a with weights'a = value. */
    Matrix restricted(Matrix weights, double value) {
        Matrix direction = Algebra.times(inverseGram, weights);
        return Algebra.plus(
                slopes,
                Algebra.scaled(
                        (value - Algebra.crossProduct(weights, slopes).get(0, 0))
                                / Algebra.crossProduct(weights, direction).get(0, 0),
                        direction));
    }

    /** T·log of the ratio of the sums of squares, for other slopes against the estimate. */
    double likelihoodRatio(Matrix other) {
        Matrix gap = Cholesky.ofResiduals(inverseGram).whiten(Algebra.minus(other, slopes));
        return observations() * Math.log1p(Algebra.crossProduct(gap, gap).get(0, 0) / sumOfSquares);
    }

    /**
     * A statistic, sorted, of refits to samples that these slopes generate. Every call draws the same errors. As in Hansen (1999), they have no terms, to
     * which the statistics are invariant, and start from the detrended data, or from zero if the slopes sum to 1 or more.
     */
    double[] simulated(Matrix generating, int count, ToDoubleFunction<Autoregression> statistic, RunContext context) {
        ErrorDraws errors =
                ErrorDraws.independent(LagRegression.of(sample, lags).model(observations()), true);
        Matrix terms = Matrix.of(
                sample.dates().size(),
                sample.terms().size(),
                (row, j) -> sample.terms().get(j).values().applyAsDouble(row));
        Matrix detrended = Algebra.minus(
                sample.values(),
                Algebra.times(terms, LeastSquares.of(terms, sample.values()).coefficients()));
        Matrix initial =
                Arrays.stream(generating.toArray()).sum() < 1 ? detrended.block(0, 0, lags, 1) : Matrix.zeros(lags, 1);
        Matrix row = generating.transpose();
        double[] statistics = context.resampler().numbers(count, random -> {
            Matrix path = Paths.after(row, initial, errors.draw(initial, random).errors());
            return statistic.applyAsDouble(new Autoregression(sample.withValues(Stacks.above(initial, path)), lags));
        });
        Arrays.sort(statistics);
        return statistics;
    }

    private Matrix ones() {
        return Matrix.of(lags, 1, (i, only) -> 1);
    }
}
