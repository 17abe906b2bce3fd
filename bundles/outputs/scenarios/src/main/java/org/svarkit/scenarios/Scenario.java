package org.svarkit.scenarios;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.ArrayDraws;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.paths.SeriesView;

/** Forecasts given future shocks, future paths of variables, or both (Kilian and Lütkepohl 2017, section 4.4). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=scenario", Method.COMMON + "=true"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Scenario implements Output<Scenario.Options> {
    public record Range(
            @Option(value = "The variable, or derived series, that stays in the range.", refers = Option.Refers.SHOWN)
            Optional<String> variable,

            @Option(value = "Or the shock that does, in standard deviations.", refers = Option.Refers.SHOCK)
            Optional<String> shock,

            @Option("The lower end. Default: none.") Optional<Double> lower,
            @Option("The upper end. Default: none.") Optional<Double> upper,

            @Option(value = "The first step at which it holds.", byDefault = "1", min = 1, max = 200)
            int from,

            @Option(value = "The last one. Default: the first.", min = 1, max = 200)
            Optional<Integer> to) {
        public Range {
            if (variable.isPresent() == shock.isPresent()) {
                throw new InputException("name either a variable or a shock.");
            }
            if ((lower.isEmpty() && upper.isEmpty())
                    || lower.orElse(Double.NEGATIVE_INFINITY) >= upper.orElse(Double.POSITIVE_INFINITY)
                    || to.orElse(from) < from) {
                throw new InputException(
                        "give 'lower' or 'upper' or both, with lower below upper, and 'to' no earlier than 'from'.");
            }
        }
    }

    public record Options(
            @Option(
                    value = "The number of periods after the end of the sample.",
                    byDefault = "12",
                    min = 1,
                    max = 200,
                    common = true)
            int horizon,

            @Option(
                    value = "For each shock named, its values from the first step on, in standard deviations.",
                    byDefault = "{}",
                    refers = Option.Refers.SHOCK)
            Map<String, List<Double>> shocks,

            @Option("Past shocks that happen again from the first step.")
            Optional<Episode> episode,

            @Option(value = "Paths that variables must follow.", byDefault = "[]", common = true)
            List<Target> paths,

            @Option(value = "Ranges that variables or shocks must stay in.", byDefault = "[]")
            List<Range> ranges,

            @Option(
                    value =
                            "The shocks that bring those paths about, by the smallest values that do. Default: all, identified or not.",
                    refers = Option.Refers.SHOCK,
                    common = true)
            Optional<List<String>> adjust,

            @Option(value = "Other scenarios by name. The gap to each is formed in every draw.", byDefault = "[]")
            List<String> versus,

            @Option(
                    value =
                            "Under a posterior, whether the paths also count as news about the parameters, as in Waggoner and Zha.",
                    byDefault = "false")
            boolean updateParameters,

            @Option(
                    value = "The future path of each exogenous series, as in forecast.",
                    byDefault = "{}",
                    refers = Option.Refers.SERIES)
            Map<String, List<Double>> future,

            @Option(
                    value =
                            "The coverage of the bands that are given without a bootstrap or a posterior. Default: that of the inference.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true)
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
            if (shocks.isEmpty() && episode.isEmpty() && paths.isEmpty() && ranges.isEmpty()) {
                throw new InputException("state the scenario: give 'shocks', 'episode', 'paths' or 'ranges'.");
            }
            if (paths.stream().anyMatch(path -> path.reach() > horizon)) {
                throw new InputException(
                        "paths", "a path runs past the horizon of " + horizon + ". Raise the horizon.");
            }
            Names.requireDistinct("versus", versus);
            if (updateParameters
                    && (!shocks.isEmpty()
                            || episode.isPresent()
                            || !ranges.isEmpty()
                            || adjust.isPresent()
                            || paths.stream().anyMatch(path -> path.relativeTo().isPresent()))) {
                throw new InputException(
                        "update_parameters",
                        "only values that might be observed tell about the parameters. Give 'paths' alone, without 'relative_to', 'adjust', 'ranges', 'shocks' or 'episode'.");
            }
            if (ranges.stream().anyMatch(range -> range.to().orElse(range.from()) > horizon)) {
                throw new InputException(
                        "ranges", "a range runs past the horizon of " + horizon + ". Raise the horizon.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A forecast under given future shocks, a past episode's, or those that make variables follow given paths, with checks that the shocks are modest.",
                "Baumeister and Kilian (2014); Waggoner and Zha (1999); Antolín-Díaz, Petrella and Rubio-Ramírez (2021); Kilian and Lütkepohl (2017), section 4.4",
                "{\"method\": \"scenario\", \"paths\": [{\"variable\": \"rate\", \"values\": [3, 3, 3, 3]}], \"adjust\": [\"monetary\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return options.shocks().isEmpty()
                        && options.episode().isEmpty()
                        && options.adjust().isEmpty()
                        && options.ranges().stream()
                                .allMatch(range -> range.shock().isEmpty())
                ? Needs.MODEL
                : Needs.SHOCKS;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it solves for shocks whose effects add up, which in a nonlinear model they do not. Use forecast, and responses with 'sizes' and 'histories'.");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> Conditions.check(options, sample, outline.data()));
        return options;
    }

    @Override
    public void checkAmong(Options options, Map<String, Record> outputs) {
        NamedScenarios.among(outputs).check(options);
    }

    @Override
    public Optional<Integer> stepsAhead(Options options) {
        return Optional.of(options.horizon());
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        if (options.updateParameters() && subject.uncertainty() != Subject.Uncertainty.POSTERIOR) {
            throw new InputException(
                    "update_parameters",
                    "there is no posterior to update. Use the inference posterior, or remove this key.");
        }
        NamedScenarios named = context.once(NamedScenarios.class, () -> NamedScenarios.of(options, context));
        // A scenario that names no shock draws the same future under every rotation.
        Subject used = context.isDraw()
                        && needs(options) == Needs.MODEL
                        && named.all().values().stream().allMatch(other -> needs(other) == Needs.MODEL)
                ? new Subject(subject.model(), Optional.empty(), subject.estimate(), subject.uncertainty())
                : subject;
        Findings found = SeriesView.of(
                used,
                context,
                seen -> new ScenarioReport(seen, History.completed(seen), options, context).findings(named));

        Period first = subject.actual().dates().following(1).first();
        found = found.with(
                "difference",
                Differences.withDerived(
                        found.array("difference"), found.array("baseline").toArray(), first, subject, context));
        if (!context.isDraw()
                && !subject.linear().slopes().equals(subject.linearEstimate().slopes())) {
            // The median target of a set is one draw, whose own baseline would not go with the medians beside it.
            found = found.with(
                    "baseline", found.array("baseline").withValues(baselineAtEstimate(subject, options, context)));
        }
        if (options.versus().isEmpty()) {
            return found;
        }
        LabelledArray gaps = found.array("versus");
        LabelledArray compared = found.array("compared");
        List<Axis> axes = gaps.axes();
        double[] others = LabelledArray.of(axes.get(0), axes.get(1), axes.get(2), (i, k, t) -> compared.at(i, k + 1, t))
                .toArray();
        return found.with("versus", Differences.withDerived(gaps, others, first, subject, context));
    }

    private static double[] baselineAtEstimate(Subject subject, Options options, RunContext context) {
        Subject estimate = new Subject(subject.estimate(), Optional.empty(), subject.estimate(), subject.uncertainty());
        return SeriesView.of(estimate, context, seen -> {
                    History history = History.completed(seen);
                    Sample sample = history.model().sample();
                    Matrix path = history.givenPublished(
                            history.baseline(options.horizon(), options.future()), context.data());
                    return Findings.of(
                            "baseline",
                            history.byVariable("", Axis.dates(sample.dates().following(options.horizon())), path));
                })
                .array("baseline")
                .toArray();
    }

    @Override
    public List<String> keptDraws(Options options) {
        return options.updateParameters()
                ? List.of("estimate", "difference", "versus", ScenarioReport.LOG_DENSITY)
                : List.of();
    }

    /**
     * p(θ | data, conditions) ∝ p(θ | data) · p(conditions | θ, data). Weighting the draws by the last factor gives the distribution that
     * Waggoner and Zha's Gibbs sampler has, for any model and prior.
     */
    @Override
    public Findings afterDraws(Findings findings, Options options, RunContext context) {
        ArrayDraws densities = Weights.drawsOf(findings.array(ScenarioReport.LOG_DENSITY), "update_parameters");
        Weights weights = Weights.ofLogs(IntStream.range(0, densities.count())
                .mapToDouble(draw -> densities.draw(draw)[0])
                .toArray());
        weights.warnIfFew("Use more draws, or fewer conditions.", context);
        return findings.mapArrays((path, array) -> Optional.of(array.draws()
                        .map(draws -> weights.summary(array, draws))
                        .orElse(array)))
                .with("effective_draws", weights.effective());
    }
}
