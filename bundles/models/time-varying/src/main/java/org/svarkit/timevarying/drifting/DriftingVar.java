package org.svarkit.timevarying.drifting;

import java.util.List;
import java.util.Optional;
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
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.simulation.LocalShocks;

/** Time-varying coefficients by maximum likelihood (Kilian and Lütkepohl 2017, sections 18.5.2 and 19.2.5). */
@Component(
        service = NonlinearEstimator.class,
        property = {
            Method.NAME + "=drifting-var",
            Method.FORMER_PROVIDER + "=org.svarkit.nonlinear",
            Method.NEEDS + "=recursive"
        })
public final class DriftingVar implements NonlinearEstimator<DriftingVar.Options> {

    /** What may drift. */
    public enum Part {
        /** The coefficients of all terms but the seasons. */
        INTERCEPT,
        SEASONS,
        SLOPES
    }

    record Options(
            @Option(value = "", inline = true) DynamicsOptions dynamics,

            @Option(
                    value = "The coefficients that drift; the others are constant.",
                    byDefault = "[\"intercept\", \"seasons\", \"slopes\"]")
            List<Part> varying,

            @Option(
                    value =
                            "λ in the covariance λ·Σ ⊗ (X'X/T)⁻¹ of a period's changes, with X the drifting regressors. Default: estimated.",
                    min = 0,
                    max = 1000)
            Optional<Double> drift,

            @Option(
                    value = "ρ: 1 for random walks, and less for coefficients that revert to their mean.",
                    byDefault = "1",
                    min = 0,
                    max = 1)
            double persistence,

            @Option(
                    value = "The bootstrap draws of the test that the coefficients are constant.",
                    byDefault = "99",
                    min = 0,
                    max = 100_000)
            int testDraws,

            @Option(value = LocalShocks.OPTION, byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification) {

        int[] drifting(Sample sample) {
            int terms = sample.terms().size();
            return IntStream.range(0, terms + sample.variables().size() * dynamics.lags())
                    .filter(j -> varying.contains(
                            j >= terms
                                    ? Part.SLOPES
                                    : sample.terms().get(j).series().isEmpty()
                                                    && sample.terms()
                                                            .get(j)
                                                            .name()
                                                            .startsWith("season")
                                            ? Part.SEASONS
                                            : Part.INTERCEPT))
                    .toArray();
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR whose coefficients follow random walks or revert to a mean, with a constant covariance, by the Kalman filter.",
                "Stock and Watson (1996); Kilian and Lütkepohl (2017), sections 18.5.2, 19.2.5 and 19.3.1",
                "{\"method\": \"drifting-var\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 2, \"varying\": [\"intercept\"]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.dynamics().sample(data, 0);
        if (options.drifting(sample).length == 0) {
            throw new InputException(
                    "varying",
                    "nothing that the model has would drift. List intercept, slopes, or seasons with the deterministic term 'seasonal'.");
        }
        return Optional.of(sample);
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        LocalShocks<?> scheme = LocalShocks.of(options.identification(), sample, context);
        LinearModel linear = options.dynamics().linear(sample, context);
        return new DriftFit(
                        options,
                        scheme,
                        Regime.identify(List.of(linear), scheme, List.of(), context)
                                .get(0),
                        DriftFit.unitRoot(options, sample))
                .estimate(sample, context);
    }
}
