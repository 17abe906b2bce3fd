package org.svarkit.numerics.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.CoefficientSet;
import org.svarkit.numerics.regression.Coefficients;

/**
 * The options of a normal prior on a VAR's coefficients that does not involve Σ. Its default form is Litterman's.
 *
 * @param lambda the prior standard deviation of an own first lag
 * @param crossVariable the factor on that for the lags of other variables; the book's θ
 * @param decay prior variances fall with the lag to this power
 * @param ownLagMean the prior mean of each variable's own first lag: 1 for levels, 0 for growth rates
 * @param scales the residual variance of each variable, which scales the prior
 * @param scaleLags the lags of those autoregressions
 * @param constantVariance the prior variance of the terms' coefficients, over the equation's scale
 * @param means all prior means, [equation, regressor] with the terms first, in place of own_lag_mean
 * @param variance one prior variance for all coefficients, or a matrix like means, in place of the Minnesota form
 * @param zeros coefficients that are zero, as in subset-var
 */
public record NormalOptions(
        @Option(
                value = "The prior standard deviation of an own first lag.",
                byDefault = "0.2",
                min = 1e-12,
                max = 1e12,
                onlyWith = "!variance")
        double lambda,

        @Option(
                value = "The factor on that for the lags of other variables; the book's θ.",
                byDefault = "0.5",
                min = 1e-12,
                max = 1e12,
                onlyWith = "!variance")
        double crossVariable,

        @Option(
                value = "Prior variances fall with the lag to this power.",
                byDefault = "2",
                min = 0,
                max = 20,
                onlyWith = "!variance")
        double decay,

        @Option(
                value =
                        "The prior mean of each variable's own first lag: 1 for levels, 0 for growth rates. Default: 1, but 0 under selection and steady-state.",
                onlyWith = "!means")
        Optional<Either<Double, List<Double>>> ownLagMean,

        @Option(
                value =
                        "The residual variance of each variable, which scales the prior. Default: that of its autoregression.",
                min = 1e-200)
        Optional<List<Double>> scales,

        @Option(
                value = "The lags of those autoregressions.",
                byDefault = "1",
                min = 0,
                max = 1000,
                onlyWith = "!scales")
        int scaleLags,

        @Option(
                value = "The prior variance of the terms' coefficients, over the equation's scale.",
                byDefault = "1e7",
                min = 1e-20,
                max = 1e30,
                onlyWith = "!variance")
        double constantVariance,

        @Option("All prior means, [equation, regressor] with the terms first, in place of own_lag_mean.")
        Optional<Matrix> means,

        @Option(
                value =
                        "One prior variance for all coefficients, or a matrix like means, in place of the Minnesota form. null is flat.",
                min = 1e-200)
        Optional<Either<Double, Matrix>> variance,

        @Option(value = "Coefficients that are zero, as in subset-var.", byDefault = "[]")
        List<CoefficientSet> zeros) {
    /** The scale of each variable, as a variance: those given, or else estimates from the sample. */
    public double[] scales(Sample sample) {
        return scales.map(given -> Scales.perVariable("scales", Either.ofSecond(given), sample.variables()))
                .orElseGet(
                        () -> Scales.variances(sample, scaleLags, sample.dates().size()));
    }

    /** [equation, regressor]. */
    public Matrix means(Sample sample, int lags, double usualOwnLag, RunContext context) {
        return OwnLags.coefficients(means, ownLagMean.orElse(Either.ofFirst(usualOwnLag)), sample, lags, context);
    }

    /** [equation][regressor]: 0 for an excluded coefficient, and infinite for a flat prior. */
    public double[][] variances(Sample sample, int lags) {
        int size = sample.variables().size();
        int count = Coefficients.count(sample, lags);
        double[][] variances =
                Dense.rows(variance.map(given -> given.map(all -> Matrix.of(size, count, (i, j) -> all), each -> {
                            Matrices.requireShape("variance", each, size, count);
                            if (Arrays.stream(each.toArray()).anyMatch(cell -> cell <= 0)) {
                                throw new InputException(
                                        "variance",
                                        "variances must be positive. List excluded coefficients under 'zeros'.");
                            }
                            return Matrix.of(
                                    size,
                                    count,
                                    (i, j) -> Double.isNaN(each.get(i, j)) ? Double.POSITIVE_INFINITY : each.get(i, j));
                        }))
                        .orElseGet(() -> minnesota(sample, count)));
        try {
            zeros.stream()
                    .flatMapToInt(set -> Arrays.stream(set.cells(sample, lags, lags)))
                    .forEach(cell -> variances[cell / count][cell % count] = 0);
        } catch (InputException refusal) {
            throw refusal.under("zeros");
        }
        return variances;
    }

    private Matrix minnesota(Sample sample, int count) {
        double[] own = scales(sample);
        int size = own.length;
        int terms = sample.terms().size();
        Matrix ofTerms = Matrix.of(size, terms, (i, j) -> constantVariance * own[i] / Scales.ofTerm(sample, j));
        Cube ofLags = Cube.of(
                size,
                (count - terms) / size,
                size,
                (i, before, variable) -> lambda
                        * lambda
                        / Math.pow(before + 1, decay)
                        * (variable == i ? 1 : crossVariable * crossVariable * own[i] / own[variable]));
        return Stacks.beside(ofTerms, ofLags.unfolded());
    }
}
