package org.svarkit.bayes.conjugate;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.bayes.DirectDraws;
import org.svarkit.bayes.ErrorScaling;
import org.svarkit.numerics.sampling.NormalWishart;

/** The conjugate Minnesota prior with dummy observations, whose hyperparameters may be given, optimised or drawn. */
@Component(
        service = Prior.class,
        property = {Method.NAME + "=minnesota", Method.COMMON + "=true"})
public final class MinnesotaPrior implements Prior<MinnesotaPrior.Options> {
    public enum Estimation {
        OPTIMISE,
        HIERARCHICAL
    }

    public record Options(
            @Option(
                    value = "The overall tightness: the prior standard deviation of an own first lag.",
                    byDefault = "0.2",
                    min = 1e-12,
                    max = 1e12,
                    common = true)
            Either<Double, Either<Tuning.Rule, Tuning>> lambda,

            @Option(value = "Prior variances fall with the lag to this power.", byDefault = "2", min = 0, max = 20)
            Either<Double, Either<Tuning.Rule, Tuning>> decay,

            @Option(
                    value = "The prior mean of each variable's own first lag: 1 for levels, 0 for growth rates.",
                    byDefault = "1")
            Either<Double, List<Double>> ownLagMean,

            @Option(
                    value =
                            "The prior mean of each residual variance. Default, and the start of a search: that of an AR(1) with a constant.",
                    min = 1e-200)
            Optional<Either<List<Double>, Estimation>> scales,

            @Option(
                    value = "The prior variance of the terms' coefficients, over the residual variance.",
                    byDefault = "1e7",
                    min = 1e-20,
                    max = 1e30)
            double constantVariance,

            @Option(
                    value =
                            "Pulls each variable's lags towards a sum of 1 in its own equation and 0 in the others; smaller is tighter. Default: not used.",
                    min = 1e-12)
            Optional<Either<Double, Either<Tuning.Rule, Tuning>>> sumOfCoefficients,

            @Option(
                    value =
                            "Pulls towards a model that stays at its initial values, which allows cointegration; smaller is tighter. Default: not used.",
                    min = 1e-12)
            Optional<Either<Double, Either<Tuning.Rule, Tuning>>> singleUnitRoot,

            @Option(
                    value =
                            "The level of each variable in those two priors and in long_run. Default: the mean of the initial values.",
                    onlyWith = "sum_of_coefficients or single_unit_root or long_run")
            Optional<List<Double>> dummyMeans,

            @Option(
                    "Weighs down an episode of huge errors, as in pandemic-var. The covariance is that of normal times.")
            Optional<Pandemic> pandemic,

            @Option("The prior for the long run, which takes the place of sum_of_coefficients.")
            Optional<LongRunPrior> longRun)
            implements ErrorScaling {
        public Options {
            if (longRun.isPresent() && sumOfCoefficients.isPresent()) {
                throw new InputException("long_run", "it takes the place of sum_of_coefficients. Drop one of the two.");
            }
        }

        @Override
        public boolean scalesErrors() {
            return pandemic.isPresent();
        }
    }

    public record Pandemic(
            @Option("The first date with larger errors.") Period from,

            @Option(
                    value = "The factors on the errors at that date and the next two.",
                    byDefault = "hierarchical",
                    min = 1,
                    max = 1e12)
            Either<List<Double>, Estimation> scales,

            @Option(
                    value = "The rate at which the third factor returns to 1.",
                    byDefault = "hierarchical",
                    min = 0,
                    max = 1)
            Either<Double, Estimation> decay) {
        public Pandemic {
            if (scales.first().filter(given -> given.size() != 3).isPresent()) {
                throw new InputException("scales", "give three factors: for the start and for the two dates after it.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The conjugate Minnesota prior: shrinks towards random walks or white noise, and more so at longer lags.",
                "Kilian and Lütkepohl (2017), sections 5.2.3, 5.2.4 and 16.3; Giannone, Lenza and Primiceri (2015, 2019); Lenza and Primiceri (2022)",
                "{\"method\": \"minnesota\", \"lambda\": \"hierarchical\", \"sum_of_coefficients\": 1, \"single_unit_root\": 1}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        Minnesota family = new Minnesota(sample, lags, options, context);
        Hyperparameters chosen = new Hyperparameters(family, options, context);
        double[] values = chosen.values();
        NormalWishart prior = family.prior(values);
        NormalWishart posterior = family.posterior(prior, values);
        double logLikelihood = family.logMarginalLikelihood(prior, posterior, values);
        BlockWishart before = family.inBlocks(prior, values);
        BlockWishart after = family.inBlocks(posterior, values);
        LinearModel model = family.scaled(after.model(), values);
        model = model.withDetails(
                model.details().with("log_marginal_likelihood", logLikelihood).withAll(chosen.findings(logLikelihood)));
        return chosen.drawn().isEmpty()
                ? model.with(
                        Posterior.class,
                        new DirectDraws(
                                random -> family.scaled(after.draw(random), values),
                                Optional.of(random -> family.scaled(before.draw(random), values))))
                : model.with(Posterior.class, new Hierarchy(family, values, chosen.drawn()));
    }

    @Override
    public Optional<Conjugate> conjugate(Sample sample, int lags, Options options, RunContext context) {
        Minnesota family = new Minnesota(sample, lags, options, context);
        Hyperparameters chosen = new Hyperparameters(family, options, context);
        return chosen.drawn().isEmpty() && options.pandemic().isEmpty()
                ? Optional.of(family.prior(chosen.values()).asPrior())
                : Optional.empty();
    }
}
