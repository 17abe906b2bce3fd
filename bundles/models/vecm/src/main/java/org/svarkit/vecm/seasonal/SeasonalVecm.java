package org.svarkit.vecm.seasonal;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.ReducedRank;

/** The seasonally cointegrated VAR for quarterly data (Lee 1992). */
@Component(service = Estimator.class, property = Method.NAME + "=seasonal-vecm")
public final class SeasonalVecm implements Estimator<SeasonalVecm.Options> {

    public record Options(
            @Option(
                    value = "The quarterly series to model, in levels and not seasonally adjusted.",
                    refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The order in levels.", min = 4, max = 1000)
            int lags,

            @Option(
                    value = "The number of relations at the zero, semiannual and annual frequencies.",
                    min = 0,
                    max = 1000)
            List<Integer> ranks,

            @Option(value = "The deterministic terms, as in var; all are unrestricted.", byDefault = "[\"constant\"]")
            List<Deterministic> deterministic,

            @Option(
                    value = "Series that enter every equation but are not modelled.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<String> exogenous) {
        public Options {
            if (ranks.size() != 3 || Collections.max(ranks) > variables.size()) {
                throw new InputException("ranks", "give three ranks, none above the number of variables.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A quarterly VAR with unit roots and cointegration at the zero and seasonal frequencies, by maximum likelihood.",
                "Lee (1992); Johansen and Schaumburg (1999); Kilian and Lütkepohl (2017), section 19.2.2",
                "{\"method\": \"seasonal-vecm\", \"variables\": [\"consumption\", \"income\"], \"lags\": 5, \"ranks\": [1, 0, 1]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = new Design(options.variables(), options.deterministic(), options.exogenous(), 0)
                .regressionSample(data, options.lags());
        SeasonalFit.of(sample, options.lags(), options.ranks());
        return Optional.of(sample);
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        Dependence.check(LagRegression.of(sample, options.lags()), context);
        SeasonalFit fit = SeasonalFit.of(sample, options.lags(), options.ranks());
        ReducedRank regression = fit.form().data(sample);
        Estimates estimates = fit.estimate(regression);
        List<String> variables = sample.variables();
        return fit.model(sample, regression, estimates)
                .withDetails(Findings.of(
                        "pi",
                        LabelledArray.of(
                                        Coefficients.ofLags(variables, estimates.product())
                                                .toArray(),
                                        Axis.range("filter", 1, 4),
                                        new Axis("equation", variables),
                                        new Axis("variable", variables))
                                .shownAs(
                                        Chart.TABLE,
                                        "Error-correction matrices: 1 zero, 2 semiannual, 3 and 4 annual")));
    }
}
