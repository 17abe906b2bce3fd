package org.svarkit.scenarios;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.common.paths.StartErrors;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;

/**
 * The distribution of future shocks under a scenario (Antolín-Díaz, Petrella and Rubio-Ramírez 2021). Random shocks come
 * on top of the stated ones, and the adjusting shocks change by the least that meets the conditions. Shocks and values
 * are numbered step by step. The work is done on the standard normal z of {@link FutureShocks}.
 */
final class Conditioning {
    /** Gibbs sweeps over the values in ranges, after a start that is already near their distribution. */
    private static final int SWEEPS = 20;

    private final int horizon;
    private final int size;
    private final Matrix effects;
    private final double[] stated;
    private final boolean[] adjusts;
    private final FutureShocks future;
    /** The exact ones first. */
    private final List<Bounds> conditions = new ArrayList<>();
    /** D, [condition, shock]. */
    private final Matrix onTargets;
    /** R with R'R = DD' over the adjusting shocks. */
    private final Matrix upper;
    /** [shock, condition]: the smallest adjusting shocks that raise one target by 1 and leave the others. */
    private final Matrix steering;

    /**
     * lower ≤ weights · shocks ≤ upper.
     *
     * @param value the number of the value that is bounded, or −1 if it is a shock
     */
    private record Bounds(double[] weights, double lower, double upper, int value) {}

    Conditioning(History history, Matrix baseline, Scenario.Options options) {
        horizon = options.horizon();
        size = baseline.columns();
        Cube responses = Cube.adopt(
                size,
                size,
                horizon,
                Paths.responses(history.model().slopes(), history.structure().impact(), horizon - 1));
        effects = History.requireFinite(effects(responses));
        Matrix given = Episode.future(history, horizon, options.shocks(), options.episode());

        List<String> names = history.structure().shocks();
        List<String> adjust = options.adjust().orElse(names);
        Names.indicesOf("adjust", "shock", adjust, names);
        adjusts = new boolean[horizon * size];
        for (int t = 0; t < horizon; t++) {
            for (int k = 0; k < size; k++) {
                adjusts[t * size + k] = adjust.contains(names.get(k)) && Double.isNaN(given.get(t, k));
            }
        }
        for (Scenario.Target path : options.paths()) {
            int variable = Names.indexOf(
                    "paths", "variable", path.variable(), history.model().variables());
            for (int t = 0; t < path.values().size(); t++) {
                add(
                        baseline,
                        path.from() - 1 + t,
                        variable,
                        path.values().get(t),
                        path.values().get(t));
            }
        }
        options.ranges().forEach(range -> add(range, history, baseline));
        future = FutureShocks.of(history.structure(), horizon, adjusts);
        stated = future.standard(Episode.orZero(given).toArray());
        conditions.replaceAll(
                bounds -> new Bounds(future.weights(bounds.weights()), bounds.lower(), bounds.upper(), bounds.value()));

        onTargets = Stacks.rows(conditions.stream().map(Bounds::weights).toList(), stated.length);
        Matrix usable =
                Matrix.of(stated.length, conditions.size(), (cell, k) -> adjusts[cell] ? onTargets.get(k, cell) : 0);
        upper = LeastSquares.of(usable, Matrix.zeros(usable.rows(), 0)).factor();
        for (int k = 0; k < conditions.size(); k++) {
            if (!(Math.abs(upper.get(k, k)) > 1e-7 * Subspaces.length(onTargets.row(k)))) {
                throw new InputException(
                        isExact(k) ? "paths" : "ranges",
                        "the shocks that may adjust cannot bring these paths about: they are too few, act only with a delay, or a value is given twice."
                                + " List more under 'adjust', or start the path later.");
            }
        }
        steering = LeastSquares.solveUpper(upper, new Cholesky(upper.transpose()).whiten(usable.transpose()))
                .transpose();
    }

    private void add(Scenario.Range range, History history, Matrix baseline) {
        double least = range.lower().orElse(Double.NEGATIVE_INFINITY);
        double most = range.upper().orElse(Double.POSITIVE_INFINITY);
        for (int step = range.from() - 1; step < range.to().orElse(range.from()); step++) {
            if (range.variable().isPresent()) {
                add(
                        baseline,
                        step,
                        Names.indexOf(
                                "ranges",
                                "variable",
                                range.variable().get(),
                                history.model().variables()),
                        least,
                        most);
            } else {
                int cell = step * size
                        + Names.indexOf(
                                "ranges",
                                "shock",
                                range.shock().orElseThrow(),
                                history.structure().shocks());
                double[] weights = new double[adjusts.length];
                weights[cell] = 1;
                adjusts[cell] = true;
                conditions.add(new Bounds(weights, least, most, -1));
            }
        }
    }

    private void add(Matrix baseline, int step, int variable, double least, double most) {
        double origin = baseline.get(step, variable);
        conditions.add(
                new Bounds(effects.row(step * size + variable), least - origin, most - origin, step * size + variable));
    }

    /** [step, shock]; exact without ranges, and otherwise the mean of this many simulations. */
    Matrix meanShocks(int simulations, RandomGenerator random) {
        double[] targets = conditions.stream().mapToDouble(Bounds::lower).toArray();
        if (!IntStream.range(0, targets.length).allMatch(this::isExact)) {
            targets = Summaries.means(Stream.generate(() -> targets(noisy(random), random))
                    .limit(simulations)
                    .toList());
        }
        return steered(stated.clone(), targets);
    }

    /** [step, shock]. */
    Matrix drawShocks(RandomGenerator random) {
        double[] shocks = noisy(random);
        return steered(shocks, targets(shocks, random));
    }

    /**
     * [step, variable]: the standard deviations of the variables, if all conditions are exact.
     *
     * @param fromStart equally likely errors of the baseline, which the adjusting shocks also offset
     */
    Matrix deviations(List<Matrix> fromStart) {
        Matrix free = Stacks.rows(
                IntStream.range(0, effects.rows())
                        .mapToObj(cell -> future.weights(effects.row(cell)))
                        .toList(),
                stated.length);
        Matrix noise = Algebra.minus(free, Algebra.times(Algebra.times(free, steering), onTargets));
        List<Matrix> left = fromStart.stream()
                .map(error -> {
                    double[] values = error.toArray();
                    Matrix offset = Algebra.times(
                            free,
                            Algebra.times(
                                    steering,
                                    Matrix.of(
                                            conditions.size(),
                                            1,
                                            (k, only) ->
                                                    values[conditions.get(k).value()])));
                    return Algebra.minus(error, Matrix.adopt(horizon, size, offset.toArray()));
                })
                .toList();
        return Matrix.of(
                horizon, size, (t, i) -> StartErrors.widen(Subspaces.length(noise.row(t * size + i)), left, t, i));
    }

    /**
     * The Kullback-Leibler divergence of the shocks from their usual distribution, where the targets keep the covariance DD' of the
     * baseline; with exact targets it would be infinite. With W the inverse of R'R it is
     * (μ'μ + 2·tr(W·DD') − 2k − log det(W·DD'))/2 for k targets.
     */
    double divergence(Matrix meanShocks) {
        Matrix whitened = new Cholesky(upper.transpose()).whiten(onTargets);
        double[] mean = future.standard(meanShocks.toArray());
        double[] cells = whitened.toArray();
        double ofCovariance = conditions.isEmpty()
                ? 0
                : 2 * (Subspaces.dot(cells, cells) - conditions.size())
                        - Cholesky.of(Algebra.times(whitened, whitened.transpose()))
                                .map(Cholesky::logDeterminant)
                                .orElse(0.0);
        return Math.max(0, Subspaces.dot(mean, mean) + ofCovariance) / 2;
    }

    private boolean isExact(int condition) {
        return conditions.get(condition).lower() == conditions.get(condition).upper();
    }

    private double[] noisy(RandomGenerator random) {
        double[] shocks = Variates.normals(stated.length, random);
        Dense.add(shocks, 1, stated, 0, shocks.length);
        return shocks;
    }

    private Matrix steered(double[] shocks, double[] targets) {
        Matrix gaps = Matrix.of(
                targets.length,
                1,
                (k, unused) -> targets[k] - Subspaces.dot(conditions.get(k).weights(), shocks));
        Dense.add(shocks, 1, Algebra.times(steering, gaps).toArray(), 0, shocks.length);
        return Matrix.adopt(horizon, size, future.shocks(shocks));
    }

    /** Given the shocks that do not adjust, the targets are their effect plus R'z, for standard normal z cut to the bounds. */
    private double[] targets(double[] shocks, RandomGenerator random) {
        int count = conditions.size();
        double[] fixed = IntStream.range(0, shocks.length)
                .mapToDouble(cell -> adjusts[cell] ? stated[cell] : shocks[cell])
                .toArray();
        double[] targets = conditions.stream()
                .mapToDouble(bounds -> Subspaces.dot(bounds.weights(), fixed))
                .toArray();
        double[] z = new double[count];
        for (int sweep = 0; sweep <= SWEEPS; sweep++) {
            for (int k = 0; k < count; k++) {
                if (sweep > 0 && isExact(k)) {
                    continue;
                }
                double least = Double.NEGATIVE_INFINITY;
                double most = Double.POSITIVE_INFINITY;
                for (int later = k; later < (sweep == 0 ? k + 1 : count); later++) {
                    double slope = upper.get(k, later);
                    if (slope != 0) {
                        double toLower = (conditions.get(later).lower() - targets[later]) / slope;
                        double toUpper = (conditions.get(later).upper() - targets[later]) / slope;
                        least = Math.max(least, z[k] + Math.min(toLower, toUpper));
                        most = Math.min(most, z[k] + Math.max(toLower, toUpper));
                    }
                }
                double next = Variates.truncatedNormal(least, most, random);
                Dense.add(targets, next - z[k], upper.row(k), k, count);
                z[k] = next;
            }
        }
        return targets;
    }

    /** [step and variable, step and shock]: what each future shock does to each future value. */
    private static Matrix effects(Cube responses) {
        int size = responses.rows();
        int steps = responses.layers();
        List<double[]> rows = new ArrayList<>();
        for (int step = 0; step < steps; step++) {
            for (int i = 0; i < size; i++) {
                int now = step;
                int variable = i;
                rows.add(Matrix.of(
                                steps,
                                size,
                                (struck, shock) -> now < struck ? 0 : responses.get(variable, shock, now - struck))
                        .toArray());
            }
        }
        return Stacks.rows(rows, steps * size);
    }
}
