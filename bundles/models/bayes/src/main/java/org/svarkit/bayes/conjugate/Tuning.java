package org.svarkit.bayes.conjugate;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;

/** How the data choose a hyperparameter. */
public record Tuning(
        @Option(
                value =
                        "optimise: maximise the marginal likelihood. hierarchical: draw it with the other parameters."
                                + " For lambda also fit: match a small VAR's fit, and forecast: minimise the errors of one-step forecasts.",
                byDefault = "hierarchical")
        Rule choose,

        @Option(
                value = "The mode of its gamma hyperprior. If this or sd is given, optimise finds the posterior mode.",
                min = 1e-12,
                onlyWith = "choose=optimise|hierarchical")
        Optional<Double> mode,

        @Option(
                value = "The standard deviation of that hyperprior.",
                min = 1e-12,
                onlyWith = "choose=optimise|hierarchical")
        Optional<Double> sd,

        @Option(value = "Its lower bound.", min = 1e-12) Optional<Double> min,
        @Option(value = "Its upper bound.", min = 1e-12) Optional<Double> max,

        @Option(
                value = "For fit and forecast: the variables that count. Default: the first three.",
                byDefault = "[]",
                refers = Option.Refers.SERIES,
                onlyWith = "choose=fit|forecast")
        List<String> variables,

        @Option(
                value = "For forecast: how many of the last dates are forecast. Default: half of them.",
                min = 1,
                onlyWith = "choose=forecast")
        Optional<Integer> origins) {
    public enum Rule {
        OPTIMISE,
        HIERARCHICAL,
        FIT,
        FORECAST
    }

    static Tuning of(Either<Rule, Tuning> given) {
        return given.map(
                rule -> new Tuning(
                        rule,
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty(),
                        List.of(),
                        Optional.empty()),
                tuning -> tuning);
    }

    boolean usesLikelihood() {
        return choose == Rule.OPTIMISE || choose == Rule.HIERARCHICAL;
    }
}
