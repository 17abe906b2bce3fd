package org.svarkit.signs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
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
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Refitted;
import org.svarkit.numerics.statistics.Quantiles;
import org.svarkit.signs.MomentInequalities.Moment;

/** Confidence sets for the responses to one sign-identified shock (Kilian and Lütkepohl 2017, section 13.6.1). */
@Component(service = Output.class, property = Method.NAME + "=sign-confidence-sets")
public final class FrequentistSets implements Output<FrequentistSets.Options> {
    private static final int DIRECTIONS_IN_A_TASK = 100;
    private static final int FEW_DIRECTIONS = 50;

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

            @Option(value = "The confidence level of each set.", byDefault = "[0.68, 0.9]")
            List<Double> levels,

            @Option(
                    value =
                            "Whether to split the error between the direction and the response, or to test them together.",
                    byDefault = "bonferroni")
            Interval interval,

            @Option(
                    value = "The number of directions of the shock to test.",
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

    /** The least and greatest value of each cell, for each level and, last, for the estimated set. */
    private record Ends(double[][] lower, double[][] upper, int[] directions) {
        Ends(int sets, int cells) {
            this(new double[sets][cells], new double[sets][cells], new int[sets]);
            Stream.concat(Arrays.stream(lower), Arrays.stream(upper)).forEach(ends -> Arrays.fill(ends, Double.NaN));
        }

        void include(int set, int cell, double least, double most) {
            lower[set][cell] = Double.isNaN(lower[set][cell]) || least < lower[set][cell] ? least : lower[set][cell];
            upper[set][cell] = Double.isNaN(upper[set][cell]) || most > upper[set][cell] ? most : upper[set][cell];
        }

        synchronized void include(Ends other) {
            for (int set = 0; set < directions.length; set++) {
                directions[set] += other.directions[set];
                for (int cell = 0; cell < lower[set].length; cell++) {
                    include(set, cell, other.lower[set][cell], other.upper[set][cell]);
                }
            }
        }
    }

    private record Problem(
            List<Moment> restrictions, double[] constants, List<Moment> responses, int observations, int draws) {}

    @Activate
    public FrequentistSets(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Frequentist sets for the responses to one sign-restricted shock in a stationary VAR: the union of intervals over all directions that the data do not reject. They need no prior, and cover at least at their level.",
                "Granziera, Moon and Schorfheide (2018); Kilian and Lütkepohl (2017), section 13.6.1",
                "{\"method\": \"sign-confidence-sets\", \"shock\": \"monetary\", \"restrictions\": [\"response(rate, monetary, 0..1) > 0\", \"response(inflation, monetary, 0..1) < 0\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> rules(options, sample, outline.data()));
        return options;
    }

    /** The responses follow the restrictions as further lines, so that both are linear forms of the same kind. */
    private Rules rules(Options options, Sample sample, Dataset data) {
        Names.indicesOf("cumulate", "variable", options.cumulate(), sample.variables());
        List<String> lines = new ArrayList<>(options.restrictions());
        sample.variables()
                .forEach(variable -> lines.add((options.cumulate().contains(variable) ? "cumulated('" : "response('")
                        + variable + "', '" + options.shock() + "', 0.." + options.horizon() + ") > 0"));
        Rules rules = new Rules(language, lines, List.of(options.shock()), sample, data);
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
        Rules rules = rules(options, model.sample(), context.data());
        Space estimate = new Space(rules, model);
        List<Space> replicates =
                Refitted.statistics(model, options.draws(), replicate -> new Space(rules, replicate), context);
        List<Moment> moments = IntStream.range(0, rules.list().size())
                .mapToObj(place -> Moment.of(place, estimate, replicates))
                .toList();
        int cells = model.size() * (options.horizon() + 1);
        int count = moments.size() - cells;
        Problem problem = new Problem(
                moments.subList(0, count),
                IntStream.range(0, count).mapToDouble(estimate::constant).toArray(),
                moments.subList(count, moments.size()),
                model.sample().fittedRows(),
                replicates.size());
        int sets = options.levels().size() + 1;
        Ends ends = new Ends(sets, cells);
        context.inParallel((options.rotations() + DIRECTIONS_IN_A_TASK - 1) / DIRECTIONS_IN_A_TASK, task -> {
            RandomGenerator random = context.random(task);
            Ends part = new Ends(sets, cells);
            for (int i = task * DIRECTIONS_IN_A_TASK;
                    i < Math.min(options.rotations(), (task + 1) * DIRECTIONS_IN_A_TASK);
                    i++) {
                test(
                        problem,
                        Subspaces.unitRows(Matrix.of(1, model.size(), (row, j) -> random.nextGaussian()))
                                .toArray(),
                        options,
                        part);
            }
            ends.include(part);
        });
        keepSigns(problem, ends);
        if (!Stability.isStable(model)) {
            context.warn(
                    "sets-need-stationarity",
                    "The model is not stationary, so these sets may cover less often than stated, above all at long horizons.");
        }
        return findings(model, options, ends, context);
    }

    private static void test(Problem problem, double[] direction, Options options, Ends ends) {
        MomentInequalities test = new MomentInequalities(
                problem.restrictions(), problem.constants(), direction, problem.observations(), problem.draws());
        double[] scores = new double[problem.draws()];
        int last = options.levels().size();
        for (int set = 0; set <= last; set++) {
            double half = set == last ? 0 : (1 + options.levels().get(set)) / 2;
            double normal = set == last ? 0 : new NormalDistribution().inverseCumulativeProbability((1 + half) / 2);
            boolean isJoint = set < last && options.interval() == Interval.PROJECTION;
            // By Bonferroni's inequality the joint critical value is at most this sum.
            if (test.statistic() > (set == last ? 0 : test.criticalValue(half)) + (isJoint ? normal * normal : 0)) {
                continue;
            }
            ends.directions()[set]++;
            Quantiles level = new Quantiles(scores.length, Math.max(0, 2 * half - 1));
            for (int cell = 0; cell < problem.responses().size(); cell++) {
                Moment response = problem.responses().get(cell);
                double reach = set == last
                        ? 0
                        : response.standardise(direction, scores) * (isJoint ? test.jointReach(scores, level) : normal);
                double centre = Subspaces.dot(response.row(), direction);
                ends.include(set, cell, centre - reach, centre + reach);
            }
        }
    }

    /** A response whose own sign is restricted cannot have the other. */
    private static void keepSigns(Problem problem, Ends ends) {
        for (int j = 0; j < problem.constants().length; j++) {
            double[] row = problem.restrictions().get(j).row();
            double[] negative = Arrays.stream(row).map(value -> 0 - value).toArray();
            for (int cell = 0; cell < problem.responses().size() && problem.constants()[j] == 0; cell++) {
                double[] response = problem.responses().get(cell).row();
                DoubleUnaryOperator clip = Arrays.equals(response, row)
                        ? end -> Math.max(0, end)
                        : Arrays.equals(response, negative) ? end -> Math.min(0, end) : end -> end;
                for (int set = 0; set < ends.directions().length; set++) {
                    ends.lower()[set][cell] = clip.applyAsDouble(ends.lower()[set][cell]);
                    ends.upper()[set][cell] = clip.applyAsDouble(ends.upper()[set][cell]);
                }
            }
        }
    }

    private static Findings findings(LinearModel model, Options options, Ends ends, RunContext context) {
        int last = options.levels().size();
        int fewest = Arrays.stream(ends.directions()).limit(last).min().orElse(0);
        if (fewest < FEW_DIRECTIONS) {
            context.warn(
                    "few-directions",
                    "Only " + fewest
                            + " of the directions were not rejected, so the sets are too narrow or empty. Raise 'rotations', or doubt the restrictions.");
        }
        double[] centres = IntStream.range(0, ends.lower()[last].length)
                .mapToDouble(cell -> (ends.lower()[last][cell] + ends.upper()[last][cell]) / 2)
                .toArray();
        LabelledArray centre = LabelledArray.of(
                centres,
                new Axis("variable", model.variables()),
                new Axis("shock", List.of(options.shock())),
                Axis.range("horizon", 0, options.horizon()));
        return Findings.of(
                        "estimate",
                        centre.withBands(IntStream.range(0, last)
                                        .mapToObj(set -> new Band(
                                                options.levels().get(set), ends.lower()[set], ends.upper()[set]))
                                        .toList())
                                .shownAs(
                                        Chart.LINES,
                                        "Confidence sets for the responses, around the centre of the estimated set"))
                .with(
                        "set_lower",
                        centre.withValues(ends.lower()[last]).shownAs(Chart.NONE, "Lower end of the estimated set"))
                .with(
                        "set_upper",
                        centre.withValues(ends.upper()[last]).shownAs(Chart.NONE, "Upper end of the estimated set"))
                .with("admissible", ends.directions()[last])
                .with("not_rejected", fewest);
    }
}
