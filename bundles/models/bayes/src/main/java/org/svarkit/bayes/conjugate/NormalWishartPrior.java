package org.svarkit.bayes.conjugate;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.bayes.CovariancePrior;
import org.svarkit.bayes.DirectDraws;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.OwnLags;
import org.svarkit.numerics.sampling.Scales;

/** The natural conjugate prior, with its moments stated outright. */
@Component(service = Prior.class, property = Method.NAME + "=normal-wishart")
public final class NormalWishartPrior implements Prior<NormalWishartPrior.Options> {
    public record Options(
            @Option(
                    value =
                            "V, where the coefficients have covariance V ⊗ Σ: a number η for ηI, or a matrix over the terms and then the lags.",
                    min = 1e-200)
            Either<Double, Matrix> variance,

            @Option(value = "The prior mean of each variable's own first lag.", byDefault = "1", onlyWith = "!means")
            Either<Double, List<Double>> ownLagMean,

            @Option("All prior means, [equation, regressor], in place of own_lag_mean.")
            Optional<Matrix> means,

            @Option(value = "", inline = true) CovariancePrior covariance) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The conjugate normal-inverse-Wishart prior with any mean, variance, scale and degrees of freedom.",
                "Kilian and Lütkepohl (2017), equations 5.2.13 to 5.2.18",
                "{\"method\": \"normal-wishart\", \"variance\": 0.1, \"own_lag_mean\": 0}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        NormalWishart whole = prior(sample, lags, options, context);
        BlockWishart prior = new BlockWishart(whole, sample, 1);
        BlockWishart posterior = new BlockWishart(whole.updated(sample, lags), sample, 1);
        LinearModel model = posterior.model();
        return model.withDetails(
                        model.details().with("log_marginal_likelihood", posterior.logMarginalLikelihood(prior)))
                .with(
                        Posterior.class,
                        new DirectDraws(random -> posterior.draw(random), Optional.of(random -> prior.draw(random))));
    }

    @Override
    public Optional<Conjugate> conjugate(Sample sample, int lags, Options options, RunContext context) {
        return Optional.of(prior(sample, lags, options, context).asPrior());
    }

    private static NormalWishart prior(Sample sample, int lags, Options options, RunContext context) {
        int size = sample.variables().size();
        int count = Coefficients.count(sample, lags);
        Matrix means = OwnLags.coefficients(options.means(), options.ownLagMean(), sample, lags, context);
        Matrix root = options.variance()
                .map(variance -> Algebra.scaled(1 / Math.sqrt(variance), Matrix.identity(count)), variance -> {
                    Matrices.requireCovariance("variance", variance, count);
                    return Cholesky.ofResiduals(variance).whiten(Matrix.identity(count));
                });
        Matrix scale = options.covariance()
                .scale(size, () -> Scales.variances(sample, 1, sample.dates().size()));
        Matrix rows = Stacks.above(
                Stacks.beside(root, Algebra.times(root, means.transpose())),
                Stacks.beside(
                        Matrix.zeros(size, count),
                        Cholesky.ofResiduals(scale).lower().transpose()));
        return NormalWishart.of(new Conjugate(rows, options.covariance().degrees(size)), size);
    }
}
