package org.svarkit.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Model;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.statistics.DrawPaths;

/** Ranks whole draws: the best is a joint estimate, and the best share of them a joint credible set. */
public record JointSet(
        @Option(
                value =
                        "density: the modal model and the set of highest density (Inoue and Kilian 2013). absolute, quadratic or angular:"
                                + " the Bayes estimate under that loss (Inoue and Kilian 2022); the first two depend on the variables' units.",
                byDefault = "absolute")
        Ranking ranking,

        @Option(value = "The output whose paths are ranked by a loss, and drawn.", byDefault = "responses")
        String output,

        @Option(value = "How many members of the narrowest set are drawn.", byDefault = "100", min = 0, max = 10_000)
        int shotgun) {
    public enum Ranking {
        DENSITY,
        ABSOLUTE,
        QUADRATIC,
        ANGULAR
    }

    FittedAnalysis.Statistic ranked(FittedAnalysis analysis) {
        return analysis.statistics().stream()
                .filter(statistic -> statistic.path().equals("outputs/" + output + "/estimate"))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "joint.output", "there is no output '" + output + "' with bands. Add it, or name another."));
    }

    /** @param models the reduced form of a stream */
    Inference.Outcome of(
            FittedAnalysis analysis, Draws draws, IntFunction<Model> models, List<Double> levels, RunContext context) {
        FittedAnalysis.Statistic ranked = ranked(analysis);
        double[] losses = switch (ranking) {
            case DENSITY -> ResponseDensity.negativeLogs(analysis, draws, models, context);
            case ABSOLUTE -> Losses.absolute(draws, ranked, context);
            case QUADRATIC -> Losses.quadratic(draws, ranked);
            case ANGULAR -> Losses.angular(draws, ranked, context);
        };
        int[] order = IntStream.range(0, losses.length)
                .boxed()
                .sorted(Comparator.comparingDouble(draw -> losses[draw]))
                .mapToInt(Integer::intValue)
                .toArray();
        double best = losses[order[0]];
        long ties = Arrays.stream(losses)
                .filter(loss -> loss - best <= 1e-9 * Math.abs(best))
                .count();
        if (ties > 1 && ranking == Ranking.DENSITY) {
            context.warn(
                    "modal-model-ties",
                    ties + " admissible models share the highest density, as rotations of one reduced form do."
                            + " The first is shown. A ranking by a loss tells them apart.");
        }
        String name = ranking == Ranking.DENSITY ? "modal model" : "joint Bayes estimate";
        Findings arrays = Findings.EMPTY;
        for (FittedAnalysis.Statistic statistic : analysis.statistics()) {
            // A draw's forecast holds random errors, and says little of its model.
            if (!statistic.equals(ranked)
                    && statistic.estimate().axes().stream()
                            .noneMatch(axis -> Set.of("shock", "component").contains(axis.name()))) {
                continue;
            }
            LabelledArray.Display display = statistic.estimate().display();
            arrays = arrays.with(
                    statistic
                            .path()
                            .replaceAll("/estimate$", "/joint")
                            .concat(statistic.path().endsWith("/estimate") ? "" : "_joint"),
                    enveloped(statistic, draws, order, levels)
                            .shownAs(new LabelledArray.Display(
                                    display.chart(),
                                    display.title() + ": the " + name + ", with the range of the joint sets",
                                    display.overlay())));
        }
        int members = members(levels.stream().min(Double::compare).orElse(1.0), order);
        int shown = Math.min(shotgun, members);
        if (shown > 0) {
            arrays = arrays.with(
                    "outputs/" + output + "/joint_draws",
                    DrawPaths.of(
                                    draws,
                                    ranked,
                                    IntStream.range(0, shown)
                                            .map(i -> order[(int) ((long) i * members / shown)])
                                            .toArray())
                            .shownAs(new LabelledArray.Display(
                                    Chart.SHOTGUN,
                                    "Members of the joint credible set, and the " + name,
                                    Optional.of("joint"))));
        }
        return new Inference.Outcome(
                Findings.EMPTY
                        .with("joint/draw", order[0] + 1)
                        .with("joint/ties", ties)
                        .with(
                                ranking == Ranking.DENSITY ? "joint/log_density" : "joint/expected_loss",
                                ranking == Ranking.DENSITY ? -best : best),
                arrays);
    }

    private static LabelledArray enveloped(
            FittedAnalysis.Statistic statistic, Draws draws, int[] order, List<Double> levels) {
        int from = statistic.offset();
        double[] best = Arrays.copyOfRange(
                draws.row(order[0]), from, from + statistic.estimate().size());
        List<Band> bands = new ArrayList<>();
        for (double level : levels) {
            double[] lower = best.clone();
            double[] upper = best.clone();
            for (int rank = 1; rank < members(level, order); rank++) {
                double[] row = draws.row(order[rank]);
                for (int cell = 0; cell < best.length; cell++) {
                    lower[cell] = Math.min(lower[cell], row[from + cell]);
                    upper[cell] = Math.max(upper[cell], row[from + cell]);
                }
            }
            bands.add(new Band(level, lower, upper));
        }
        return statistic.estimate().withValues(best).withBands(bands);
    }

    private static int members(double level, int[] order) {
        return (int) Math.ceil(level * order.length - 1e-9);
    }
}
