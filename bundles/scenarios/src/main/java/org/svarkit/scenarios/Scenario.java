package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.statistics.PValues;

/** Forecasts given future shocks, future paths of variables, or both (Kilian and Lütkepohl 2017, section 4.4). */
@Component(service = Output.class, property = Method.NAME + "=scenario")
public final class Scenario implements Output<Scenario.Options> {

    public record Target(
            @Option(value = "The variable that follows the path.", refers = Option.Refers.VARIABLE)
            String variable,

            @Option("Its values at consecutive steps.") List<Double> values,

            @Option(value = "The step of the first value.", byDefault = "1", min = 1, max = 200)
            int from) {}

    public record Options(
            @Option(value = "The number of periods after the end of the sample.", byDefault = "12", min = 1, max = 200)
            int horizon,

            @Option(
                    value = "For each shock named, its values from the first step on, in standard deviations.",
                    byDefault = "{}",
                    refers = Option.Refers.SHOCK)
            Map<String, List<Double>> shocks,

            @Option("Past shocks that happen again from the first step.")
            Optional<Episode> episode,

            @Option(value = "Paths that variables must follow.", byDefault = "[]")
            List<Target> paths,

            @Option(
                    value =
                            "The shocks that bring those paths about, by the smallest values that do. Default: all, identified or not.",
                    refers = Option.Refers.SHOCK)
            Optional<List<String>> adjust,

            @Option(
                    value = "The future path of each exogenous series, as in forecast.",
                    byDefault = "{}",
                    refers = Option.Refers.SERIES)
            Map<String, List<Double>> future,

            @Option(
                    value = "The coverage of the Gaussian bands, which reflect future shocks but not estimation error.",
                    byDefault = "[0.68, 0.9]")
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
            if (shocks.isEmpty() && episode.isEmpty() && paths.isEmpty()) {
                throw new InputException("state the scenario: give 'shocks', 'episode' or 'paths'.");
            }
            if (paths.stream().anyMatch(path -> path.from() + path.values().size() - 1 > horizon)) {
                throw new InputException(
                        "paths", "a path runs past the horizon of " + horizon + ". Raise the horizon.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A forecast under given future shocks, a past episode's, or those that make variables follow given paths, with checks that the shocks are modest.",
                "Baumeister and Kilian (2014); Waggoner and Zha (1999); Kilian and Lütkepohl (2017), section 4.4",
                "{\"method\": \"scenario\", \"paths\": [{\"variable\": \"rate\", \"values\": [3, 3, 3, 3]}], \"adjust\": [\"monetary\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return options.shocks().isEmpty()
                        && options.episode().isEmpty()
                        && options.adjust().isEmpty()
                ? Needs.MODEL
                : Needs.SHOCKS;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        History history = History.completed(subject);
        LinearModel model = history.model();
        int size = model.size();
        int horizon = options.horizon();
        Matrix baseline = history.baseline(horizon, options.future());
        Matrix stated = Episode.future(history, horizon, options.shocks(), options.episode());
        double[] responses = Paths.responses(model.slopes(), history.structure().impact(), horizon - 1);
        // Both sides are numbered step by step: from all future shocks to all future values.
        Matrix effects = History.requireFinite(Matrix.of(
                horizon * size,
                horizon * size,
                (i, j) -> i / size < j / size
                        ? 0
                        : responses[(i % size * size + j % size) * horizon + i / size - j / size]));
        int[] cells = options.paths().stream()
                .flatMapToInt(path -> IntStream.range(0, path.values().size())
                        .map(t -> (path.from() - 1 + t) * size
                                + Names.indexOf("paths", "variable", path.variable(), model.variables())))
                .toArray();
        double[] wanted = options.paths().stream()
                .flatMap(path -> path.values().stream())
                .mapToDouble(value -> value)
                .toArray();
        Matrix steering = steering(history, effects.selectRows(cells), stated, options);
        double[] unsteered =
                Algebra.plus(baseline, history.effect(Episode.orZero(stated))).toArray();
        Matrix added =
                Algebra.times(steering, Matrix.of(cells.length, 1, (k, unused) -> wanted[k] - unsteered[cells[k]]));
        Matrix shocks = Algebra.plus(Episode.orZero(stated), Matrix.adopt(horizon, size, added.toArray()));
        Matrix difference = history.effect(shocks);
        Axis dates = Axis.dates(model.sample().dates().following(horizon));
        Findings gap = Findings.of(
                "difference",
                history.byVariable("Scenario less baseline", dates, difference).uncertain());
        if (context.isDraw()) {
            return gap;
        }
        // Random shocks come on top of the scenario's, and the adjusting ones undo their effect on the given paths.
        Matrix noise =
                Algebra.minus(effects, Algebra.times(Algebra.times(effects, steering), effects.selectRows(cells)));
        Matrix deviations = Matrix.of(horizon, size, (t, i) -> Subspaces.length(noise.row(t * size + i)));
        Matrix path = Algebra.plus(baseline, difference);
        List<Band> bands = options.levels().stream()
                .map(level -> {
                    Matrix width = Algebra.scaled(PValues.normalWidth(level), deviations);
                    return new Band(
                            level,
                            Algebra.minus(path, width).transpose().toArray(),
                            Algebra.plus(path, width).transpose().toArray());
                })
                .toList();
        return Findings.of(
                        "estimate",
                        history.byVariable("Forecast under the scenario", dates, path)
                                .withBands(bands))
                .withAll(gap)
                .with("baseline", history.byVariable("", dates, baseline).shownAs(Chart.NONE, "Baseline forecast"))
                .with(
                        "standard_deviation",
                        history.byVariable("", dates, deviations)
                                .shownAs(Chart.NONE, "Standard deviations under the scenario"))
                .withAll(shockFindings(history, shocks, dates, context));
    }

    /** [future shock, target]: the smallest adjusting shocks that raise one target by 1 and leave the others. */
    private static Matrix steering(History history, Matrix onTargets, Matrix stated, Options options) {
        List<String> names = history.structure().shocks();
        int size = names.size();
        List<String> adjust = options.adjust().orElse(names);
        Names.indicesOf("adjust", "shock", adjust, names);
        Matrix usable = Matrix.of(onTargets.columns(), onTargets.rows(), (cell, k) -> {
            boolean free =
                    adjust.contains(names.get(cell % size)) && Double.isNaN(stated.get(cell / size, cell % size));
            return free ? onTargets.get(k, cell) : 0;
        });
        Matrix upper = LeastSquares.of(usable, Matrix.zeros(usable.rows(), 0)).factor();
        for (int k = 0; k < onTargets.rows(); k++) {
            if (!(Math.abs(upper.get(k, k)) > 1e-7 * Subspaces.length(onTargets.row(k)))) {
                throw new InputException(
                        "paths",
                        "the shocks that may adjust cannot bring these paths about: they are too few, act only with a delay, or a value is given twice."
                                + " List more under 'adjust', or start the path later.");
            }
        }
        return LeastSquares.solveUpper(upper, new Cholesky(upper.transpose()).whiten(usable.transpose()))
                .transpose();
    }

    private static Findings shockFindings(History history, Matrix shocks, Axis dates, RunContext context) {
        Map<Integer, double[]> used = new TreeMap<>();
        for (int shock = 0; shock < shocks.columns(); shock++) {
            double[] sequence = shocks.column(shock);
            int length = IntStream.range(0, sequence.length)
                            .filter(t -> Math.abs(sequence[t]) > 1e-9)
                            .max()
                            .orElse(-1)
                    + 1;
            if (length > 0) {
                used.put(shock, Arrays.copyOf(sequence, length));
            }
        }
        return Findings.of(
                        "shocks",
                        LabelledArray.of(
                                        shocks.transpose(),
                                        new Axis("shock", history.structure().shocks()),
                                        dates)
                                .shownAs(Chart.LINES, "The scenario's shocks"))
                .withAll(Modesty.of(history, used, context));
    }
}
