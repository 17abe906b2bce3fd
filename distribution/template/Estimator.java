package @package@;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;

/** A VAR with a constant, by Gaussian maximum likelihood. Put your estimator into {@link #fit}. */
@Component(service = Estimator.class, property = Method.NAME + "=@method@")
public final class @class@ implements Estimator<@class@.Options> {

    public record Options(
            @Option(value = "The series to model.", refers = Option.Refers.SERIES) List<String> variables,
            @Option(value = "The number of lags.", min = 1, max = 1000) int lags) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR with a constant, by Gaussian maximum likelihood.",
                "Kilian and Lütkepohl (2017), section 2.3",
                "{\"method\": \"@method@\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 2}");
    }

    /** Lets 'svar check' refuse gaps, short samples and wrong names before anything is estimated. */
    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Design design = new Design(options.variables(), List.of(Deterministic.CONSTANT), List.of(), 0);
        return Optional.of(design.regressionSample(data, options.lags()));
    }

    /** With the facet Refit, every bootstrap can estimate the model again. */
    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Refit refit = sample -> fit(sample, options.lags());
        return refit.fit(sample(data, options).orElseThrow()).with(Refit.class, refit);
    }

    private static LinearModel fit(Sample sample, int lags) {
        // The columns are the terms (here the constant), then all variables at lag 1, at lag 2 and so on.
        Matrix regressors = LagRegression.rawRegressors(sample, lags);
        LeastSquares fit = LeastSquares.of(regressors, LagRegression.rawTargets(sample));
        if (!fit.hasFullRank()) {
            throw new NoSolutionException("The regressors are collinear. Drop a variable, or use fewer lags.");
        }
        int dates = sample.fittedRows();
        Matrix covariance = Algebra.scaled(1.0 / dates, fit.residualCrossProduct());
        return LagRegression.model(
                sample, fit.coefficients(), new LinearModel.Covariance(covariance, dates, regressors.columns()));
    }
}
