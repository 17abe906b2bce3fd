package org.svarkit.bayes.normal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.bayes.CovariancePrior;
import org.svarkit.common.chains.Horseshoe;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.sampling.NormalOptions;

/** A normal prior on the coefficients, and apart from it an inverse Wishart prior on Σ. */
@Component(service = Prior.class, property = Method.NAME + "=independent")
public final class IndependentPrior implements Prior<IndependentPrior.Options> {
    public record Options(
            @Option(value = "", inline = true) NormalOptions coefficients,

            @Option(value = "Further beliefs about linear functions of the coefficients.", byDefault = "[]")
            List<Belief> beliefs,

            @Option(value = "", inline = true) CovariancePrior covariance,

            @Option(value = Horseshoe.HELP, byDefault = "false")
            boolean horseshoe,

            @Option(
                    value = "The sweeps over which the point estimate averages the horseshoe's scales.",
                    byDefault = "200",
                    min = 1,
                    max = 10_000_000,
                    onlyWith = "horseshoe")
            int pilotSweeps) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The independent normal-inverse-Wishart prior, by Gibbs sampling. Each equation may have its own variances and regressors.",
                "Kilian and Lütkepohl (2017), equations 5.2.19 to 5.2.25; Makalic and Schmidt (2016)",
                "{\"method\": \"independent\", \"lambda\": 0.2, \"cross_variable\": 0.5}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        if (options.horseshoe() && !options.beliefs().isEmpty()) {
            throw new InputException(
                    "beliefs", "the horseshoe's scales would then also have to allow for these. Drop one of the two.");
        }
        NormalCoefficients prior =
                NormalCoefficients.of(options.coefficients(), options.beliefs(), 1, sample, lags, context);
        IndependentChain.Step step = options.horseshoe()
                ? new Adaptive(
                        prior,
                        new Horseshoe(options.coefficients(), sample, lags, prior.means(), prior.variances(), context),
                        options.pilotSweeps())
                : new Plain(prior);
        return new IndependentChain(sample, lags, step, options.coefficients(), options.covariance()).estimate();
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

    /** The extras are the horseshoe's scales. Their mode is at zero, so the point estimate averages over them. */
    private record Adaptive(NormalCoefficients normal, Horseshoe horseshoe, int sweeps)
            implements IndependentChain.Step {

        @Override
        public List<String> extras() {
            return horseshoe.names();
        }

        @Override
        public void settle(double[][] coefficients, double[] extras, SufficientStatistics data, Matrix precision) {
            RandomGenerator random = new SplittableRandom(0);
            double[][] drawn = new double[coefficients.length][data.regressors()];
            Arrays.fill(extras, 0);
            Arrays.stream(coefficients).forEach(row -> Arrays.fill(row, 0));
            for (int sweep = -sweeps / 4; sweep < sweeps; sweep++) {
                draw(drawn, extras, data, precision, random);
                for (int i = 0; i < drawn.length && sweep >= 0; i++) {
                    Dense.add(coefficients[i], 1.0 / sweeps, drawn[i], 0, drawn[i].length);
                }
            }
        }

        @Override
        public int mostRounds() {
            return 2;
        }

        @Override
        public void draw(
                double[][] coefficients,
                double[] extras,
                SufficientStatistics data,
                Matrix precision,
                RandomGenerator random) {
            new NormalCoefficients(normal.means(), horseshoe.variances(extras, 0), List.of())
                    .update(coefficients, data, precision, random::nextGaussian);
            horseshoe.draw((i, j) -> coefficients[i][j], extras, 0, random);
        }

        @Override
        public int usualThinning() {
            return 5;
        }

        @Override
        public Findings summary(List<double[]> extras, List<Double> levels) {
            return horseshoe.summary(extras, 0, levels);
        }
    }
}
