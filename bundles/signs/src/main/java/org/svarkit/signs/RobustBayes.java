package org.svarkit.signs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Model;
import org.svarkit.api.result.Findings;

/** Giacomini and Kitagawa's (2021) bounds over all priors for the rotation (Kilian and Lütkepohl 2017, section 13.7.3). */
@Component(service = Inference.class, property = Method.NAME + "=robust-bayes")
public final class RobustBayes implements Inference<RobustBayes.Options> {
    private static final String BOUNDS = "bounds";
    private static final double NOTABLE_GROWTH = 0.05;

    public record Options(
            @Option(
                    value = "The inference that draws reduced forms. Its medians are reported, and its levels used.",
                    byDefault = "{\"method\": \"posterior\"}")
            Configured<Inference<?>> posterior,

            @Option(value = "The number of reduced forms whose sets are bounded.", byDefault = "500", min = 20)
            int draws,

            @Option(
                    value = "The number of admissible models from which each set's bounds are taken.",
                    byDefault = "400",
                    min = 2)
            int models,

            @Option(
                    value =
                            "A set counts as empty once this many candidates have failed. A thin one ends after 20 times as many.",
                    byDefault = "5000",
                    min = 1)
            int patience) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Bands that hold whatever the prior on rotations: each is the shortest that covers the whole identified set with the stated posterior probability. Bounds come from random admissible models, so they err on the narrow side.",
                "Giacomini and Kitagawa (2021); Kilian and Lütkepohl (2017), section 13.7.3",
                "{\"method\": \"robust-bayes\", \"draws\": 500, \"posterior\": {\"method\": \"posterior\", \"levels\": [0.9]}}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        if (uncertainty(options) != Subject.Uncertainty.POSTERIOR) {
            throw new InputException(
                    "posterior",
                    "robust Bayes needs draws from a posterior. For frequentist sets use the output 'sign-confidence-sets'.");
        }
        return options;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it bounds one set of rotations for each draw, and a nonlinear model has a set for each regime or date. Use posterior.");
    }

    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Nested.of(options.posterior()).uncertainty();
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return Nested.of(options.posterior()).preserves();
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        Watched watched = new Watched(analysis, new ArrayList<>());
        Outcome single = Nested.of(options.posterior()).infer(watched, context);
        if (watched.stages().isEmpty()) {
            throw new InputException("posterior", "this method draws no reduced forms.");
        }
        Stage first = watched.stages().get(0);
        SetBounds bounds = new SetBounds(analysis.draw(
                new Stage(BOUNDS, Findings.EMPTY.with("name", first.name()).with("parameters", first.parameters())),
                options.draws()));
        if (bounds.count() == 0) {
            throw new NoSolutionException(
                    "The set was empty for all " + options.draws() + " reduced forms. Raise 'patience' or 'draws'.");
        }
        Findings arrays = single.arrays();
        for (FittedAnalysis.Statistic statistic : analysis.statistics()) {
            arrays = arrays.withAll(bounds.describe(statistic, arrays.array(statistic.path())));
        }
        double growth = bounds.growth();
        if (growth > NOTABLE_GROWTH) {
            context.warn(
                    "bounds-unsettled",
                    String.format(
                            Locale.ROOT,
                            "The second half of the admissible models still widened the bounds by %.0f%%, so the true ones are wider. Raise 'models'.",
                            100 * growth));
        }
        return new Outcome(
                Findings.EMPTY
                        .with(
                                "verdict",
                                "The bands cover the whole identified set with the stated probability, whatever the prior on rotations. The medians are those of the single prior.")
                        .withAll(single.summary())
                        .with("bounded_sets", bounds.count())
                        .with("plausibility", (double) bounds.count() / options.draws())
                        .with("bound_growth", growth),
                arrays);
    }

    @Override
    public Sampler sampler(Subject estimate, Stage stage, Options options, RunContext context) {
        Nested<?> posterior = Nested.of(options.posterior());
        if (!stage.name().equals(BOUNDS)) {
            return posterior.sampler(estimate, stage, context);
        }
        Sampler reducedForms = posterior.sampler(
                estimate,
                new Stage(stage.parameters().words("name"), stage.parameters().group("parameters")),
                context);
        return (first, count, sink) ->
                reducedForms.sample(first, count, new BoundingSink(sink, options.models(), options.patience()));
    }

    private record Nested<O extends Record>(Inference<O> method, O options) {
        static Nested<?> of(Configured<Inference<?>> step) {
            return of(step.service(), step);
        }

        private static <O extends Record> Nested<O> of(Inference<O> method, Configured<?> step) {
            return new Nested<>(method, step.optionsFor(method));
        }

        Subject.Uncertainty uncertainty() {
            return method.uncertainty(options);
        }

        Set<Feature> preserves() {
            return method.preserves(options);
        }

        Outcome infer(FittedAnalysis analysis, RunContext context) {
            return method.infer(analysis, options, context);
        }

        Sampler sampler(Subject estimate, Stage stage, RunContext context) {
            return method.sampler(estimate, stage, options, context);
        }
    }

    /** Notes the stages that the posterior asks for, since a stage carries its chains. */
    private record Watched(FittedAnalysis analysis, List<Stage> stages) implements FittedAnalysis {
        @Override
        public Subject subject() {
            return analysis.subject();
        }

        @Override
        public List<Statistic> statistics() {
            return analysis.statistics();
        }

        @Override
        public Set<Feature> needs() {
            return analysis.needs();
        }

        @Override
        public double[] evaluate(Model model) {
            return analysis.evaluate(model);
        }

        @Override
        public Draws draw(Stage stage, int count) {
            stages.add(stage);
            return analysis.draw(stage, count);
        }

        @Override
        public void represent(Draws draws, int draw) {
            analysis.represent(draws, draw);
        }
    }
}
