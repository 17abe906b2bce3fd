package org.svarkit.signs.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.draws.AppliedScheme;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Extremes;
import org.svarkit.api.model.Model;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** Giacomini and Kitagawa's (2021) bounds over all priors for the rotation (Kilian and Lütkepohl 2017, section 13.7.3). */
@Component(
        service = Inference.class,
        property = {Method.NAME + "=robust-bayes", Method.NEEDS + "=posterior"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class RobustBayes implements Inference<RobustBayes.Options> {
    private static final String BOUNDS = "bounds";

    /** Random bounds creep: they fall short by several times what the last half of the search added. */
    private static final double NOTABLE_GROWTH = 0.002;

    public record Options(
            @Option(
                    value = "The inference that draws reduced forms. Its medians are reported, and its levels used.",
                    byDefault = "{\"method\": \"posterior\"}")
            Configured<Inference<?>> posterior,

            @Option(value = "The number of reduced forms whose sets are bounded.", byDefault = "500", min = 20)
            int draws,

            @Option(
                    value =
                            "Where bounds are not exact, the number of random admissible models that their search starts from.",
                    byDefault = "400",
                    min = 2)
            int models,

            @Option(
                    value =
                            "There a set counts as empty once this many candidates have failed. A thin one ends after 20 times as many.",
                    byDefault = "5000",
                    min = 1)
            int patience) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Bands that hold whatever the prior on rotations: each is the shortest that covers the whole identified set with the stated posterior probability. The bounds of responses are exact under linear restrictions on one shock; others are optimised, and may be too narrow.",
                "Giacomini and Kitagawa (2021); Gafarov, Meier and Montiel Olea (2018); Kilian and Lütkepohl (2017), section 13.7.3",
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
        Watched watched = new Watched(analysis, new ArrayList<>(), new ArrayList<>());
        Outcome single = Nested.of(options.posterior()).infer(watched, context);
        if (watched.stages().isEmpty()) {
            throw new InputException("posterior", "this method draws no reduced forms.");
        }
        Stage first = watched.stages().get(0);
        SetBounds bounds = new SetBounds(analysis.draw(
                new Stage(
                        BOUNDS,
                        Findings.EMPTY
                                .with("name", first.name())
                                .with("parameters", first.parameters())
                                .with(
                                        "width",
                                        analysis.statistics().stream()
                                                .mapToLong(statistic ->
                                                        statistic.estimate().size())
                                                .sum())),
                options.draws()));
        if (bounds.count() == 0) {
            throw new NoSolutionException(
                    "The set was empty for all " + options.draws() + " reduced forms. Raise 'patience' or 'draws'.");
        }
        Findings arrays = single.arrays();
        List<FittedAnalysis.Statistic> bounded =
                analysis.statistics().stream().filter(bounds::covers).toList();
        for (FittedAnalysis.Statistic statistic : bounded) {
            LabelledArray array = arrays.array(statistic.path());
            arrays = arrays.withAll(
                    bounds.isPoint(statistic)
                            ? SetBounds.ofPoint(
                                    statistic, array, watched.draws().get(0))
                            : bounds.describe(statistic, array));
        }
        warn(bounds, bounded, context);
        List<String> numerical = paths(bounded, statistic -> bounds.accuracy(statistic) != Extremes.Accuracy.EXACT);
        return new Outcome(
                Findings.EMPTY
                        .with(
                                "verdict",
                                verdict(numerical, bounded.size()) + " The medians are those of the single prior.")
                        .withAll(single.summary())
                        .with("bounded_sets", bounds.count())
                        .with("plausibility", (double) bounds.count() / options.draws())
                        .with("exact_bounds", numerical.isEmpty())
                        .with("bound_growth", bounds.growth()),
                arrays);
    }

    private static String verdict(List<String> numerical, int all) {
        String claim =
                "bands cover the whole identified set with the stated probability, whatever the prior on rotations.";
        return numerical.isEmpty()
                ? "The bounds are exact, so the " + claim
                : "The bounds of " + Names.list(numerical)
                        + " are the best that a numerical search found. It can miss an extreme, so their bands cover the identified set with at most the stated probability."
                        + (numerical.size() < all ? " The other " + claim : "");
    }

    private static void warn(SetBounds bounds, List<FittedAnalysis.Statistic> bounded, RunContext context) {
        List<String> sampled = paths(bounded, statistic -> bounds.accuracy(statistic) == Extremes.Accuracy.SAMPLED);
        if (!sampled.isEmpty() && bounds.growth() > NOTABLE_GROWTH) {
            context.warn(
                    "bounds-unsettled",
                    String.format(
                            Locale.ROOT,
                            "The second half of a random search still widened the bounds of %s by %.1f%%, so the true ones are wider and the bands hold less than their level. Raise 'models'.",
                            Names.list(sampled),
                            100 * bounds.growth()));
        }
        List<String> unbounded = paths(bounded, bounds::isUnbounded);
        if (!unbounded.isEmpty()) {
            context.warn(
                    "unbounded-set",
                    "The identified set of " + Names.list(unbounded)
                            + " has no end for some reduced forms, as when a shock is scaled by an impact that may be 0. Report shocks of one standard deviation, or restrict that impact away from 0.");
        }
        if (bounded.stream().allMatch(statistic -> bounds.accuracy(statistic) == Extremes.Accuracy.EXACT)) {
            context.ignores("models", "all bounds are exact");
            context.ignores("patience", "all bounds are exact");
        }
    }

    private static List<String> paths(
            List<FittedAnalysis.Statistic> statistics, Predicate<FittedAnalysis.Statistic> test) {
        return statistics.stream()
                .filter(test)
                .map(FittedAnalysis.Statistic::path)
                .toList();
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
        return (first, count, sink) -> reducedForms.sample(
                first,
                count,
                new BoundingSink(sink, (int) stage.parameters().number("width"), options.models(), options.patience()));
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

    /** Notes the stages that the posterior asks for, since a stage carries its chains, and their draws. */
    private record Watched(FittedAnalysis analysis, List<Stage> stages, List<Draws> draws) implements FittedAnalysis {
        @Override
        public List<AppliedScheme> schemes() {
            return analysis.schemes();
        }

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
            draws.add(analysis.draw(stage, count));
            return draws.get(draws.size() - 1);
        }

        @Override
        public void represent(Draws draws, int draw) {
            analysis.represent(draws, draw);
        }
    }
}
