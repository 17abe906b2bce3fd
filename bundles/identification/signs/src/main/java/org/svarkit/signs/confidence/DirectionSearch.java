package org.svarkit.signs.confidence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.signs.bounds.Bounder;
import org.svarkit.signs.bounds.Cone;
import org.svarkit.signs.bounds.Region;
import org.svarkit.signs.bounds.ShockStatistic;
import org.svarkit.signs.confidence.ConfidenceRegion.Problem;
import org.svarkit.signs.constraints.Block;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;

/** Finds the ends of each response's confidence set over the directions of the shock that the data do not reject. */
final class DirectionSearch {

    private static final int TASKS = 32;
    private static final int STARTS = 400;
    private static final int[] SIGNS = {-1, 1};
    private static final double ROUNDING = 1e-9;

    private final Problem problem;
    private final List<Double> levels;
    private final SetEnds estimated;
    private final List<double[]> random;
    private final List<double[]> directions;
    private final List<ConfidenceRegion> regions;
    private final List<SetEnds> sets;

    /** @param paths where each run of responses over horizons starts, and the end of the last */
    DirectionSearch(
            RotationConstraints restricted, Problem problem, int[] paths, SetOptions options, RunContext context) {
        this.problem = problem;
        levels = options.levels();
        estimated = estimatedSet(restricted, problem, options, context.random());
        random = randomDirections(restricted.size(), options.rotations(), context.random());
        directions = new ArrayList<>(random);
        for (int sign : SIGNS) {
            IntStream.range(0, problem.responses().size())
                    .forEach(cell -> estimated.direction(cell, sign).ifPresent(directions::add));
        }
        regions = levels.stream()
                .map(level ->
                        new ConfidenceRegion(problem, level, options.interval() == SetOptions.Interval.PROJECTION))
                .toList();
        sets = regions.stream()
                .map(region -> refined(region, union(region, problem, directions, context), paths, context))
                .toList();
        Stream.concat(sets.stream(), Stream.of(estimated)).forEach(ends -> keepSigns(problem, ends));
    }

    static void requireTestable(SortedRestrictions rules) {
        for (Restriction restriction : rules.list()) {
            if (restriction.isEquality() || !restriction.isLinear() || restriction.isNarrative()) {
                throw restriction.refusal(
                        "these sets test inequalities that are linear in the shock's direction and estimated from the whole sample. For this one use 'robust-bayes'.");
            }
        }
    }

    SetEnds estimated() {
        return estimated;
    }

    List<Band> bands() {
        return IntStream.range(0, sets.size())
                .mapToObj(set -> new Band(
                        levels.get(set), sets.get(set).lower(), sets.get(set).upper()))
                .toList();
    }

    /** Of the random directions. */
    Findings counts() {
        return Findings.EMPTY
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

    /** The admissible direction whose responses are nearest to the middle of the estimated set; if there is none, the least rejected. */
    double[] central() {
        List<double[]> admissible = directions.stream()
                .filter(direction -> problem.test(direction).statistic() < ROUNDING)
                .toList();
        if (admissible.isEmpty()) {
            return Collections.min(
                    directions,
                    Comparator.comparingDouble(
                            direction -> problem.test(direction).statistic()));
        }
        double[] mean = Cone.unit(Algebra.columnMeans(Stacks.rows(admissible, admissible.get(0).length)));
        return Stream.concat(
                        admissible.stream(),
                        Stream.of(mean)
                                .filter(direction -> problem.test(direction).statistic() < ROUNDING))
                .min(Comparator.comparingDouble(this::distance))
                .orElseThrow();
    }

    private double distance(double[] direction) {
        return IntStream.range(0, problem.responses().size())
                .mapToDouble(cell -> {
                    double width = estimated.upper()[cell] - estimated.lower()[cell];
                    double place = (Subspaces.dot(problem.responses().get(cell).row(), direction)
                                    - estimated.lower()[cell])
                            / width;
                    return width > 0 ? Math.pow(place - 0.5, 2) : 0;
                })
                .sum();
    }

    static boolean isSame(double[] first, double[] second) {
        double length = Subspaces.length(first);
        return IntStream.range(0, first.length).allMatch(i -> Math.abs(first[i] - second[i]) <= ROUNDING * length);
    }

    /** The identified set at the estimate. Its ends are exact unless a restriction compares with another number than 0. */
    private static SetEnds estimatedSet(
            RotationConstraints restricted, Problem problem, SetOptions options, RandomGenerator random) {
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
    private static SetEnds refined(ConfidenceRegion region, SetEnds ends, int[] paths, RunContext context) {
        context.inParallel(SIGNS.length * (paths.length - 1), task -> {
            RandomGenerator random = context.random(task);
            int sign = SIGNS[task % SIGNS.length];
            int first = paths[task / SIGNS.length];
            for (int cell = first; cell < paths[task / SIGNS.length + 1]; cell++) {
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
                if (isSame(response, row)) {
                    ends.clip(cell, end -> Math.max(0, end));
                } else if (isSame(response, negative)) {
                    ends.clip(cell, end -> Math.min(0, end));
                }
            }
        }
    }

    void warn(LinearModel model, RunContext context) {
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
}
