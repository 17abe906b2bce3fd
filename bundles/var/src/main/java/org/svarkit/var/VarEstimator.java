package org.svarkit.var;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;

/** The unrestricted VAR by least squares (Kilian and Lütkepohl 2017, section 2.3.1). */
@Component(service = Estimator.class, property = Method.NAME + "=var")
public final class VarEstimator implements Estimator<VarEstimator.Options> {
    /** With fewer residual degrees of freedom than this, variances are little more than guesses. */
    private static final int FEW_DEGREES_OF_FREEDOM = 10;

    public record Options(
            @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The number of lags, or a criterion that chooses it.", min = 0, max = 1000)
            Either<Integer, LagSearch> lags,

            @Option(
                    value =
                            "The deterministic terms. The trend is 1 at the first date of the sample; seasonal terms are centred.",
                    byDefault = "[\"constant\"]")
            List<Deterministic> deterministic,

            @Option(
                    value = "Series that enter every equation but are not modelled.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<String> exogenous,

            @Option(
                    value = "Lags of the exogenous series, beside their current values.",
                    byDefault = "0",
                    min = 0,
                    max = 1000)
            int exogenousLags,

            @Option(
                    value = "What the residuals' cross product is divided by to give the covariance.",
                    byDefault = "degrees-of-freedom")
            Divisor divisor) {

        Design design() {
            return new Design(variables, deterministic, exogenous, exogenousLags);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A vector autoregression, estimated by least squares.",
                "Kilian and Lütkepohl (2017), sections 2.3.1 and 2.6.3",
                "{\"method\": \"var\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": {\"criterion\": \"aic\", \"max\": 8}}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(
                options.design().regressionSample(data, options.lags().map(fixed -> fixed, LagSearch::max)));
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        LagSearch.Choice choice = options.lags()
                .map(
                        fixed -> new LagSearch.Choice(fixed, Findings.EMPTY),
                        search -> search.choose(regress(data, options, search.max(), context), context));
        LagRegression regression = regress(data, options, choice.lags(), context);
        int degreesOfFreedom = regression.sample().observations() - regression.count();
        if (degreesOfFreedom < FEW_DEGREES_OF_FREEDOM) {
            context.warn(
                    "few-observations",
                    "Each equation has " + regression.count() + " coefficients for "
                            + regression.sample().observations()
                            + " observations, so the estimates are very imprecise. Consider fewer lags or variables.");
        }
        LinearModel model = new VarRefit(choice.lags(), options.divisor()).model(regression);
        CoefficientCovariance covariance = new KroneckerCovariance(regression.fit(), model.covariance());
        return model.with(CoefficientCovariance.class, covariance)
                .withDetails(Coefficients.standardErrors(model, covariance).withAll(choice.findings()));
    }

    private static LagRegression regress(Dataset data, Options options, int lags, RunContext context) {
        LagRegression regression = LagRegression.of(options.design().regressionSample(data, lags), lags);
        Dependence.check(regression, context);
        return regression;
    }
}
