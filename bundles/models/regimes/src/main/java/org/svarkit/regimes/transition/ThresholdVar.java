package org.svarkit.regimes.transition;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.numerics.simulation.LocalShocks;

/** The threshold VAR and VECM (Kilian and Lütkepohl 2017, section 18.3). */
@Component(
        service = NonlinearEstimator.class,
        property = {
            Method.NAME + "=threshold-var",
            Method.FORMER_PROVIDER + "=org.svarkit.nonlinear",
            Method.NEEDS + "=recursive"
        })
public final class ThresholdVar implements NonlinearEstimator<ThresholdVar.Options> {

    /** Whether the residual covariance switches too. */
    public enum Covariance {
        BY_REGIME,
        COMMON
    }

    /** What the thresholds are chosen by. */
    public enum Criterion {
        LIKELIHOOD,
        SQUARES
    }

    record Options(
            @Option(value = "", inline = true) DynamicsOptions dynamics,
            @Option(Transition.OPTION) Optional<String> transition,
            @Option(value = "", inline = true) Transition.Timing timing,

            @Option(
                    value = "The number of regimes, if the thresholds are estimated.",
                    byDefault = "2",
                    min = 2,
                    max = 3)
            int regimes,

            @Option("Known thresholds, ascending. A value at a threshold is in the lower regime.")
            Optional<List<Double>> thresholds,

            @Option(
                    value = "The least share of the dates in each regime, if the thresholds are estimated.",
                    byDefault = "0.15",
                    min = 0,
                    max = 0.49)
            double trim,

            @Option(value = "Whether each regime has its own residual covariance.", byDefault = "by-regime")
            Covariance covariance,

            @Option(
                    value =
                            "The thresholds maximise the Gaussian likelihood, or minimise the sum of squared residuals, which depends on units.",
                    byDefault = "likelihood")
            Criterion criterion,

            @Option(Relation.OPTION) Optional<Relation> errorCorrection,

            @Option(value = "The bootstrap draws of the tests of linearity.", byDefault = "499", min = 0, max = 100_000)
            int testDraws,

            @Option(value = LocalShocks.OPTION, byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification) {

        Options {
            errorCorrection.ifPresent(relation -> relation.check(dynamics));
            if (transition.isEmpty() && errorCorrection.isEmpty()) {
                throw new InputException("transition", "name the variable whose level sets the regime.");
            }
            if (thresholds
                    .filter(given -> given.isEmpty()
                            || !given.equals(given.stream().distinct().sorted().toList()))
                    .isPresent()) {
                throw new InputException("thresholds", "list at least one, in ascending order.");
            }
        }

        Splits.Loss loss() {
            return criterion == Criterion.SQUARES
                    ? Splits.Loss.SQUARES
                    : covariance == Covariance.COMMON ? Splits.Loss.POOLED : Splits.Loss.SEPARATE;
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR or VECM whose coefficients change when a lagged variable crosses a threshold.",
                "Balke and Fomby (1997); Hansen (1996); Hansen and Seo (2002); Kilian and Lütkepohl (2017), section 18.3",
                "{\"method\": \"threshold-var\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 2, \"transition\": \"inflation\", \"window\": 4}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.dynamics().sample(data, options.timing().depth());
        options.transition()
                .ifPresent(text ->
                        Transition.of(text, options.timing(), sample, data).values(sample));
        return Optional.of(sample);
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        options.dynamics().linear(sample, context);
        return new ThresholdFit(
                        options,
                        options.transition().map(text -> Transition.of(text, options.timing(), sample, data)),
                        LocalShocks.of(options.identification(), sample, context),
                        List.of())
                .fit(sample, context);
    }
}
