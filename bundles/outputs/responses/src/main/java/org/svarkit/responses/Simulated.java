package org.svarkit.responses;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.DatedAdmissibility;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.simulation.Histories;
import org.svarkit.numerics.simulation.Impulse;
import org.svarkit.numerics.simulation.MonteCarlo;

/**
 * Responses and variance shares of a nonlinear model.
 *
 * @param estimate fitted to the actual data, whose histories every draw uses
 */
record Simulated(NonlinearModel model, NonlinearModel estimate, Simulation options, RunContext context) {
    private static final int MOST_COMPARED = 8;

    /** Empty for a linear model. */
    static Optional<Simulated> of(Subject subject, Simulation options, RunContext context) {
        if (subject.model().orElse(null) instanceof NonlinearModel model) {
            if (model.shocks().isEmpty()) {
                throw new InputException(
                        "this model has no structural shocks, since its errors are no surprises: the past predicts them. Ask for 'forecast', or give \"outputs\": [].");
            }
            if (!context.isDraw() && subject.uncertainty() == Subject.Uncertainty.POSTERIOR) {
                warnOfAverages(model, options, context);
            }
            return Optional.of(new Simulated(model, subject.nonlinearEstimate(), options, context));
        }
        options.requireUnused();
        return Optional.empty();
    }

    private static void warnOfAverages(NonlinearModel model, Simulation options, RunContext context) {
        model.facet(DatedAdmissibility.class)
                .flatMap(dated -> options.sets(model).stream()
                        .filter(set -> set.origins().length > 1
                                && Arrays.stream(set.origins()).anyMatch(dated::weighsAlone))
                        .findFirst())
                .ifPresent(
                        set -> context.warn(
                                "averaged-dates",
                                "The history '" + set.name()
                                        + "' averages over dates, each with a rotation and weights of its own. Their differences cancel, so the band understates how little the signs pin down. Name single dates under 'histories', or \"dates\" for each."));
    }

    private MonteCarlo engine(int steps, List<String> cumulate) {
        return new MonteCarlo(
                model,
                estimate.sample(),
                steps,
                options.isFrozen(),
                Names.indicesOf("cumulate", "variable", cumulate, model.variables()));
    }

    private List<String> shocks() {
        return options.kind() == Simulation.Kind.REDUCED_FORM ? model.variables() : model.shocks();
    }

    /** An impulse whose size was multiplied by this unit. Its control is divided by it, so that one slope serves all histories. */
    private record Scaled(Impulse impulse, double unit) implements MonteCarlo.Treatment {
        @Override
        public double[][][] apply(double[][][] shocks) {
            return impulse.apply(shocks);
        }

        @Override
        public double[] control(double[][][] shocks) {
            double[] drawn = impulse.control(shocks);
            Arrays.setAll(drawn, path -> drawn[path] / unit);
            return drawn;
        }
    }

    /** What a shock does on impact differs between histories, so each has its own scale and its own reduced-form direction. */
    private IntFunction<List<? extends MonteCarlo.Treatment>> byHistory(
            MonteCarlo engine, Histories set, int[] shocks, Map<String, Responses.Scale> scales, long seed) {
        if (scales.isEmpty() && options.kind() != Simulation.Kind.REDUCED_FORM) {
            List<Scaled> same = impulses(engine, set, shocks, scales, seed);
            return index -> same;
        }
        AtomicReferenceArray<List<Scaled>> own = new AtomicReferenceArray<>(set.origins().length);
        context.inParallel(
                own.length(),
                index -> own.set(index, impulses(engine, set.one(index), shocks, scales, seed + ((long) index << 32))));
        return own::get;
    }

    /** By shock and then by size. */
    private List<Scaled> impulses(
            MonteCarlo engine, Histories set, int[] shocks, Map<String, Responses.Scale> scales, long seed) {
        boolean reduced = options.kind() == Simulation.Kind.REDUCED_FORM;
        int count = model.shockHistory().columns();
        Matrix impact = reduced || !scales.isEmpty()
                ? engine.impact(
                        set,
                        MonteCarlo.pathsFor(model.usualPaths() / (context.isDraw() ? 100 : 10), set),
                        seed,
                        context)
                : Matrix.identity(count);
        List<Scaled> impulses = new ArrayList<>();
        for (int shock : shocks) {
            double[] direction = (reduced ? Subspaces.unitRows(impact) : Matrix.identity(count)).row(shock);
            Responses.Scale scale = scales.isEmpty() ? null : scales.get(shocks().get(shock));
            double unit = 1;
            if (scale != null) {
                double[] row = impact.row(Names.indexOf("scale", "variable", scale.variable(), model.variables()));
                if (Math.abs(Subspaces.dot(row, direction)) <= 1e-9 * Subspaces.length(row)) {
                    throw new InputException(
                            "scale." + shocks().get(shock),
                            "the shock does not move '" + scale.variable()
                                    + "' on impact, so that cannot set its size. Choose a variable that it moves.");
                }
                unit = scale.impact() / Subspaces.dot(row, direction);
            }
            for (double size : options.givenSizes()) {
                impulses.add(
                        new Scaled(new Impulse(direction, unit * size, options.kind() == Simulation.Kind.ADDED), unit));
            }
        }
        return impulses;
    }

    Findings responses(Responses.Options responses) {
        if (!responses.cumulateYearly().isEmpty() || !responses.combinations().isEmpty() || responses.halfLives()) {
            throw new InputException(
                    "cumulate_yearly, combinations and half_lives are only for linear models. Drop them.");
        }
        Names.indicesOf("scale", "shock", List.copyOf(responses.scale().keySet()), shocks());
        List<String> shown = responses.shocks().isEmpty() ? shocks() : responses.shocks();
        int[] chosen = Names.indicesOf("shocks", "shock", shown, shocks());
        int steps = responses.horizon() + 1;
        MonteCarlo engine = engine(steps, responses.cumulate());
        MonteCarlo.Moment moment = responses.moment().orElse(MonteCarlo.Moment.MEAN);
        List<Histories> sets = options.sets(estimate);
        long seed = context.random().nextLong();
        MonteCarlo.Means[] means = new MonteCarlo.Means[sets.size()];
        IntConsumer simulate = index -> means[index] = engine.differences(
                sets.get(index),
                byHistory(engine, sets.get(index), chosen, responses.scale(), seed),
                moment,
                options.pathsEach(model, sets.get(index), context),
                seed,
                context);
        if (sets.size() > MOST_COMPARED) {
            AtomicInteger done = new AtomicInteger();
            context.inParallel(
                    sets.size(),
                    simulate.andThen(index -> context.progress("histories", done.incrementAndGet(), sets.size())));
        } else {
            IntStream.range(0, sets.size()).forEach(simulate);
        }
        String title =
                (moment == MonteCarlo.Moment.MEAN ? "Simulated responses" : "Simulated responses of the variances")
                        + options.words()
                        + (responses.cumulate().isEmpty() ? "" : ", cumulated for " + Names.list(responses.cumulate()));
        boolean compares = sets.size() > 1 || options.givenSizes().size() > 1;
        Findings findings = Findings.of(
                "estimate",
                laidOut(shown, sets, steps, index -> means[index].values())
                        .shownAs(
                                sets.size() > MOST_COMPARED
                                        ? Chart.OVER_TIME
                                        : compares ? Chart.COMPARED_LINES : Chart.LINES,
                                title)
                        .uncertain());
        return context.isDraw()
                ? findings
                : findings.with("frozen", options.isFrozen())
                        .with(
                                "monte_carlo_error",
                                laidOut(shown, sets, steps, index -> means[index].errors())
                                        .shownAs(Chart.NONE, "Monte Carlo standard errors"));
    }

    /** [variable, shock, size, history, horizon]; size and history are left out if there is only one. */
    private LabelledArray laidOut(List<String> shown, List<Histories> sets, int steps, IntFunction<double[]> ofSet) {
        List<Axis> axes = new ArrayList<>(List.of(new Axis("variable", model.variables()), new Axis("shock", shown)));
        if (options.givenSizes().size() > 1) {
            axes.add(new Axis(
                    "size", options.givenSizes().stream().map(Impulse::label).toList()));
        }
        if (sets.size() > 1) {
            axes.add(new Axis("history", sets.stream().map(Histories::name).toList()));
        }
        axes.add(Axis.range("horizon", 0, steps - 1));
        return LabelledArray.of(
                Stacks.beside(IntStream.range(0, sets.size())
                                .mapToObj(ofSet)
                                .map(values -> Matrix.adopt(values.length / steps, steps, values))
                                .toArray(Matrix[]::new))
                        .toArray(),
                axes.toArray(Axis[]::new));
    }

    /** Lanne and Nyberg's (2016): in each history and for each size, a shock's summed squared responses over those of all; then the mean. */
    Findings shares(int steps, List<String> cumulate) {
        MonteCarlo engine = engine(steps, cumulate);
        int size = model.variables().size();
        int all = options.kind() == Simulation.Kind.REDUCED_FORM
                ? size
                : model.shockHistory().columns();
        List<Histories> sets = options.sets(estimate);
        long seed = context.random().nextLong();
        List<Matrix> bySet = new ArrayList<>();
        for (Histories set : sets) {
            double[][] shares = new double[set.origins().length][];
            context.inParallel(shares.length, index -> {
                Histories one = set.one(index);
                long own = seed + ((long) index << 32);
                shares[index] = sharesOf(
                        engine.differences(
                                        one,
                                        impulses(
                                                engine,
                                                one,
                                                IntStream.range(0, all).toArray(),
                                                Map.of(),
                                                own),
                                        MonteCarlo.Moment.MEAN,
                                        options.pathsEach(model, set, context),
                                        own,
                                        context)
                                .values(),
                        all,
                        steps);
            });
            bySet.add(Matrix.adopt(size, shocks().size() * steps, meanWhereDefined(shares)));
        }
        Axis variables = new Axis("variable", model.variables());
        Axis shocks = new Axis("shock", shocks());
        Axis step = Axis.range("step", 1, steps);
        String title = "Generalised shares of forecast error variance" + options.words()
                + (cumulate.isEmpty() ? "" : ", cumulated for " + Names.list(cumulate));
        Findings findings = Findings.EMPTY;
        for (int index = 0; index < sets.size(); index++) {
            findings = findings.with(
                    sets.size() == 1 ? "estimate" : sets.get(index).name() + "/estimate",
                    LabelledArray.of(bySet.get(index).toArray(), variables, shocks, step)
                            .shownAs(Chart.STACKED_SHARES, title)
                            .uncertain());
        }
        return findings;
    }

    /** A variable that no shock moves in a history, as a rate deep below its bound, has no shares there. */
    private static double[] meanWhereDefined(double[][] byHistory) {
        double[] means = new double[byHistory[0].length];
        for (int cell = 0; cell < means.length; cell++) {
            int defined = 0;
            for (double[] shares : byHistory) {
                if (!Double.isNaN(shares[cell])) {
                    means[cell] += shares[cell];
                    defined++;
                }
            }
            means[cell] /= defined;
        }
        return means;
    }

    /** @param responses [variable][shock][size][step] */
    private double[] sharesOf(double[] responses, int all, int steps) {
        int sizes = options.givenSizes().size();
        int named = shocks().size();
        double[] squares = Arrays.stream(responses).map(value -> value * value).toArray();
        for (int first = 0; first < squares.length; first += steps) {
            Paths.cumulate(squares, first, steps);
        }
        double[] shares = new double[model.variables().size() * named * steps];
        int length = all * sizes * steps;
        for (int i = 0; i < model.variables().size(); i++) {
            Cube summed = Cube.adopt(all, sizes, steps, Arrays.copyOfRange(squares, i * length, (i + 1) * length));
            for (int size = 0; size < sizes; size++) {
                for (int step = 0; step < steps; step++) {
                    double total = 0;
                    for (int shock = 0; shock < all; shock++) {
                        total += summed.get(shock, size, step);
                    }
                    for (int shock = 0; shock < named; shock++) {
                        shares[(i * named + shock) * steps + step] += summed.get(shock, size, step) / total / sizes;
                    }
                }
            }
        }
        return shares;
    }
}
