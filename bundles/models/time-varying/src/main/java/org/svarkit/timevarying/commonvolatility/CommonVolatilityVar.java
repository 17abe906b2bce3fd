package org.svarkit.timevarying.commonvolatility;

import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Regressors;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Pilot;
import org.svarkit.numerics.sampling.Priors;

/** u_t ~ N(0, λ_t·exp(h_t)·Σ), with h a stationary AR(1) of mean 0. Given h and λ the prior stays conjugate, so the VAR can be large. */
@Component(service = Estimator.class, property = Method.NAME + "=common-volatility-bvar")
public final class CommonVolatilityVar implements Estimator<CommonVolatilityVar.Options> {
    public record Options(
            @Option(value = "", inline = true) Regressors regressors,

            @Option(value = "The number of lags.", min = 1, max = 1000)
            int lags,

            @Option(value = "A conjugate prior.", byDefault = "{\"method\": \"minnesota\"}")
            Configured<Prior<?>> prior,

            @Option(value = "Whether the errors have Student's fat tails too.", byDefault = "false")
            boolean student,

            @Option(
                    value = "The prior size of a step in the log standard deviation.",
                    byDefault = "0.1",
                    min = 1e-8,
                    max = 10)
            double volatilityDrift,

            @Option(value = "The degrees of freedom of that prior.", byDefault = "10", min = 1, max = 1e9)
            double volatilityWeight,

            @Option(
                    value = "The prior mean of the volatility's persistence, which has the standard deviation 0.2.",
                    byDefault = "0.9",
                    min = -1,
                    max = 1)
            double persistence,

            @Option(value = "", inline = true) Pilot pilot) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A Bayesian VAR whose errors share one stochastic volatility, and may have fat tails. It can have a hundred variables. The covariance is that of normal times.",
                "Carriero, Clark and Marcellino (2016); Chan (2020)",
                "{\"method\": \"common-volatility-bvar\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 4, \"student\": true}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.regressors().design().sample(data, options.lags()));
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        Dependence.checkSeries(sample, context);
        NormalWishart prior = Priors.conjugate(options.prior(), sample, options.lags(), context);
        if (!prior.isProper()) {
            throw new InputException(
                    "prior",
                    "only a proper prior tells Σ from the level of the volatility. Use minnesota or normal-wishart.");
        }
        CommonVolatilityChain chain = new CommonVolatilityChain(sample, prior, options);
        return chain.estimate(options.pilot().means(chain, context))
                .with(Posterior.class, chain)
                .withDetails(Findings.EMPTY.with("estimate", "given the mean volatility of a short chain"));
    }
}
