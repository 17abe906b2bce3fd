package org.svarkit.bayes.normal;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.bayes.CovariancePrior;
import org.svarkit.numerics.sampling.NormalOptions;

/** A normal prior on the coefficients, and apart from it an inverse Wishart prior on Σ. */
@Component(service = Prior.class, property = Method.NAME + "=independent")
public final class IndependentPrior implements Prior<IndependentPrior.Options> {
    public record Options(
            @Option(value = "", inline = true) NormalOptions coefficients,

            @Option(value = "Further beliefs about linear functions of the coefficients.", byDefault = "[]")
            List<Belief> beliefs,

            @Option(value = "", inline = true) CovariancePrior covariance) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The independent normal-inverse-Wishart prior, by Gibbs sampling. Each equation may have its own variances and regressors.",
                "Kilian and Lütkepohl (2017), equations 5.2.19 to 5.2.25",
                "{\"method\": \"independent\", \"lambda\": 0.2, \"cross_variable\": 0.5}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        NormalCoefficients prior =
                NormalCoefficients.of(options.coefficients(), options.beliefs(), 1, sample, lags, context);
        return new IndependentChain(sample, lags, new Plain(prior), options.coefficients(), options.covariance())
                .estimate();
    }

    private record Plain(NormalCoefficients normal) implements IndependentChain.Step {
        @Override
        public List<String> extras() {
            return List.of();
        }

        @Override
        public void settle(double[][] coefficients, double[] extras, SufficientStatistics data, Matrix precision) {
            normal.update(coefficients, data, precision, () -> 0);
        }

        @Override
        public void draw(
                double[][] coefficients,
                double[] extras,
                SufficientStatistics data,
                Matrix precision,
                RandomGenerator random) {
            normal.update(coefficients, data, precision, random::nextGaussian);
        }

        @Override
        public Optional<Function<RandomGenerator, double[][]>> prior() {
            return normal.prior();
        }
    }
}
