package org.svarkit.regimes.transition;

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
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.simulation.LocalShocks;

/** The smooth-transition VAR and VECM (Kilian and Lütkepohl 2017, equations 18.3.1 and 18.3.2). */
@Component(
        service = NonlinearEstimator.class,
        property = {
            Method.NAME + "=smooth-transition-var",
            Method.FORMER_PROVIDER + "=org.svarkit.nonlinear",
            Method.NEEDS + "=recursive"
        })
public final class SmoothTransitionVar implements NonlinearEstimator<SmoothTransitionVar.Options> {

    record Options(
            @Option(value = "", inline = true) DynamicsOptions dynamics,

            @Option(Transition.OPTION + " A list gives each equation its own, with its own slope and location.")
            Optional<Either<String, List<String>>> transition,

            @Option(value = "", inline = true) Transition.Timing timing,

            @Option(
                    value =
                            "1/(1 + exp(−γz)) runs from a low to a high regime, and 1 − exp(−γz²) from an inner to an outer one; z is the distance from the location in standard deviations.",
                    byDefault = "logistic")
            Curve.Shape function,

            @Option(value = "γ. Default: estimated.", min = 1e-6)
            Optional<Double> slope,

            @Option("c, in the units of the transition variable. Default: estimated.")
            Optional<Double> location,

            @Option(
                    value = "The share of the transition's values at each end in which c is not sought.",
                    byDefault = "0.15",
                    min = 0,
                    max = 0.49)
            double trim,

            @Option(Relation.OPTION) Optional<Relation> errorCorrection,

            @Option(value = Starts.OPTION, byDefault = "10", min = 1, max = 100_000)
            int starts,

            @Option(
                    value =
                            "Whether the inference 'posterior' may draw the model, by Metropolis steps for γ and c. Their prior is uniform in log γ and c within the ranges searched.",
                    byDefault = "false")
            boolean bayesian,

            @Option(
                    value =
                            "With 'bayesian', a proper conjugate prior for Σ and for each regime's coefficients. Default: the flat limit of Zellner's prior.",
                    onlyWith = "bayesian")
            Optional<Configured<Prior<?>>> prior,

            @Option(value = LocalShocks.OPTION, byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification) {

        Options {
            errorCorrection.ifPresent(relation -> relation.check(dynamics));
            if (prior.isPresent() && !bayesian) {
                throw new InputException("prior", "only a posterior uses a prior. Set 'bayesian' to true.");
            }
            if (bayesian && transition.flatMap(Either::second).isPresent()) {
                throw new InputException(
                        "bayesian",
                        "the coefficients can be integrated out only if all equations share one transition. Give one, or use a bootstrap.");
            }
            if (errorCorrection.flatMap(Relation::search).isPresent()) {
                throw new InputException(
                        "error_correction.search",
                        "only threshold-var searches for the relation. Give beta, or {} for Johansen's estimate.");
            }
            if (transition.isEmpty() && errorCorrection.isEmpty()) {
                throw new InputException("transition", "name the variable whose level moves the coefficients.");
            }
            if (transition
                    .flatMap(Either::second)
                    .filter(list -> list.size() != dynamics.variables().size())
                    .isPresent()) {
                throw new InputException(
                        "transition",
                        "give one for all equations, or a list with one for each of the "
                                + dynamics.variables().size() + ".");
            }
        }

        List<Transition> transitions(Sample sample, Dataset data) {
            return transition.map(given -> given.map(List::of, list -> list)).orElse(List.of()).stream()
                    .map(text -> Transition.of(text, timing, sample, data))
                    .toList();
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR or VECM whose coefficients move smoothly between two regimes with a lagged variable or with time.",
                "Teräsvirta, Tjøstheim and Granger (2010); Kilian and Lütkepohl (2017), section 18.3",
                "{\"method\": \"smooth-transition-var\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 2, \"transition\": \"growth\", \"window\": 4}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.dynamics().sample(data, options.timing().depth());
        options.transitions(sample, data).forEach(transition -> transition.values(sample));
        int needed = 2
                        * (sample.terms().size()
                                + sample.variables().size() * options.dynamics().lags())
                + sample.variables().size()
                + 2;
        if (sample.fittedRows() < needed) {
            throw new InputException(
                    "lags",
                    "two regimes need at least " + needed + " observations, and the sample has " + sample.fittedRows()
                            + ". Use fewer lags.");
        }
        return Optional.of(sample);
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        if (context.analysis().get("inference").isEmpty()) {
            context.ignores("bayesian", "the analysis has no inference 'posterior' to draw the model");
        }
        Sample sample = sample(data, options).orElseThrow();
        options.dynamics().linear(sample, context);
        LocalShocks<?> scheme = LocalShocks.of(options.identification(), sample, context);
        return new SmoothFit(
                        options,
                        options.transitions(sample, data),
                        options.bayesian() ? scheme.weighing() : scheme,
                        List.of())
                .fit(sample, context);
    }
}
