package org.svarkit.bayes.structural;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Timeline;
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
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Regressors;
import org.svarkit.numerics.sampling.Pilot;
import org.svarkit.numerics.sampling.Priors;

/** A Bayesian proxy SVAR: instruments m_t = c + Γe_t + N(0, Ω) measure as many shocks, and inform the VAR's parameters too. */
@Component(service = Estimator.class, property = Method.NAME + "=proxy-bvar")
public final class ProxyVar implements Estimator<ProxyVar.Options> {
    public record Options(
            @Option(value = "", inline = true) Regressors regressors,

            @Option(value = "The number of lags.", min = 1, max = 1000)
            int lags,

            @Option(
                    value =
                            "One instrument for each shock, which raises it. Each may be missing at some dates, and measures only its own shock and the earlier ones, unless restrictions in model-shocks tell the shocks apart.",
                    refers = Option.Refers.SERIES)
            List<String> instruments,

            @Option("The names of the shocks. Default: those of the instruments.")
            Optional<List<String>> shocks,

            @Option(value = "A conjugate prior.", byDefault = "{\"method\": \"minnesota\"}")
            Configured<Prior<?>> prior,

            @Option(
                    value = "The prior standard deviation of an instrument's loadings, over that of its noise.",
                    byDefault = "1",
                    min = 1e-9,
                    max = 1e6)
            double loadingSd,

            @Option(
                    value =
                            "Fixes the noise at this share of each instrument's standard deviation; 0.5 is the prior of high relevance. Default: it is estimated.",
                    min = 1e-3,
                    max = 1)
            Optional<Double> noise,

            @Option(
                    value =
                            "The least share of the instruments' variance, in any combination, that the shocks must explain.",
                    byDefault = "0",
                    min = 0,
                    max = 0.99)
            double leastRelevance,

            @Option(
                    value =
                            "The standard deviation of each instrument, which scales its prior. Default: that of the data.",
                    min = 1e-100)
            Optional<List<Double>> instrumentScales,

            @Option(value = "", inline = true) Pilot pilot) {
        public Options {
            Names.requireDistinct("instruments", instruments);
            shocks.ifPresent(names -> Names.requireDistinct("shocks", names));
            if (instruments.isEmpty()
                    || instruments.size() > regressors.variables().size()) {
                throw new InputException("instruments", "name at least one, and no more than there are variables.");
            }
            if (instruments.stream().anyMatch(regressors.variables()::contains)) {
                throw new InputException(
                        "instruments",
                        "an instrument must stand outside the model. For one of its variables, order it first under 'recursive'.");
            }
            if (shocks.filter(names -> names.size() != instruments.size()).isPresent()) {
                throw new InputException("shocks", "give one name for each instrument.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A Bayesian VAR estimated jointly with instruments for its shocks, with a prior on their relevance. Take the shocks with the identification model-shocks.",
                "Caldara and Herbst (2019); Arias, Rubio-Ramírez and Waggoner (2021)",
                "{\"method\": \"proxy-bvar\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 4, \"instruments\": [\"surprises\"], \"shocks\": [\"rate\"]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.regressors().design().sample(data, options.lags()));
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        Dependence.checkSeries(sample, context);
        Timeline dates = sample.fittedDates();
        Matrix instruments = Matrix.of(
                dates.size(),
                options.instruments().size(),
                (t, j) -> data.get(options.instruments().get(j)).at(dates.get(t)));
        ProxyChain chain = new ProxyChain(
                sample,
                instruments,
                Priors.conjugate(options.prior(), sample, options.lags(), context)
                        .updated(sample, options.lags()),
                options);
        return chain.model(options.pilot().means(chain, context))
                .with(Posterior.class, new ChainDraws(chain, (state, random) -> chain.model(state)))
                .withDetails(Findings.EMPTY.with("estimate", "the means of a short chain"));
    }
}
