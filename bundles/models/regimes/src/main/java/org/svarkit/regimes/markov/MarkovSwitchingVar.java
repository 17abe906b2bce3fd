package org.svarkit.regimes.markov;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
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
import org.svarkit.api.model.Sample;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.regimes.MarkovChain;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.LocalShocks;

/** The Markov-switching VAR by maximum likelihood (Kilian and Lütkepohl 2017, section 18.4). */
@Component(
        service = NonlinearEstimator.class,
        property = {
            Method.NAME + "=markov-switching-var",
            Method.FORMER_PROVIDER + "=org.svarkit.nonlinear",
            Method.NEEDS + "=recursive"
        })
public final class MarkovSwitchingVar implements NonlinearEstimator<MarkovSwitchingVar.Options> {
    private static final int MOST_STATES = 256;

    /** What may switch. */
    public enum Part {
        /** The coefficients of all terms. */
        INTERCEPT,
        /** Hamilton's (1989) form, in which the mean jumps at once. */
        MEAN,
        SLOPES,
        COVARIANCE
    }

    record Given(
            @Option(
                    "For each regime [equation, regressor]: the terms, then all variables at lag 1, at lag 2 and so on. Where the mean switches it stands for the constant.")
            List<Matrix> coefficients,

            @Option("The residual covariance of each regime.")
            List<Matrix> covariances,

            @Option("The transition probabilities [from, to]; each row sums to 1.")
            Matrix transition) {}

    record Options(
            @Option(value = "", inline = true) DynamicsOptions dynamics,

            @Option(value = "The number of regimes.", byDefault = "2", min = 1, max = 10)
            int regimes,

            @Option(
                    value = "What differs between the regimes.",
                    byDefault = "[\"intercept\", \"slopes\", \"covariance\"]")
            List<Part> varying,

            @Option(value = "The equations whose coefficients switch. Default: all.", refers = Option.Refers.SERIES)
            Optional<List<String>> equations,

            @Option(
                    value =
                            "Whether the regimes follow each other once, from the first, as breaks at unknown dates do.",
                    byDefault = "false")
            boolean absorbing,

            @Option(
                    value =
                            "The least variance of a regime, relative to the linear VAR's. Searches that end there are discarded.",
                    byDefault = "0.0001",
                    min = 1e-12,
                    max = 0.1)
            double varianceFloor,

            @Option("Parameters to use instead of estimating them.")
            Optional<Given> given,

            @Option(value = Starts.OPTION, byDefault = "20", min = 1, max = 100_000, onlyWith = "!given")
            int starts,

            @Option(value = LocalShocks.OPTION, byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification) {

        Options {
            equations.ifPresent(names -> Names.indicesOf("equations", "variable", names, dynamics.variables()));
            boolean mean = varying.contains(Part.MEAN);
            if (mean
                    && (varying.contains(Part.INTERCEPT)
                            || !dynamics.deterministic().equals(List.of(Deterministic.CONSTANT))
                            || !dynamics.exogenous().isEmpty())) {
                throw new InputException(
                        "varying",
                        "a switching mean takes the place of the intercept, and goes with no other term. List one of the two, and keep only the constant.");
            }
            if (mean && Math.pow(regimes, dynamics.lags() + 1) > MOST_STATES) {
                throw new InputException(
                        "varying",
                        "with a switching mean the filter follows every history of " + (dynamics.lags() + 1)
                                + " regimes, and there are more than " + MOST_STATES
                                + ". Use fewer lags or regimes, or let the intercept switch.");
            }
        }

        Options with(int otherRegimes, int lags) {
            return new Options(
                    new DynamicsOptions(dynamics.variables(), lags, dynamics.deterministic(), dynamics.exogenous()),
                    otherRegimes,
                    varying,
                    equations,
                    absorbing,
                    varianceFloor,
                    Optional.empty(),
                    starts,
                    identification);
        }

        int memory() {
            return varying.contains(Part.MEAN) ? dynamics.lags() : 0;
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR whose intercepts, slopes or covariance switch between hidden regimes that follow a Markov chain.",
                "Hamilton (1989); Krolzig (1997); Kilian and Lütkepohl (2017), sections 18.4 and 19.3.1",
                "{\"method\": \"markov-switching-var\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 1, \"varying\": [\"intercept\", \"covariance\"]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.dynamics().sample(data, 0);
        options.given().ifPresent(given -> parameters(given, options, sample));
        return Optional.of(sample);
    }

    static SwitchingParameters parameters(Given given, Options options, Sample sample) {
        int size = sample.variables().size();
        if (given.coefficients().size() != options.regimes()
                || given.covariances().size() != options.regimes()) {
            throw new InputException(
                    "given", "give coefficients and a covariance for each of the " + options.regimes() + " regimes.");
        }
        given.coefficients()
                .forEach(own -> Matrices.requireFilled(
                        "given.coefficients",
                        own,
                        size,
                        sample.terms().size() + size * options.dynamics().lags()));
        given.covariances().forEach(own -> Matrices.requireCovariance("given.covariances", own, size));
        Matrices.requireFilled("given.transition", given.transition(), options.regimes(), options.regimes());
        MarkovChain chain = new MarkovChain(given.transition());
        if (Arrays.stream(Dense.rows(given.transition()))
                .anyMatch(row -> Math.abs(Lanes.sum(row) - 1) > 1e-9
                        || Arrays.stream(row).anyMatch(chance -> chance < 0))) {
            throw new InputException("given.transition", "each row must hold probabilities that sum to 1.");
        }
        if (!options.absorbing() && Double.isNaN(Lanes.sum(chain.ergodic()))) {
            throw new InputException(
                    "given.transition",
                    "this chain has no single ergodic distribution to start from. Set 'absorbing' to start in the first regime.");
        }
        return new SwitchingParameters(
                given.coefficients(),
                given.covariances(),
                chain,
                sample.terms().size(),
                options.memory(),
                options.absorbing());
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        return new SwitchingFit(
                        options, LocalShocks.of(options.identification(), sample, context), Optional.empty(), List.of())
                .fit(sample, context);
    }
}
