package org.svarkit.var.weighted;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.TermOptions;
import org.svarkit.var.Divisor;

/** A VAR whose errors are scaled up from a known date on, and then decay back (Lenza and Primiceri 2022). */
@Component(service = Estimator.class, property = Method.NAME + "=pandemic-var")
public final class PandemicVar implements Estimator<PandemicVar.Options> {

    public record Options(
            @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The number of lags.", min = 0, max = 1000)
            int lags,

            @Option("The first date with larger errors.") Period from,

            @Option(
                    value =
                            "The factors on the errors at that date and the next two. Default: estimated by ML, between 1 and 1000.",
                    min = 1,
                    max = 1e12)
            Optional<List<Double>> scales,

            @Option(
                    value = "The rate at which the third factor returns to 1. Default: estimated by ML.",
                    min = 0,
                    max = 1)
            Optional<Double> decay,

            @Option(value = "", inline = true) TermOptions terms,

            @Option(value = "What the scaled residuals' cross product is divided by.", byDefault = "degrees-of-freedom")
            Divisor divisor) {
        public Options {
            if (scales.isPresent() && scales.get().size() != 3) {
                throw new InputException("scales", "give three factors: for the start and for the two dates after it.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A vector autoregression that weighs down an episode of huge errors, such as 2020. Its covariance is that of normal times.",
                "Lenza and Primiceri (2022)",
                "{\"method\": \"pandemic-var\", \"variables\": [\"employment\", \"prices\"], \"lags\": 12, \"from\": \"2020-03\"}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.terms().design(options.variables()).regressionSample(data, options.lags());
        int before = sample.fittedDates().require("from", options.from());
        int needed = sample.terms().size() + sample.variables().size() * (options.lags() + 1);
        if (before < needed) {
            throw new InputException(
                    "from",
                    "only " + before + " observations come before it, and the model of normal times needs " + needed
                            + ". Use an earlier sample or fewer lags.");
        }
        return Optional.of(sample);
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        Dependence.check(LagRegression.of(sample, options.lags()), context);
        PandemicRefit refit = new PandemicRefit(options);
        if (options.decay().isEmpty() && !refit.showsDecay(sample)) {
            context.warn(
                    "decay-not-seen",
                    "The sample ends too soon to show how fast the errors return to their normal size. Forecast bands"
                            + " assume a decay of " + PandemicRefit.USUAL_DECAY
                            + ", and that a factor not yet seen equals the last one. Set 'decay' and 'scales' to choose.");
        }
        return refit.estimate(sample);
    }
}
