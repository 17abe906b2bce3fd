package org.svarkit.statistical;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.statistical.distributions.SmoothVariances;
import org.svarkit.statistical.labels.Naming;
import org.svarkit.statistical.likelihood.IncludedObservations;
import org.svarkit.statistical.likelihood.LagCoefficients;
import org.svarkit.statistical.likelihood.SearchOptions;
import org.svarkit.statistical.likelihood.ShockDistribution;

/** Identification by a smooth transition in the variances (Kilian and Lütkepohl 2017, section 14.3.3). */
@Component(service = Identification.class, property = Method.NAME + "=smooth-volatility")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class SmoothVolatility extends LikelihoodScheme<SmoothVolatility.Options> {

    record Options(
            @Option("The series that moves the variances. Default: time, which is 1 at the first fitted date.")
            Optional<Series> transition,

            @Option(
                    value = "The periods by which that series is lagged; a variable of the model needs at least 1.",
                    byDefault = "1",
                    min = 0,
                    max = 1000,
                    onlyWith = "transition")
            int delay,

            @Option(
                    value =
                            "γ: the logistic function's slope is exp(γ), in the units of the transition. Default: estimated.",
                    min = -100,
                    max = 100)
            Optional<Double> logSlope,

            @Option("c: the value of the transition at which both regimes weigh the same. Default: estimated.")
            Optional<Double> location,

            @Option(
                    value = "The share of the transition's values at each end in which c is not sought.",
                    byDefault = "0.05",
                    min = 0,
                    max = 0.49)
            double trim,

            @Option(value = LagCoefficients.OPTION, byDefault = "ml")
            LagCoefficients coefficients,

            @Option(value = "", inline = true) Naming naming,
            @Option(value = "", inline = true) SearchOptions search)
            implements Estimated<Options> {

        @Override
        public Options with(Naming other) {
            return new Options(transition, delay, logSlope, location, trim, coefficients, other, search);
        }

        double[] values(Sample sample) {
            return IncludedObservations.of(
                    sample,
                    transition
                            .map(series -> RegimeOptions.values("transition", series, delay, sample.fittedDates()))
                            .orElseGet(() -> IntStream.rangeClosed(1, sample.fittedRows())
                                    .asDoubleStream()
                                    .toArray()));
        }
    }

    @Activate
    public SmoothVolatility(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Finds the shocks whose variances move smoothly between two regimes, with time or with a lagged series.",
                "Lütkepohl and Netšunajev (2017); Kilian and Lütkepohl (2017), section 14.3.3",
                "{\"method\": \"smooth-volatility\", \"transition\": \"inflation\", \"delay\": 2}");
    }

    @Override
    void check(Options options, Sample sample, Dataset data) {
        if (options.delay() == 0
                && options.transition()
                        .filter(series -> sample.variables().contains(series.name()))
                        .isPresent()) {
            throw new InputException(
                    "delay",
                    "the current value of a variable depends on the shocks whose variances it would set. Use a delay of at least 1.");
        }
        double[] sorted = Arrays.stream(options.values(sample)).sorted().toArray();
        if (sorted[0] == sorted[sorted.length - 1]) {
            throw new InputException("transition", "it does not vary over the sample. Choose another series.");
        }
        if (options.location()
                .filter(middle -> middle <= sorted[0] || middle >= sorted[sorted.length - 1])
                .isPresent()) {
            throw new InputException(
                    "location",
                    "the transition runs from " + sorted[0] + " to " + sorted[sorted.length - 1]
                            + ". Choose a value between.");
        }
    }

    @Override
    String premise(Options options) {
        return "The shocks' variances move between two regimes as a logistic function of "
                + options.transition()
                        .map(series -> series.name() + " at lag " + options.delay())
                        .orElse("time")
                + ", while their effects stay the same. Shocks have unit variance in regime 1, that of low values, to which responses, variance shares and forecasts refer.";
    }

    @Override
    ShockDistribution distribution(Options options, LinearModel model, RunContext context) {
        return new SmoothVariances(
                options.values(model.sample()), options.logSlope(), options.location(), options.trim());
    }
}
