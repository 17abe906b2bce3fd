package org.svarkit.bayes.normal;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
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
import org.svarkit.bayes.DirectDraws;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.NormalOptions;
import org.svarkit.numerics.sampling.Summaries;

/** A normal prior with Σ taken as known, so that the posterior is normal too. */
@Component(service = Prior.class, property = Method.NAME + "=litterman")
public final class LittermanPrior implements Prior<LittermanPrior.Options> {
    public enum Known {
        LEAST_SQUARES,
        DIAGONAL
    }

    public record Options(
            @Option(value = "", inline = true) NormalOptions coefficients,

            @Option(value = "Further beliefs about linear functions of the coefficients.", byDefault = "[]")
            List<Belief> beliefs,

            @Option(
                    value =
                            "Σ: its least-squares estimate; diagonal, with the scales, so that each equation stands alone; or a matrix.",
                    byDefault = "least-squares")
            Either<Known, Matrix> covariance) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The original Minnesota prior, tighter on other variables' lags, or any normal prior. Σ is fixed, so it adds nothing to the bands.",
                "Kilian and Lütkepohl (2017), sections 5.2.2 and 5.2.3",
                "{\"method\": \"litterman\", \"lambda\": 0.2, \"cross_variable\": 0.5}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        NormalCoefficients prior =
                NormalCoefficients.of(options.coefficients(), options.beliefs(), 1, sample, lags, context);
        SufficientStatistics data = SufficientStatistics.of(sample, lags);
        int size = data.size();
        int count = data.regressors();
        Matrix covariance = covariance(sample, lags, options);
        Matrix precision = Cholesky.ofResiduals(covariance).inverse();
        int step = options.covariance().first().equals(Optional.of(Known.DIAGONAL))
                        && options.beliefs().isEmpty()
                ? 1
                : size;
        List<NormalCoefficients.Block> blocks = IntStream.iterate(0, from -> from < size, from -> from + step)
                .mapToObj(from -> prior.block(from, from + step, new double[size][count], data, precision))
                .toList();
        LinearModel.Covariance known = new LinearModel.Covariance(covariance, sample.fittedRows(), count);
        Function<DoubleSupplier, LinearModel> model = noise -> {
            double[][] coefficients = new double[size][count];
            blocks.forEach(block -> block.fill(coefficients, noise));
            return Coefficients.model(sample, coefficients, known);
        };
        double[][] deviations = new double[size][count];
        for (NormalCoefficients.Block block : blocks) {
            double[] variances = Dense.inverseDiagonal(block.factor(), block.cells().length);
            for (int r = 0; r < variances.length; r++) {
                deviations[block.cells()[r] / count][block.cells()[r] % count] = Math.sqrt(variances[r]);
            }
        }
        return model.apply(() -> 0)
                .withDetails(Summaries.deviations(sample, Matrix.ofRows(deviations)))
                .with(
                        Posterior.class,
                        new DirectDraws(
                                random -> model.apply(random::nextGaussian),
                                prior.prior()
                                        .map(draws ->
                                                random -> Coefficients.model(sample, draws.apply(random), known))));
    }

    private static Matrix covariance(Sample sample, int lags, Options options) {
        int size = sample.variables().size();
        return options.covariance()
                .map(
                        known -> {
                            if (known == Known.DIAGONAL) {
                                double[] scales = options.coefficients().scales(sample);
                                return Matrix.of(size, size, (i, j) -> i == j ? scales[i] : 0);
                            }
                            int degrees = sample.fittedRows() - Coefficients.count(sample, lags);
                            if (degrees < size) {
                                throw new InputException(
                                        "covariance",
                                        "there are too few observations for least squares. Use diagonal, or the prior independent.");
                            }
                            return LagRegression.of(sample, lags).model(degrees).covariance();
                        },
                        given -> {
                            Matrices.requireCovariance("covariance", given, size);
                            return given;
                        });
    }
}
