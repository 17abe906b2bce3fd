package org.svarkit.signs.confidence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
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
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.units.OwnErrors;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.resampling.Refitted;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.signs.bounds.Bounder;
import org.svarkit.signs.bounds.Cone;
import org.svarkit.signs.bounds.Region;
import org.svarkit.signs.bounds.ShockStatistic;
import org.svarkit.signs.confidence.ConfidenceRegion.Problem;
import org.svarkit.signs.confidence.MomentInequalities.Moment;
import org.svarkit.signs.constraints.Block;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;

/** Confidence sets for the responses to one sign-identified shock (Kilian and Lütkepohl 2017, section 13.6.1). */
@Component(service = Output.class, property = Method.NAME + "=sign-confidence-sets")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class FrequentistSets implements Output<FrequentistSets.Options> {
    private static final int TASKS = 32;
    private static final int STARTS = 400;
    private static final int[] SIGNS = {-1, 1};

    private final RestrictionLanguage language;

    public enum Interval {
        BONFERRONI,
        PROJECTION
    }

    public record Options(
            @Option("The name of the shock.") String shock,

            @Option("Inequalities that are linear in its responses, such as response(prices, monetary, 0..5) < 0.")
            List<String> restrictions,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 1000)
            int horizon,

            @Option(value = "Variables whose responses are summed over the horizons.", byDefault = "[]")
            List<String> cumulate,

            @Option(value = "The confidence level of each set.", byDefault = "[0.68, 0.9]", followsInference = true)
            List<Double> levels,

            @Option(
                    value =
                            "Whether to split the error between the direction and the response, or to test them together.",
                    byDefault = "bonferroni")
            Interval interval,

            @Option(
                    value =
                            "The number of random directions of the shock to test. The search for each end starts from the best.",
                    byDefault = "5000",
                    min = 10,
                    max = 10_000_000)
            int rotations,

            @Option(
                    value = "The number of bootstrap samples, for standard errors and critical values.",
                    byDefault = "500",
                    min = 50,
                    max = 100_000)
            int draws) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Activate
    public FrequentistSets(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Frequentist sets for the responses to one sign-restricted shock in a stationary VAR: the union of intervals over all directions that the data do not reject. They need no prior, and cover at least at their level.",
                "Granziera, Moon and Schorfheide (2018); Gafarov, Meier and Montiel Olea (2018);  Kilian and Lütkepohl (2017), section 13.6.1",
                "{\"method\": \"sign-confidence-sets\", \"shock\": \"monetary\", \"restrictions\": [\"response(rate, monetary, 0..1) > 0\", \"response(inflation, monetary, 0..1) < 0\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> rules(options, sample.variables(), sample, outline.data()));
        return options;
    }

    /** The responses follow the restrictions as further lines, so that both are linear forms of the same kind. */
    private SortedRestrictions rules(Options options, List<String> variables, Sample sample, Dataset data) {
        Names.indicesOf("cumulate", "variable", options.cumulate(), variables);
        List<String> lines = new ArrayList<>(options.restrictions());
        variables.forEach(variable -> lines.add((options.cumulate().contains(variable) ? "cumulated('" : "response('")
                + variable + "', '" + options.shock() + "', 0.." + options.horizon() + ") > 0"));
        SortedRestrictions rules = new SortedRestrictions(language, lines, List.of(options.shock()), sample, data);
        for (Restriction restriction : rules.list()) {
            if (restriction.isEquality() || !restriction.isLinear() || restriction.isNarrative()) {
                throw restriction.refusal(
                        "these sets test inequalities that are linear in the shock's direction and estimated from the whole sample. For this one use 'robust-bayes'.");
            }
        }
        return rules;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it inverts tests on one set of responses, and a nonlinear model has one for each history. Use responses, with the identification signs.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        Function<Sample, SortedRestrictions> restrictions = sample -> new SortedRestrictions(
                language, options.restrictions(), List.of(options.shock()), sample, context.data());
        UnaryOperator<LinearModel> withinUnit = OwnErrors.withinUnitOf(
                restrictions.apply(model.sample()).list().stream()
                        .flatMap(restriction -> restriction.variables().stream())
                        .toList(),
                model);
        LinearModel own = withinUnit.apply(model);
        SortedRestrictions rules = rules(options, model.variables(), own.sample(), context.data());
        RotationConstraints estimate = new RotationConstraints(rules, own);
        List<RotationConstraints> replicates = Refitted.statistics(
                model,
                options.draws(),
                replicate -> new RotationConstraints(rules, withinUnit.apply(replicate)),
                context);
        List<Moment> moments = IntStream.range(0, rules.list().size())
                .mapToObj(place -> Moment.of(place, estimate, replicates))
                .toList();
        int cells = model.size() * (options.horizon() + 1);
        int count = moments.size() - cells;
        Problem problem = new Problem(
                moments.subList(0, count),
                IntStream.range(0, count).mapToDouble(estimate::constant).toArray(),
                moments.subList(count, moments.size()),
                model.regression().observations(),
                replicates.size());

        RotationConstraints restricted = new RotationConstraints(restrictions.apply(own.sample()), own);
        SetEnds estimated = estimatedSet(restricted, problem, options, context.random());
        List<double[]> random = randomDirections(own.size(), options.rotations(), context.random());
        List<double[]> directions = new ArrayList<>(random);
        for (int sign : SIGNS) {
            IntStream.range(0, cells)
                    .forEach(cell -> estimated.direction(cell, sign).ifPresent(directions::add));
        }
        List<ConfidenceRegion> regions = options.levels().stream()
                .map(level -> new ConfidenceRegion(problem, level, options.interval() == Interval.PROJECTION))
                .toList();
        List<SetEnds> sets = regions.stream()
                .map(region ->
                        refined(region, union(region, problem, directions, context), options.horizon() + 1, context))
                .toList();
        Stream.concat(sets.stream(), Stream.of(estimated)).forEach(ends -> keepSigns(problem, ends));
        warn(model, estimated, sets, context);
        return findings(model, options, estimated, sets)
                .with(
                        "admissible",
                        random.stream()
                                .map(problem::test)
                                .filter(test -> test.statistic() == 0)
                                .count())
                .with(
                        "not_rejected",
                        regions.stream()
                                .mapToLong(region -> random.stream()
                                        .map(problem::test)
                                        .filter(region::holds)
                                        .count())
                                .min()
                                .orElse(0));
    }

    /** The identified set at the estimate. Its ends are exact unless a restriction compares with another number than 0. */
    private static SetEnds estimatedSet(
            RotationConstraints restricted, Problem problem, Options options, RandomGenerator random) {
        Bounder bounder = new Bounder(
                new Region(restricted, Block.whole(restricted.size()), false, random),
                STARTS,
                options.rotations(),
                random);
        SetEnds ends = new SetEnds(problem.responses().size());
        for (int cell = 0; cell < problem.responses().size() && !bounder.isEmpty(); cell++) {
            for (int sign : SIGNS) {
                Bounder.End end = bounder.end(
                        new ShockStatistic.Linear(
                                0, 0, problem.responses().get(cell).row()),
                        sign);
                ends.include(cell, sign, sign * end.value(), end.direction().orElseThrow());
            }
        }
        return ends;
    }

    private static List<double[]> randomDirections(int size, int count, RandomGenerator random) {
        return Stream.generate(() -> Cone.unit(Variates.normals(size, random)))
                .limit(count)
                .toList();
    }

    /** The intervals along those of the directions that are not rejected. */
    private static SetEnds union(
            ConfidenceRegion region, Problem problem, List<double[]> directions, RunContext context) {
        int cells = problem.responses().size();
        SetEnds[] parts = new SetEnds[TASKS];
        context.inParallel(TASKS, task -> {
            parts[task] = new SetEnds(cells);
            for (int i = task; i < directions.size(); i += TASKS) {
                double[] direction = directions.get(i);
                MomentInequalities test = problem.test(direction);
                if (region.holds(test)) {
                    for (int cell = 0; cell < cells; cell++) {
                        double centre =
                                Subspaces.dot(problem.responses().get(cell).row(), direction);
                        double halfWidth = region.halfWidth(test, cell, direction);
                        parts[task].include(cell, -1, halfWidth - centre, direction);
                        parts[task].include(cell, 1, halfWidth + centre, direction);
                    }
                }
            }
        });
        SetEnds all = new SetEnds(cells);
        Arrays.stream(parts).forEach(all::include);
        return all;
    }

    /** Pushes each end outwards, from its own best direction or from that of the horizon before. */
    private static SetEnds refined(ConfidenceRegion region, SetEnds ends, int steps, RunContext context) {
        context.inParallel(SIGNS.length * ends.lower().length / steps, task -> {
            RandomGenerator random = context.random(task);
            int sign = SIGNS[task % SIGNS.length];
            int first = task / SIGNS.length * steps;
            for (int cell = first; cell < first + steps; cell++) {
                int own = cell;
                Consumer<double[]> include =
                        direction -> ends.include(own, sign, region.height(own, sign, direction), direction);
                ends.direction(Math.max(first, cell - 1), sign).ifPresent(include);
                ends.direction(cell, sign)
                        .map(start -> region.climb(own, sign, start, random))
                        .ifPresent(include);
            }
        });
        return ends;
    }

    /** A response whose own sign is restricted cannot have the other. */
    private static void keepSigns(Problem problem, SetEnds ends) {
        for (int j = 0; j < problem.constants().length; j++) {
            double[] row = problem.restrictions().get(j).row();
            double[] negative = Arrays.stream(row).map(value -> 0 - value).toArray();
            for (int cell = 0; cell < problem.responses().size() && problem.constants()[j] == 0; cell++) {
                double[] response = problem.responses().get(cell).row();
                if (Arrays.equals(response, row)) {
                    ends.clip(cell, end -> Math.max(0, end));
                } else if (Arrays.equals(response, negative)) {
                    ends.clip(cell, end -> Math.min(0, end));
                }
            }
        }
    }

    private static void warn(LinearModel model, SetEnds estimated, List<SetEnds> sets, RunContext context) {
        if (!Stability.isStable(model)) {
            context.warn(
                    "sets-need-stationarity",
                    "The model is not stationary, so these sets may cover less often than stated, above all at long horizons. Model the changes of the trending series, or use 'robust-bayes'.");
        }
        if (sets.stream().anyMatch(ends -> Double.isNaN(ends.lower()[0]))) {
            context.warn(
                    "few-directions",
                    "The data reject every direction that was tried, so a set is empty. Doubt the restrictions, or raise 'rotations'.");
        } else if (Double.isNaN(estimated.lower()[0])) {
            context.warn(
                    "few-directions",
                    "No direction meets the restrictions at the estimate, so the sets have no centre, and are narrow because the data nearly reject the restrictions. Drop the doubtful ones.");
        }
    }

    private static Findings findings(LinearModel model, Options options, SetEnds estimated, List<SetEnds> sets) {
        LabelledArray centre = LabelledArray.of(
                IntStream.range(0, estimated.lower().length)
                        .mapToDouble(
                                cell -> (estimated.lower()[cell] + estimated.upper()[cell]) / 2)
                        .toArray(),
                new Axis("variable", model.variables()),
                new Axis("shock", List.of(options.shock())),
                Axis.range("horizon", 0, options.horizon()));
        return Findings.of(
                        "estimate",
                        centre.withBands(IntStream.range(0, sets.size())
                                        .mapToObj(set -> new Band(
                                                options.levels().get(set),
                                                sets.get(set).lower(),
                                                sets.get(set).upper()))
                                        .toList())
                                .shownAs(
                                        Chart.LINES,
                                        "Confidence sets for the responses, around the centre of the estimated set"))
                .with(
                        "set_lower",
                        centre.withValues(estimated.lower()).shownAs(Chart.NONE, "Lower end of the estimated set"))
                .with(
                        "set_upper",
                        centre.withValues(estimated.upper()).shownAs(Chart.NONE, "Upper end of the estimated set"));
    }
}
