package org.svarkit.scenarios;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;

/**
 * The distribution of future shocks under a scenario (Antolín-Díaz, Petrella and Rubio-Ramírez 2021). Random shocks come
 * on top of the stated ones. All shocks explain the values that are already published. The adjusting shocks then change by the least
 * that meets the conditions and keeps those values. Shocks and values are numbered step by step. The work is done on the standard
 * normal z of {@link FutureShocks}.
 */
final class Conditioning {
    /** Gibbs sweeps over the values in ranges, after a start that is already near their distribution. */
    private static final int SWEEPS = 20;

    private final int horizon;
    private final int size;
    /** [variable][shock][age], flat. */
    private final double[] responses;

    private final double[] stated;
    private final boolean[] adjusts;
    private final FutureShocks future;
    private final List<PathCondition> published;
    /** The exact ones first. */
    private final List<PathCondition> conditions;

    private final Steering toPublished;
    private final Steering steering;
    /** The changes in the adjusting shocks that would move a published value. */
    private final Span barred = new Span();

    /** @param given [step, shock]; NaN where none is stated */
    Conditioning(
            History history,
            Matrix given,
            List<String> adjust,
            List<PathCondition> published,
            List<PathCondition> conditions) {
        this.published = published;
        this.conditions = conditions;
        horizon = given.rows();
        size = given.columns();
        responses =
                Paths.responses(history.model().slopes(), history.structure().impact(), horizon - 1);
        History.requireFinite(Stacks.column(responses));

        List<String> names = history.structure().shocks();
        adjusts = new boolean[horizon * size];
        for (int shock : Names.indicesOf("adjust", "shock", adjust, names)) {
            for (int t = 0; t < horizon; t++) {
                adjusts[t * size + shock] = Double.isNaN(given.get(t, shock));
            }
        }
        conditions.stream().filter(PathCondition::isOnShocks).forEach(range -> adjusts[range.cells()[0]] = true);
        future = FutureShocks.of(history.structure(), horizon, adjusts);
        stated = future.standard(Episode.orZero(given).toArray());

        List<double[]> onPublished = published.stream().map(this::onShocks).toList();
        toPublished = new Steering(
                onPublished,
                onPublished,
                stated.length,
                k -> new NoSolutionException(
                        "The model's errors cannot explain the values that are published after the sample."));
        onPublished.forEach(row -> barred.add(adjusting(row), 0, Subspaces.length(row)));
        List<double[]> onTargets = conditions.stream().map(this::onShocks).toList();
        steering = new Steering(
                onTargets,
                onTargets.stream().map(this::usable).toList(),
                stated.length,
                k -> new InputException(
                        conditions.get(k).isExact() ? "paths" : "ranges",
                        "the shocks that may adjust cannot bring these paths about: they are too few, act only with a delay, or a value is given twice."
                                + " List more under 'adjust', or start the path later."));
    }

    /** What each z adds to the condition's sum. */
    private double[] onShocks(PathCondition condition) {
        if (condition.isOnShocks()) {
            return future.weights(condition.dense(adjusts.length));
        }
        double[] weights = new double[adjusts.length];
        for (int k = 0; k < condition.cells().length; k++) {
            addEffects(
                    weights,
                    condition.cells()[k] / size,
                    condition.cells()[k] % size,
                    condition.weights()[k]);
        }
        return future.weights(weights);
    }

    private void addEffects(double[] weights, int step, int variable, double weight) {
        for (int shock = 0; shock < size; shock++) {
            int latest = (variable * size + shock) * horizon + step;
            for (int struck = 0; struck <= step; struck++) {
                weights[struck * size + shock] += weight * responses[latest - struck];
            }
        }
    }

    private double[] adjusting(double[] shocks) {
        double[] part = new double[shocks.length];
        for (int cell = 0; cell < part.length; cell++) {
            part[cell] = adjusts[cell] ? shocks[cell] : 0;
        }
        return part;
    }

    private double[] usable(double[] shocks) {
        return barred.removeFrom(adjusting(shocks));
    }

    private static double[] values(List<PathCondition> exact) {
        return exact.stream().mapToDouble(PathCondition::lower).toArray();
    }

    private double[] givenPublished(double[] shocks) {
        return toPublished.meet(shocks, values(published));
    }

    private Matrix bySteps(double[] standard) {
        return Matrix.adopt(horizon, size, future.shocks(standard));
    }

    /** [step, shock]: those that the published values alone call for. */
    Matrix baselineShocks() {
        return bySteps(givenPublished(new double[stated.length]));
    }

    /** [step, shock]; exact without ranges, and otherwise the mean of this many simulations. */
    Matrix meanShocks(int simulations, RandomGenerator random) {
        double[] targets = conditions.stream().allMatch(PathCondition::isExact)
                ? values(conditions)
                : Summaries.means(Stream.generate(() -> targets(noisy(random), random))
                        .limit(simulations)
                        .toList());
        return bySteps(steering.meet(givenPublished(stated.clone()), targets));
    }

    /** [step, shock]. */
    Matrix drawShocks(RandomGenerator random) {
        double[] shocks = noisy(random);
        return bySteps(steering.meet(
                shocks,
                conditions.stream().allMatch(PathCondition::isExact) ? values(conditions) : targets(shocks, random)));
    }

    /** Of the published values and the exact conditions, if all shocks adjust. */
    double logDensity() {
        return toPublished.logDensity(stated, values(published))
                + steering.logDensity(givenPublished(stated.clone()), values(conditions));
    }

    /** [value, shock]. */
    private Matrix effects() {
        return Stacks.rows(
                IntStream.range(0, stated.length)
                        .mapToObj(cell -> onShocks(PathCondition.onValue(cell, 0)))
                        .toList(),
                stated.length);
    }

    /**
     * [value, source]: what independent standard normal sources of error do to the path, if all conditions are exact.
     *
     * @param fromStart equally likely errors of the baseline, which the shocks also offset
     */
    Matrix errors(List<Matrix> fromStart) {
        Matrix effects = effects();
        Matrix start = Stacks.rows(
                fromStart.stream()
                        .map(error -> Algebra.scaled(1 / Math.sqrt(fromStart.size()), error)
                                .toArray())
                        .toList(),
                stated.length);
        Matrix errors = offset(
                Stacks.beside(effects, start.transpose()), published, Algebra.times(effects, toPublished.moves()));
        return offset(errors, conditions, Algebra.times(effects, steering.moves()));
    }

    private static Matrix offset(Matrix errors, List<PathCondition> fixed, Matrix gain) {
        Matrix sums = Stacks.rows(
                fixed.stream().map(condition -> condition.dense(errors.rows())).toList(), errors.rows());
        return fixed.isEmpty() ? errors : Algebra.minus(errors, Algebra.times(gain, Algebra.times(sums, errors)));
    }

    /**
     * The Kullback-Leibler divergence of the shocks from their distribution in the baseline, where the targets keep their covariance DD'
     * there; with exact targets it would be infinite. With W the inverse of R'R it is
     * (μ'μ + 2·tr(W·DD') − 2k − log det(W·DD'))/2 for k targets.
     *
     * @param meanShocks net of the baseline's
     */
    double divergence(Matrix meanShocks) {
        Matrix onTargets = steering.onTargets();
        Matrix unexplained = Stacks.rows(
                IntStream.range(0, conditions.size())
                        .mapToObj(k -> toPublished.meet(onTargets.row(k), new double[published.size()]))
                        .toList(),
                stated.length);
        Matrix whitened = steering.spread().whiten(unexplained);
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

    private double[] noisy(RandomGenerator random) {
        double[] shocks = Variates.normals(stated.length, random);
        Dense.add(shocks, 1, stated, 0, shocks.length);
        return givenPublished(shocks);
    }

    /** Given the shocks that do not adjust, the targets are their effect plus R'z, for standard normal z cut to the bounds. */
    private double[] targets(double[] shocks, RandomGenerator random) {
        int count = conditions.size();
        double[] noise = shocks.clone();
        Dense.add(noise, -1, stated, 0, noise.length);
        double[] fixed = shocks.clone();
        Dense.add(fixed, -1, usable(noise), 0, fixed.length);
        double[] targets =
                Algebra.times(steering.onTargets(), Stacks.column(fixed)).toArray();
        double[][] upper = Dense.rows(steering.spread().lower().transpose());
        double[] z = new double[count];
        for (int sweep = 0; sweep <= SWEEPS; sweep++) {
            for (int k = 0; k < count; k++) {
                if (sweep > 0 && conditions.get(k).isExact()) {
                    continue;
                }
                double least = Double.NEGATIVE_INFINITY;
                double most = Double.POSITIVE_INFINITY;
                for (int later = k; later < (sweep == 0 ? k + 1 : count); later++) {
                    double slope = upper[k][later];
                    if (slope != 0) {
                        double toLower = (conditions.get(later).lower() - targets[later]) / slope;
                        double toUpper = (conditions.get(later).upper() - targets[later]) / slope;
                        least = Math.max(least, z[k] + Math.min(toLower, toUpper));
                        most = Math.min(most, z[k] + Math.max(toLower, toUpper));
                    }
                }
                double next = Variates.truncatedNormal(least, most, random);
                Dense.add(targets, next - z[k], upper[k], k, count);
                z[k] = next;
            }
        }
        return targets;
    }
}
