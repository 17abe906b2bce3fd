package org.svarkit.timevarying.tvp;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.volatility.VolatilityPrior;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Regressors;
import org.svarkit.numerics.sampling.Pilot;
import org.svarkit.numerics.simulation.LocalShocks;

/** Primiceri's VAR, in which coefficients, contemporaneous coefficients and volatilities follow random walks. */
@Component(
        service = NonlinearEstimator.class,
        property = {Method.NAME + "=tvp-var", Method.FORMER_PROVIDER + "=org.svarkit.drift", Method.NEEDS + "=recursive"
        })
public final class TvpVar implements NonlinearEstimator<TvpVar.Options> {
    public enum Block {
        COEFFICIENTS,
        LINKS,
        VOLATILITIES
    }

    public enum Algorithm {
        DEL_NEGRO_PRIMICERI,
        PRIMICERI
    }

    public record Options(
            @Option(value = "", inline = true) Regressors regressors,

            @Option(value = "The number of lags.", min = 1, max = 100)
            int lags,

            @Option(
                    value =
                            "The first observations, on which least squares sets the prior. The model is fitted to the rest.",
                    byDefault = "40",
                    min = 1)
            int training,

            @Option(
                    value =
                            "What drifts: the coefficients, the contemporaneous coefficients ('links'), the volatilities.",
                    byDefault = "[\"coefficients\", \"links\", \"volatilities\"]")
            List<Block> varying,

            @Option(
                    value = "The prior size of a step in the coefficients, in standard errors of the training sample.",
                    byDefault = "0.01",
                    min = 1e-5,
                    max = 10)
            double coefficientDrift,

            @Option(
                    value =
                            "The degrees of freedom of that prior. Default: the training observations, or the number of coefficients plus 1 if that is more.",
                    min = 1)
            Optional<Double> coefficientWeight,

            @Option(
                    value = "The prior size of a step in the contemporaneous coefficients, likewise.",
                    byDefault = "0.1",
                    min = 1e-5,
                    max = 10)
            double linkDrift,

            @Option(
                    value =
                            "The prior variance of the first date's lag and contemporaneous coefficients, over that of the training sample.",
                    byDefault = "4",
                    min = 1e-12,
                    max = 1e6)
            double initialVariance,

            @Option(value = "", inline = true) VolatilityPrior volatility,

            @Option(
                    value =
                            "The order of the Gibbs steps. That of primiceri (2005) is wrong, and serves only to retrace published results.",
                    byDefault = "del-negro-primiceri")
            Algorithm algorithm,

            @Option(value = LocalShocks.OPTION, byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification,

            @Option(
                    value =
                            "Under signs, the dates or spans whose restrictions weigh on the parameters of all results. Without them, the responses at a date are weighed by that date's restrictions alone. Many dates leave few effective draws.",
                    byDefault = "[]")
            List<Either<String, Integer>> reweightAt,

            @Option(value = "", inline = true) Pilot pilot) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR with drifting coefficients and stochastic volatility, by Gibbs sampling. The posterior depends on the order of the variables.",
                "Kilian and Lütkepohl (2017), section 18.5; Primiceri (2005); Del Negro and Primiceri (2015)",
                "{\"method\": \"tvp-var\", \"variables\": [\"inflation\", \"unemployment\", \"rate\"], \"lags\": 2}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample all = options.regressors().design().sample(data, options.lags());
        int needed = Coefficients.count(all, options.lags()) + all.variables().size() + 1;
        if (options.training() < needed || options.training() > all.fittedRows() - 2) {
            throw new InputException(
                    "training",
                    "the prior needs at least " + needed + " observations, and must leave two of the "
                            + all.fittedRows() + " in the sample. Change it, or use fewer lags or variables.");
        }
        return Optional.of(new Sample(
                all.variables(), all.dates(), all.values(), all.initialRows() + options.training(), all.terms()));
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        if (options.algorithm() == Algorithm.PRIMICERI) {
            context.warn(
                    "wrong-gibbs-order",
                    "Primiceri's original order of steps does not draw from the posterior. Remove the option 'algorithm' for valid results.");
        }
        TvpLayout layout = TvpLayout.of(sample, options, context);
        return new TvpChain(layout, options)
                .estimate(LocalShocks.of(options.identification(), sample, context), context);
    }
}
