package org.svarkit.var;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.regression.TermOptions;

/** A VAR whose coefficients are stated, not estimated. Its residuals follow from the data. */
@Component(service = Estimator.class, property = Method.NAME + "=given-var")
public final class GivenVar implements Estimator<GivenVar.Options> {

    public record Options(
            @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option("One matrix [equation, variable] for each lag.")
            List<Matrix> lagCoefficients,

            @Option(
                    "[equation, term]: constant, trend, seasons, then each exogenous series and its lags. Default: zeros.")
            Optional<Matrix> otherCoefficients,

            @Option("The residual covariance. Default: the mean product of the residuals.")
            Optional<Matrix> covariance,

            @Option(value = "", inline = true) TermOptions terms) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A vector autoregression with given coefficients, such as published ones.",
                "Kilian and Lütkepohl (2017), section 2.2",
                "{\"method\": \"given-var\", \"variables\": [\"growth\", \"rate\"], \"lag_coefficients\": [[[0.3, -0.1], [0.1, 0.9]]], \"other_coefficients\": [[2.5], [0.2]]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(checkedSample(data, options));
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = checkedSample(data, options);
        int size = sample.variables().size();
        List<Matrix> lags = options.lagCoefficients();
        Matrix slopes = Cube.of(
                        size, lags.size(), size, (i, lag, j) -> lags.get(lag).get(i, j))
                .unfolded();
        Matrix other = options.otherCoefficients()
                .orElse(Matrix.zeros(size, sample.terms().size()));
        Function<Matrix, LinearModel> withCovariance = covariance ->
                new LinearModel(sample, slopes, other, new LinearModel.Covariance(covariance, sample.fittedRows(), 0));
        return withCovariance.apply(options.covariance().orElseGet(() -> {
            Matrix residuals = withCovariance.apply(Matrix.identity(size)).rawResiduals();
            return Algebra.scaled(1.0 / sample.fittedRows(), Algebra.crossProduct(residuals, residuals));
        }));
    }

    private static Sample checkedSample(Dataset data, Options options) {
        Sample sample = options.terms()
                .design(options.variables())
                .sample(data, options.lagCoefficients().size());
        int size = sample.variables().size();
        options.lagCoefficients().forEach(lag -> Matrices.requireFilled("lag_coefficients", lag, size, size));
        options.otherCoefficients()
                .ifPresent(other -> Matrices.requireFilled(
                        "other_coefficients", other, size, sample.terms().size()));
        options.covariance().ifPresent(covariance -> {
            Matrices.requireFilled("covariance", covariance, size, size);
            if (!covariance.equals(covariance.transpose())
                    || Cholesky.of(covariance).isEmpty()) {
                throw new InputException(
                        "covariance", "it must be symmetric and positive definite. Check its entries.");
            }
        });
        return sample;
    }
}
