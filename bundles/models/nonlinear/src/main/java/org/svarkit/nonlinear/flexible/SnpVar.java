package org.svarkit.nonlinear.flexible;

import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.common.nonlinear.InformationCriteria;
import org.svarkit.numerics.optimise.Starts;

/** Gallant and Tauchen's semi-nonparametric density (Kilian and Lütkepohl 2017, equation 18.7.7). */
@Component(service = NonlinearEstimator.class, property = Method.NAME + "=snp-var")
public final class SnpVar implements NonlinearEstimator<SnpVar.Options> {

    record Options(
            @Option(value = "", inline = true) DynamicsOptions dynamics,

            @Option(
                    value =
                            "The degree of the polynomial ψ whose square multiplies the Gaussian density; 0 leaves it Gaussian.",
                    byDefault = "4",
                    min = 0,
                    max = 10)
            int degree,

            @Option(
                    value = "The highest degree of a term in more than one shock.",
                    byDefault = "0",
                    min = 0,
                    max = 10,
                    onlyWith = "degree")
            int interactions,

            @Option(
                    value = "The lags of its own squares in each shock's variance.",
                    byDefault = "0",
                    min = 0,
                    max = 100)
            int archLags,

            @Option(value = Starts.OPTION, byDefault = "10", min = 1, max = 100_000, onlyWith = "degree")
            int starts) {

        Options gaussian() {
            return new Options(dynamics, 0, 0, archLags, 1);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A recursive VAR with ARCH scales, whose shocks' density is the Gaussian one times the square of a polynomial.",
                "Gallant and Tauchen (1989); Kilian and Lütkepohl (2017), section 18.7.1",
                "{\"method\": \"snp-var\", \"variables\": [\"growth\", \"inflation\"], \"lags\": 2, \"degree\": 4, \"arch_lags\": 2}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.dynamics().sample(data, 0));
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        LinearModel linear = options.dynamics().linear(sample, context);
        SnpLikelihood likelihood = new SnpLikelihood(options, linear);
        if (likelihood.count() > sample.fittedRows() * linear.size() / 2) {
            throw new InputException(
                    "degree",
                    "the model has " + likelihood.count() + " parameters for " + sample.fittedRows()
                            + " dates. Use a lower degree, or fewer interactions or lags.");
        }
        Starts starts = likelihood.search(context);
        SnpLikelihood gaussian = new SnpLikelihood(options.gaussian(), linear);
        Findings details = InformationCriteria.of(starts.best().value(), likelihood.count(), sample.fittedRows())
                .with("lags", linear.lags())
                .withAll(starts.report(context))
                .with("gaussian_log_likelihood", gaussian.search(context).best().value());
        return SnpModel.of(likelihood, starts.best().point(), details);
    }
}
