package org.svarkit.signs;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Condition;
import org.svarkit.common.algebra.Frames;
import org.svarkit.common.chains.Slices;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;

/**
 * Elliptical slice steps on the normal numbers behind a conjugate draw and its rotation: D for the coefficients, which are their mean plus LD; W for
 * Σ⁻¹ = CWW'C'; and those behind Q. A state holds the coefficients, Σ and the impact LQ.
 */
final class SliceChain implements Posterior.Gibbs {
    /** Steps for the rotation in a sweep. They reuse one reduced form's responses, and so are cheap. */
    private static final int TURNS = 3;

    private static final int MOST_SEARCHES = 20;
    private static final int SEARCH_SWEEPS = 300;

    private final NormalWishart posterior;
    private final Sample sample;
    private final SortedRestrictions rules;
    private final Runnable checkCancelled;
    private final int size;
    private final int count;
    private final Matrix mean;
    private final double[][] factor;
    /** C⁻¹', the lower factor of the posterior scale. */
    private final Matrix scaleRoot;

    /** A facet of a drawn model: the chain's own impact, which the identification hands on. */
    record Sampled(Matrix impact) {}

    /** @param wishart any A with AA' = WW' */
    private record Point(Matrix deviations, Matrix wishart, Matrix frame) {}

    SliceChain(NormalWishart posterior, Sample sample, SortedRestrictions rules, Runnable checkCancelled) {
        this.posterior = posterior;
        this.sample = sample;
        this.rules = rules;
        this.checkCancelled = checkCancelled;
        size = posterior.size();
        count = posterior.regressors();
        mean = posterior.mean();
        factor = Dense.rows(posterior.asPrior().rows());
        scaleRoot = Cholesky.ofResiduals(posterior.scale()).lower();
    }

    static NormalWishart conjugate(LinearModel estimate) {
        return estimate.facet(NormalWishart.class)
                .filter(own -> estimate.facet(Posterior.class)
                                .filter(posterior -> posterior.simulation().isEmpty())
                                .isPresent()
                        && estimate.facet(ErrorScales.class).isEmpty()
                        && estimate.facet(OwnShocks.class).isEmpty()
                        && own.regressors() == Coefficients.count(estimate.sample(), estimate.lags())
                        && own.degreesOfFreedom() > 2 * own.size())
                .orElseThrow(
                        () -> new InputException(
                                "method",
                                "it needs the conjugate posterior of one sample. Use bvar with flat, normal-wishart, or minnesota with fixed hyperparameters and no pandemic; or the inference posterior."));
    }

    static LinearModel model(LinearModel estimate, double[] state) {
        int size = estimate.size();
        int count = Coefficients.count(estimate.sample(), estimate.lags());
        Matrix covariance = Matrix.adopt(size, size, Arrays.copyOfRange(state, size * count, size * (count + size)));
        double[] impact = Arrays.copyOfRange(state, size * (count + size), state.length);
        return Coefficients.model(
                        estimate.sample(),
                        Dense.rows(state, 0, size, count),
                        new LinearModel.Covariance(covariance, estimate.divisor(), count))
                .with(Sampled.class, new Sampled(Matrix.adopt(size, impact.length / size, impact)));
    }

    private Cholesky root(Matrix wishart) {
        Matrix half = Cholesky.ofResiduals(Algebra.times(wishart, wishart.transpose()))
                .whiten(scaleRoot.transpose());
        return Cholesky.ofResiduals(Algebra.crossProduct(half, half));
    }

    private LinearModel reducedForm(Matrix deviations, Matrix lower) {
        return Coefficients.model(
                sample,
                Dense.rows(Algebra.plus(mean, Algebra.times(lower, deviations))),
                new LinearModel.Covariance(Algebra.times(lower, lower.transpose()), sample.fittedRows(), count));
    }

    private Matrix freshDeviations(RandomGenerator random) {
        double[][] noise = Dense.rows(Matrix.adopt(size, count, Variates.normals(size * count, random)));
        Dense.solveAll(factor, noise);
        return Matrix.ofRows(noise);
    }

    private double[] state(Point point) {
        Matrix lower = root(point.wishart()).lower();
        LinearModel model = reducedForm(point.deviations(), lower);
        return Stream.of(Coefficients.of(model), model.covariance(), Algebra.times(lower, point.frame()))
                .flatMapToDouble(part -> Arrays.stream(part.toArray()))
                .toArray();
    }

    private Point point(double[] state) {
        Cholesky root = Cholesky.ofResiduals(
                Matrix.adopt(size, size, Arrays.copyOfRange(state, size * count, size * (count + size))));
        double[] impact = Arrays.copyOfRange(state, size * (count + size), state.length);
        return new Point(
                root.whiten(Algebra.minus(Matrix.adopt(size, count, Arrays.copyOf(state, size * count)), mean)),
                root.whiten(scaleRoot).transpose(),
                root.whiten(Matrix.adopt(size, impact.length / size, impact)));
    }

    /** Starts from a random model, and lets violations cost ever more until none is left. */
    @Override
    public double[] start(RandomGenerator random) {
        int columns = rules.comparesAllShocks() ? size : rules.shocks().size();
        Supplier<Matrix> frames =
                () -> Frames.orthonormal(Matrix.adopt(size, columns, Variates.normals(size * columns, random)));
        for (int search = 0; search < MOST_SEARCHES; search++) {
            Point point = new Point(
                    freshDeviations(random),
                    Frames.wishartFactor(size, posterior.degreesOfFreedom(), random),
                    frames.get());
            Matrix lower = root(point.wishart()).lower();
            List<Matrix> impacts = Stream.generate(frames)
                    .limit(20)
                    .map(frame -> Algebra.times(lower, frame))
                    .toList();
            double[] sizes = rules.on(reducedForm(point.deviations(), lower)).stream()
                    .mapToDouble(condition -> Math.max(
                            Double.MIN_NORMAL,
                            Subspaces.length(impacts.stream()
                                    .mapToDouble(condition::margin)
                                    .toArray())))
                    .toArray();
            for (int sweep = 0; sweep < SEARCH_SWEEPS; sweep++) {
                checkCancelled.run();
                double cost = 10 * Math.pow(1.03, sweep);
                point = sweep(
                        point,
                        (conditions, impact) -> -cost
                                * IntStream.range(0, sizes.length)
                                        .mapToDouble(k ->
                                                Math.max(0, -conditions.get(k).margin(impact)) / sizes[k])
                                        .sum(),
                        false,
                        random);
                if (logFactor(point, SliceChain::admits) == 0) {
                    return state(point);
                }
            }
        }
        throw new NoSolutionException(
                "A search found no model that meets all restrictions. Check that they do not contradict each other or the data.");
    }

    private static double admits(List<Condition> conditions, Matrix impact) {
        return conditions.stream().allMatch(condition -> condition.holds(impact)) ? 0 : Double.NEGATIVE_INFINITY;
    }

    /** A restriction that is linear in one shock takes a single product with its column. */
    private boolean admitsRotation(RotationConstraints space, Matrix frame) {
        for (int shock = 0; shock < rules.shocks().size(); shock++) {
            double[] column = frame.column(shock);
            for (int place : rules.own(shock)) {
                double margin = Subspaces.dot(space.row(place), column) + space.constant(place);
                if (!(margin > 0 || (margin == 0 && !rules.list().get(place).isStrict()))) {
                    return false;
                }
            }
        }
        Matrix impact = Algebra.times(space.factor(), frame);
        return Arrays.stream(rules.joint())
                .allMatch(place -> space.condition(place).holds(impact));
    }

    private double logFactor(Point point, ToDoubleBiFunction<List<Condition>, Matrix> judge) {
        Matrix lower = root(point.wishart()).lower();
        try {
            return judge.applyAsDouble(
                    rules.on(reducedForm(point.deviations(), lower)), Algebra.times(lower, point.frame()));
        } catch (NoSolutionException withoutLongRun) {
            return Double.NEGATIVE_INFINITY;
        }
    }

    /** W may be turned to [A 0]. Of the noise beside A only the cross product counts, and so a Wishart factor stands for it.
     *
     * @param isExact whether the judge only admits or rejects, which rotations can be tested for faster
     */
    private Point sweep(
            Point from, ToDoubleBiFunction<List<Condition>, Matrix> judge, boolean isExact, RandomGenerator random) {
        Matrix deviations = Matrix.adopt(
                size,
                count,
                Slices.elliptical(
                        cells -> logFactor(
                                new Point(Matrix.adopt(size, count, cells), from.wishart(), from.frame()), judge),
                        from.deviations().toArray(),
                        freshDeviations(random).toArray(),
                        random));
        Matrix wide = Matrix.adopt(
                size,
                2 * size,
                Slices.elliptical(
                        cells -> logFactor(
                                new Point(deviations, Matrix.adopt(size, 2 * size, cells), from.frame()), judge),
                        Stacks.beside(from.wishart(), Matrix.zeros(size, size)).toArray(),
                        Stacks.beside(
                                        Matrix.adopt(size, size, Variates.normals(size * size, random)),
                                        Frames.wishartFactor(size, posterior.degreesOfFreedom() - size, random))
                                .toArray(),
                        random));
        Matrix lower = root(wide).lower();
        LinearModel model = reducedForm(deviations, lower);
        ToDoubleFunction<Matrix> ofFrame;
        if (isExact) {
            RotationConstraints space = new RotationConstraints(rules, model);
            ofFrame = candidate -> admitsRotation(space, candidate) ? 0 : Double.NEGATIVE_INFINITY;
        } else {
            List<Condition> conditions = rules.on(model);
            ofFrame = candidate -> judge.applyAsDouble(conditions, Algebra.times(lower, candidate));
        }
        Matrix frame = from.frame();
        for (int turn = 0; turn < TURNS; turn++) {
            frame = Frames.moved(frame, ofFrame, random);
        }
        return new Point(
                deviations,
                Cholesky.ofResiduals(Algebra.times(wide, wide.transpose())).lower(),
                frame);
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (state, random) -> System.arraycopy(
                state(sweep(point(state), SliceChain::admits, true, random)), 0, state, 0, state.length);
    }

    @Override
    public String name(int cell) {
        return cell < size * count
                ? "a coefficient in " + sample.variables().get(cell / count)
                : cell < size * (count + size) ? "the covariance" : "an impact";
    }
}
