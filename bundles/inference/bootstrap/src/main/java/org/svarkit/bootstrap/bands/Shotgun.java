package org.svarkit.bootstrap.bands;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.options.Shape;
import org.svarkit.numerics.statistics.DrawPaths;

/** Whole draws as paths, and how many of them have a given shape (Kilian and Lütkepohl 2017, section 12.11.1). */
public final class Shotgun {
    private static final int PATHS_OF_A_SHAPE = 50;

    private final Draws draws;
    private final BootstrapOptions options;
    private final Set<String> unused;

    public Shotgun(Draws draws, BootstrapOptions options) {
        this.draws = draws;
        this.options = options;
        this.unused = new LinkedHashSet<>(options.shapes().keySet());
    }

    /** @param sets the draws in the joint set of each level; none under a pointwise band */
    public Findings of(FittedAnalysis.Statistic statistic, List<int[]> sets) {
        if (statistic.estimate().display().chart() != Chart.LINES) {
            return Findings.EMPTY;
        }
        int[] members = sets.isEmpty()
                ? IntStream.range(0, draws.count()).toArray()
                : sets.get(options.levels().indexOf(options.widest()));
        String group = statistic.path().substring(0, statistic.path().lastIndexOf('/') + 1);
        Findings findings = options.shotgun() == 0
                ? Findings.EMPTY
                : Findings.of(
                        statistic.path() + "_draws", paths(statistic, members, options.shotgun(), "Single draws"));
        for (Map.Entry<String, List<Shape>> named : options.shapes().entrySet()) {
            if (named.getValue().stream()
                    .allMatch(shape -> statistic.path().equals("outputs/" + shape.output() + "/estimate"))) {
                unused.remove(named.getKey());
                Predicate<double[]> all = named.getValue().stream()
                        .map(shape -> shape.on(statistic))
                        .reduce(row -> true, Predicate::and);
                int[] matching = Arrays.stream(members)
                        .filter(draw -> all.test(draws.row(draw)))
                        .toArray();
                String key = group + named.getKey().replace('/', ' ');
                findings = findings.with(key + "_share", (double) matching.length / members.length)
                        .with(
                                key + "_draws",
                                paths(
                                        statistic,
                                        matching,
                                        options.shotgun() > 0 ? options.shotgun() : PATHS_OF_A_SHAPE,
                                        "Draws with the shape " + named.getKey()));
                if (sets.stream().anyMatch(set -> set.length < draws.count())) {
                    findings = findings.with(key + "_share_by_level", sharesByLevel(sets, all, named.getKey()));
                }
            }
        }
        return findings;
    }

    public void requireAllUsed() {
        if (!unused.isEmpty()) {
            throw new InputException(
                    "shapes." + unused.iterator().next(),
                    "its conditions must all name one output that has paths with bands, such as 'responses'.");
        }
    }

    private LabelledArray paths(FittedAnalysis.Statistic statistic, int[] among, int most, String title) {
        return DrawPaths.of(draws, statistic, Arrays.stream(among).limit(most).toArray())
                .shownAs(new LabelledArray.Display(
                        Chart.SHOTGUN,
                        title,
                        Optional.of(statistic.path().substring(statistic.path().lastIndexOf('/') + 1))));
    }

    private LabelledArray sharesByLevel(List<int[]> sets, Predicate<double[]> shape, String name) {
        return LabelledArray.of(
                        sets.stream()
                                .mapToDouble(set -> Arrays.stream(set)
                                                .filter(draw -> shape.test(draws.row(draw)))
                                                .count()
                                        / (double) set.length)
                                .toArray(),
                        new Axis(
                                "level",
                                options.levels().stream().map(String::valueOf).toList()))
                .shownAs(Chart.TABLE, "Share of each joint set with the shape " + name);
    }
}
