package org.svarkit.bayes.hidden;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.bayes.CovariancePrior;
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.common.chains.PosteriorEstimate;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.common.volatility.RecursiveVolatility;
import org.svarkit.common.volatility.VolatilityPrior;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Regressors;
import org.svarkit.numerics.sampling.NormalOptions;
import org.svarkit.numerics.sampling.Pilot;
import org.svarkit.numerics.simulation.LocalShocks;

/** A VAR in shadow rates s, of which max(s, bound) is observed (Carriero, Clark, Marcellino and Mertens 2025). */
@Component(service = NonlinearEstimator.class, property = Method.NAME + "=shadow-rate-var")
public final class ShadowRateVar implements NonlinearEstimator<ShadowRateVar.Options> {
    public record Volatility(
            @Option(value = RecursiveVolatility.LINK_VARIANCE, byDefault = "10", min = 1e-20, max = 1e12)
            double linkVariance,

            @Option(value = "", inline = true) VolatilityPrior prior) {}

    public record Options(
            @Option(value = "", inline = true) Regressors regressors,

            @Option(value = "The number of lags.", min = 1, max = 1000)
            int lags,

            @Option(value = "The interest rates that have the lower bound.", refers = Option.Refers.SERIES)
            List<String> rates,

            @Option(
                    value = "The bound. At a date with a rate at or below it, the shadow rate is unknown.",
                    byDefault = "0.25")
            double bound,

            @Option(
                    value =
                            "Whether the other variables follow the lags of the observed rates, and not those of the shadow rates.",
                    byDefault = "false")
            boolean block,

            @Option(value = "", inline = true) NormalOptions coefficients,
            @Option(value = "", inline = true) CovariancePrior covariance,

            @Option(
                    "Gives the errors the stochastic volatility of sv-bvar, as the authors do. {} takes the usual settings. Default: a constant covariance.")
            Optional<Volatility> volatility,

            @Option(value = LocalShocks.OPTION, byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification,

            @Option(value = "", inline = true) Pilot pilot) {
        public Options {
            Names.requireDistinct("rates", rates);
            Names.indicesOf("rates", "variable", rates, regressors.variables());
            if (rates.isEmpty()) {
                throw new InputException("rates", "name at least one of the variables.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A Bayesian VAR that respects the lower bound on interest rates. It estimates how far below the bound they would have been; forecasts and responses stop at it.",
                "Carriero, Clark, Marcellino and Mertens (2025)",
                "{\"method\": \"shadow-rate-var\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 2, \"rates\": [\"rate\"], \"own_lag_mean\": [0, 1, 1], \"volatility\": {}}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.regressors().design().sample(data, options.lags()));
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        Dependence.checkSeries(sample, context);
        ShadowChain chain = new ShadowChain(sample, options, context);
        LocalShocks<?> scheme =
                LocalShocks.of(options.identification(), sample, context).weighing();
        double[] means = options.pilot().means(chain, context);
        int last = sample.fittedRows() - 1;
        Regime estimate = Regime.identify(List.of(chain.aboveBound(means, last)), scheme, List.of(), context)
                .get(0);
        Posterior posterior = new ChainDraws(chain, (state, random) -> {
            Regime latest = HiddenModel.drawn(chain.aboveBound(state, last), scheme, estimate, random);
            long key = random.nextLong();
            return new ShadowModel(
                    chain,
                    state,
                    latest,
                    once(date -> HiddenModel.drawn(
                            chain.aboveBound(state, date), scheme, estimate, new SplittableRandom(key + date).split())),
                    Optional.empty());
        });
        return new ShadowModel(
                chain,
                means,
                estimate,
                once(date -> {
                    StructuralModel structure = scheme.estimate(chain.aboveBound(means, date));
                    return new Regime(structure, LocalShocks.fullImpact(structure));
                }),
                Optional.of(new PosteriorEstimate(
                        posterior,
                        estimate.report(scheme)
                                .with(
                                        "assumptions",
                                        scheme.assumptions(
                                                "This concerns the VAR in the shadow rates; the observed ones stop at the bound."))
                                .with("estimate", "the means of a short chain")
                                .with("values_at_bound", chain.hiddenCount()))));
    }

    /** Identifies only the dates that an output asks for, and each once. */
    private static IntFunction<Regime> once(IntFunction<Regime> identify) {
        Map<Integer, Regime> known = new ConcurrentHashMap<>();
        return date -> known.computeIfAbsent(date, identify::apply);
    }
}
