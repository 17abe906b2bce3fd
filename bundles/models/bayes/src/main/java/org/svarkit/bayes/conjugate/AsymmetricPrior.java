package org.svarkit.bayes.conjugate;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.bayes.DirectDraws;
import org.svarkit.numerics.sampling.Mode;

/** Chan's (2022) conjugate prior on the recursive form, whose equations are independent and may shrink other variables' lags more. */
@Component(service = Prior.class, property = Method.NAME + "=asymmetric-conjugate")
public final class AsymmetricPrior implements Prior<AsymmetricPrior.Options> {
    private static final double LEAST_TIGHTNESS = 1e-4;
    private static final double MOST_TIGHTNESS = 10;

    public enum Form {
        REDUCED,
        RECURSIVE
    }

    public record Options(
            @Option(
                    value =
                            "The prior standard deviation of an own first lag, √κ₁. Default: by the marginal likelihood.",
                    min = 1e-12,
                    max = 1e12)
            Optional<Double> own,

            @Option(
                    value = "That of another variable's, √κ₂, in units of the two scales. Default: likewise.",
                    min = 1e-12,
                    max = 1e12)
            Optional<Double> cross,

            @Option(
                    value = "The prior mean of each variable's own first lag: 1 for levels, 0 for growth rates.",
                    byDefault = "1")
            Either<Double, List<Double>> ownLagMean,

            @Option(
                    value = "The residual variance of each variable. Default: that of an AR(4) with a constant.",
                    min = 1e-200)
            Optional<List<Double>> scales,

            @Option(
                    value = "The prior variance of the terms' coefficients, over the residual variance.",
                    byDefault = "1e7",
                    min = 1e-20,
                    max = 1e30)
            double constantVariance,

            @Option(
                    value =
                            "Whose coefficients these beliefs are about: those of the reduced form, or of the recursive equations.",
                    byDefault = "reduced")
            Form form) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A conjugate prior with one tightness for own lags and one for the others. Draws are independent and the marginal likelihood is exact, so it suits large VARs. It depends on the order of the variables.",
                "Chan (2022)",
                "{\"method\": \"asymmetric-conjugate\", \"own_lag_mean\": 0}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        RecursiveEquations equations = new RecursiveEquations(sample, lags, options, context);
        List<Optional<Double>> given = List.of(options.own(), options.cross());
        Function<double[], double[]> tightness = point -> IntStream.range(0, 2)
                .mapToDouble(k -> given.get(k)
                        .orElseGet(() -> LEAST_TIGHTNESS
                                * Math.pow(MOST_TIGHTNESS / LEAST_TIGHTNESS, 1 / (1 + Math.exp(-point[k])))))
                .toArray();
        double[] start = {0.6, 0.1};
        double[] best = tightness.apply(
                given.stream().allMatch(Optional::isPresent)
                        ? start
                        : Mode.find(
                                point -> equations.logMarginalLikelihood(tightness.apply(point))
                                        / sample.variables().size(),
                                start));
        List<RecursiveEquations.Equation> posterior = equations.posterior(best);
        return equations
                .model(posterior, Optional.empty())
                .with(
                        Posterior.class,
                        new DirectDraws(random -> equations.model(posterior, Optional.of(random)), Optional.empty()))
                .withDetails(Findings.EMPTY
                        .with(
                                "log_marginal_likelihood",
                                posterior.stream()
                                        .mapToDouble(RecursiveEquations.Equation::logMarginalLikelihood)
                                        .sum())
                        .with("own", best[0])
                        .with("cross", best[1]));
    }
}
