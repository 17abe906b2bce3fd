package org.svarkit.var;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Reweighting;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.TermOptions;
import org.svarkit.numerics.uncertainty.Reweightings;
import org.svarkit.numerics.uncertainty.SlopeBias;

/** The unrestricted VAR by least squares (Kilian and Lütkepohl 2017, section 2.3.1). */
@Component(
        service = Estimator.class,
        property = {Method.NAME + "=var", Method.COMMON + "=true"})
public final class VarEstimator implements Estimator<VarEstimator.Options> {
    /** With fewer residual degrees of freedom than this, variances are little more than guesses. */
    private static final int FEW_DEGREES_OF_FREEDOM = 10;

    public record Options(
            @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The number of lags, or a criterion that chooses it.", min = 0, max = 1000)
            Either<Integer, LagSearch> lags,

            @Option(value = "", inline = true) TermOptions terms,

            @Option(
                    value = "What the residuals' cross product is divided by to give the covariance.",
                    byDefault = "degrees-of-freedom")
            Divisor divisor,

            @Option(
                    value =
                            "More lags, which are estimated but not tested or used in responses. One keeps tests valid under a unit root.",
                    byDefault = "0",
                    min = 0,
                    max = 100)
            int extraLags,

            @Option("Corrects the slopes for their small-sample bias; {} takes Pope's formula.")
            Optional<BiasCorrection> biasCorrection,

            @Option(
                    value =
                            "Dates, or spans [first, last], to leave out of the likelihood. Their values still serve as lags.",
                    byDefault = "[]")
            List<Either<Period, List<Period>>> exclude) {

        public Options {
            if (lags.second().flatMap(LagSearch::inDraws).orElse(false)
                    && (extraLags > 0 || biasCorrection.isPresent())) {
                throw new InputException(
                        "lags.in_draws",
                        "extra lags and a bias correction belong to one order. Drop them, or keep the order fixed in draws.");
            }
        }

        Sample sample(Dataset data, int order) {
            return ExcludedDates.from(
                    terms.design(variables).regressionSample(data, order), data.dates(), order, exclude);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A vector autoregression, estimated by least squares.",
                "Kilian and Lütkepohl (2017), sections 2.3.1, 2.3.3, 2.3.5 and 2.6",
                "{\"method\": \"var\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": {\"criterion\": \"aic\", \"max\": 8}}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.sample(
                data, options.lags().map(fixed -> fixed + options.extraLags(), LagSearch::max)));
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        LagSearch.Choice choice = options.lags().map(fixed -> new LagSearch.Choice(fixed, Findings.EMPTY), search -> {
            LagRegression longest = regress(data, options, search.max(), context);
            return search.choose(longest, longest.sample().excluded(), context);
        });
        Optional<LagSearch> inDraws =
                options.lags().second().filter(search -> search.inDraws().orElse(false));
        LagRegression regression = inDraws.map(
                        search -> LagRegression.of(options.sample(data, search.max()), choice.lags()))
                .orElseGet(() -> regress(data, options, choice.lags() + options.extraLags(), context));
        int degreesOfFreedom = regression.sample().fittedRows() - regression.count();
        if (degreesOfFreedom < FEW_DEGREES_OF_FREEDOM) {
            context.warn(
                    "few-observations",
                    "Each equation has "
                            + (regression.count() - regression.sample().excluded()) + " coefficients for "
                            + regression.sample().includedObservations()
                            + " observations, so the estimates are very imprecise. Consider fewer lags or variables.");
        }
        LinearModel model = new VarRefit(regression.lags(), options.divisor()).model(regression);
        CoefficientCovariance covariance = new KroneckerCovariance(regression.fit(), model.covariance());
        model = model.with(CoefficientCovariance.class, covariance)
                .withDetails(Coefficients.standardErrors(model, covariance).withAll(choice.findings()));
        if (inDraws.isPresent()) {
            model = model.with(Refit.class, new SearchingRefit(inDraws.get(), options.divisor()));
        }
        if (options.biasCorrection().isPresent()) {
            model = corrected(model, options.biasCorrection().get(), context);
        }
        if (options.extraLags() > 0) {
            model = AdjustedRefit.apply(
                    model, fitted -> fitted.with(ExtraLags.class, new ExtraLags(options.extraLags())));
        }
        int excluded = model.sample().excluded();
        if (excluded == 0) {
            context.ignores("exclude", "none of its dates is among those that the model fits");
            return model;
        }
        int used = model.sample().fittedRows() - excluded;
        return model.withDetails(model.details().with("observations", used).with("excluded_dates", excluded));
    }

    private static LinearModel corrected(LinearModel model, BiasCorrection correction, RunContext context) {
        Function<LinearModel, Matrix> bias = correction.bias(model, context);
        double share = SlopeBias.remove(model, bias.apply(model)).share();
        if (share < 1) {
            context.warn(
                    "bias-not-removed",
                    share == 0
                            ? "The slopes are not corrected for bias, since the model is not stable or would not stay so. Model changes, or drop 'bias_correction'."
                            : "Only " + Math.round(100 * share)
                                    + "% of the bias is removed, since more would make the model explosive. Read long horizons with care, or model changes.");
        }
        return AdjustedRefit.apply(
                model.deriving(Reweighting.class, Reweightings::efficient)
                        .withDetails(model.details().with("bias_share_removed", share)),
                fitted -> SlopeBias.remove(fitted, bias.apply(fitted)).model());
    }

    private static LagRegression regress(Dataset data, Options options, int lags, RunContext context) {
        LagRegression regression = LagRegression.of(options.sample(data, lags), lags);
        Dependence.check(regression, context);
        return regression;
    }
}
