package org.svarkit.timevarying.drifting;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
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
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.regression.Coefficients;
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
        SLOPES;

        static Part of(Sample sample, int regressor) {
            if (regressor >= sample.terms().size()) {
                return SLOPES;
            }
            return sample.terms().get(regressor).series().isEmpty()
                            && sample.terms().get(regressor).name().startsWith("season")
                    ? SEASONS
                    : INTERCEPT;
        }

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A λ for each part. One that is not given is estimated. */
    record Drifts(
            @Option(value = "λ of the intercept.", min = 0, max = 1000)
            Optional<Double> intercept,

            @Option(value = "λ of the seasons.", min = 0, max = 1000)
            Optional<Double> seasons,

            @Option(value = "λ of the slopes.", min = 0, max = 1000)
            Optional<Double> slopes) {
        static final Drifts ESTIMATED = new Drifts(Optional.empty(), Optional.empty(), Optional.empty());

        Optional<Double> of(Part part) {
            return switch (part) {
                case INTERCEPT -> intercept;
                case SEASONS -> seasons;
                case SLOPES -> slopes;
            };
        }
    }

    record Options(
            @Option(value = "", inline = true) DynamicsOptions dynamics,

            @Option(
                    value = "The coefficients that drift; the others are constant.",
                    byDefault = "[\"intercept\", \"seasons\", \"slopes\"]")
            List<Part> varying,

            @Option(
                    value =
                            "λ in the covariance λ·Σ ⊗ (X'X/T)⁻¹ of a period's changes, with X the drifting regressors. {} estimates one for each part that varies, and {\"slopes\": 0.01} fixes one of them. Default: one for all, estimated.",
                    min = 0,
                    max = 1000)
            Optional<Either<Double, Drifts>> drift,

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

        Optional<Drifts> byPart() {
            return drift.flatMap(given -> given.map(common -> Optional.empty(), Optional::of));
        }

        /** The regressors whose coefficients drift; part after part, if each has its own λ. */
        int[] drifting(Sample sample) {
            return IntStream.range(0, Coefficients.count(sample, dynamics.lags()))
                    .filter(j -> varying.contains(Part.of(sample, j)))
                    .boxed()
                    .sorted(Comparator.comparingInt(
                            j -> byPart().isPresent() ? Part.of(sample, j).ordinal() : 0))
                    .mapToInt(j -> j)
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
        for (Part part : Part.values()) {
            if (options.byPart().flatMap(given -> given.of(part)).isPresent()
                    && Arrays.stream(options.drifting(sample)).noneMatch(j -> Part.of(sample, j) == part)) {
                throw new InputException(
                        "drift",
                        "no coefficient of the part '" + part.label()
                                + "' drifts in this model. Remove its λ, or list it under 'varying'.");
            }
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
                        new DriftSearch(options, sample))
                .estimate(sample, context);
    }
}
