package org.svarkit.regimes.bayesian;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.common.chains.PosteriorEstimate;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Regressors;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Pilot;
import org.svarkit.numerics.sampling.Priors;
import org.svarkit.numerics.simulation.LocalShocks;

/** A Markov-switching VAR with the same prior in each regime. */
@Component(
        service = NonlinearEstimator.class,
        property = {
            Method.NAME + "=markov-switching-bvar",
            Method.FORMER_PROVIDER + "=org.svarkit.drift",
            Method.NEEDS + "=minnesota recursive"
        })
public final class SwitchingBayesianVar implements NonlinearEstimator<SwitchingBayesianVar.Options> {
    /** What may switch. */
    public enum Part {
        /** The coefficients of all terms. */
        INTERCEPT,
        SLOPES,
        COVARIANCE
    }

    public record Options(
            @Option(value = "", inline = true) Regressors regressors,

            @Option(value = "The number of lags.", min = 0, max = 100)
            int lags,

            @Option(value = "The number of regimes.", byDefault = "2", min = 2, max = 10)
            int regimes,

            @Option(
                    value =
                            "What differs between the regimes. Unless everything does, the prior's coefficients are independent of Σ, with the variances that they have at its mean.",
                    byDefault = "[\"intercept\", \"slopes\", \"covariance\"]")
            List<Part> varying,

            @Option(value = "The equations whose coefficients switch. Default: all.", refers = Option.Refers.SERIES)
            Optional<List<String>> equations,

            @Option(
                    value =
                            "The prior mean of the probability that a regime lasts another period. Each other regime has the Dirichlet weight 1.",
                    byDefault = "0.9",
                    min = 0.1,
                    max = 0.9999)
            double persistence,

            @Option(
                    value =
                            "A proper conjugate prior. A very loose one lets a regime that has emptied never fill again.",
                    byDefault = "{\"method\": \"minnesota\", \"constant_variance\": 100}")
            Configured<Prior<?>> prior,

            @Option(
                    value =
                            "Number the regimes of each draw by this variable's fitted value at the regressors' means, lowest first."
                                    + " If its intercept is common, by the sum of its own lags' coefficients. Default: by det Σ, calmest first, or else by the first equation that switches.",
                    refers = Option.Refers.SERIES)
            Optional<String> orderBy,

            @Option(value = LocalShocks.OPTION, byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification,

            @Option(value = "", inline = true) Pilot pilot) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A Markov-switching VAR by Gibbs sampling. All regimes are equally likely at the first date.",
                "Kilian and Lütkepohl (2017), section 18.4.3",
                "{\"method\": \"markov-switching-bvar\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 2, \"regimes\": 2}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.regressors().design().sample(data, options.lags());
        SwitchingParts.of(options, sample);
        return Optional.of(sample);
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        Dependence.checkSeries(sample, context);
        NormalWishart prior = Priors.conjugate(options.prior(), sample, options.lags(), context);
        if (!prior.isProper()) {
            throw new InputException(
                    "prior",
                    "a regime may hold few dates or none, so it needs a proper prior. Use minnesota or normal-wishart.");
        }
        SwitchingChain chain = new SwitchingChain(sample, prior, options);
        double[] means = options.pilot().means(chain, context);
        LocalShocks<?> scheme =
                LocalShocks.of(options.identification(), sample, context).weighing();
        List<StructuralModel> structures = structures(chain, means, (model, regime) -> scheme.estimate(model));
        Posterior posterior = new ChainDraws(
                chain,
                (state, random) -> new SwitchingDraw(
                        chain,
                        state,
                        structures(chain, state, (model, regime) -> scheme.draw(model, structures.get(regime), random)),
                        Optional.empty()));
        return new SwitchingDraw(
                chain,
                means,
                structures,
                Optional.of(new PosteriorEstimate(
                        posterior,
                        Findings.EMPTY
                                .with("lags", options.lags())
                                .with("estimate", "the means of a short chain")
                                .with("assumptions", scheme.assumptions()))));
    }

    /** Regimes that differ only in their intercepts have the same dynamics, and so share one set of shocks. */
    private static List<StructuralModel> structures(
            SwitchingChain chain, double[] state, BiFunction<LinearModel, Integer, StructuralModel> identify) {
        StructuralModel first = identify.apply(chain.regime(state, 0), 0);
        return IntStream.range(0, chain.names().size())
                .mapToObj(regime -> regime == 0
                        ? first
                        : chain.parts().onlyIntercepts()
                                ? new StructuralModel(chain.regime(state, regime), first.shocks(), first.impact())
                                : identify.apply(chain.regime(state, regime), regime))
                .toList();
    }
}
