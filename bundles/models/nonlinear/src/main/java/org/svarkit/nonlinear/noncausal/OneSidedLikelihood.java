package org.svarkit.nonlinear.noncausal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.sampling.Variates;

/**
 * The likelihood of A*(L)(y_t − μ) = u_t with roots on both sides of the unit circle (Kilian and Lütkepohl 2017, equation
 * 18.7.9): that of the causal VAR with t errors, plus for each date the log moduli of the companion's roots outside.
 */
final class OneSidedLikelihood {
    /** With more ways than this to mirror roots, a random sample of them is screened. */
    private static final int MOST_MIRRORINGS = 1024;

    private static final int NEIGHBOURS = 200;

    /** In standard errors. */
    private static final double NEIGHBOURHOOD = 2;

    private final LeadLagLikelihood causal;
    private final int size;
    private final int dates;

    /** The whitened lags [regressor, date] and data [variable, date], and their Gaussian VAR. */
    private final Matrix lags;

    private final Matrix targets;
    private final Matrix slopes;

    OneSidedLikelihood(LinearModel linear) {
        this.causal = new LeadLagLikelihood(linear, 0);
        this.size = linear.size();
        this.dates = linear.sample().fittedRows();
        this.lags = causal.whitened(1, linear.lags());
        this.targets = causal.whitened(0, 1);
        this.slopes = LeadLagLikelihood.regression(lags, targets);
    }

    /** For each real root and each complex pair, an orthonormal basis of its left invariant subspace. */
    private static List<Matrix> roots(Matrix slopes) {
        Matrix companion = Companion.matrix(slopes);
        return Companion.eigenvalues(companion).stream()
                .filter(root -> root.imaginary() >= 0)
                .map(root -> leftSubspace(companion, root))
                .toList();
    }

    private static Matrix leftSubspace(Matrix companion, Companion.Root root) {
        Matrix identity = Matrix.identity(companion.rows());
        Matrix shifted = Algebra.minus(companion.transpose(), Algebra.scaled(root.real(), identity));
        return root.imaginary() == 0
                ? Subspaces.of(shifted).after(companion.rows() - 1)
                : Subspaces.of(Algebra.plus(
                                Algebra.times(shifted, shifted),
                                Algebra.scaled(root.imaginary() * root.imaginary(), identity)))
                        .after(companion.rows() - 2);
    }

    /** The ways to mirror roots, all of which fit a Gaussian likelihood about equally well. */
    int mirrorings() {
        return (int) Math.min(MOST_MIRRORINGS, Math.pow(2, roots(slopes).size()));
    }

    /**
     * Searches start from mirror images of the Gaussian VAR, and of VARs near it, in which a complex pair of roots may have
     * become two real ones that can be mirrored apart. Each number of roots outside takes its turn, with its likeliest image.
     */
    Starts search(int starts, RunContext context) {
        RandomGenerator random = context.random();
        List<Matrix> roots = roots(slopes);
        boolean all = roots.size() <= Integer.numberOfTrailingZeros(MOST_MIRRORINGS);
        Matrix perturbation = Algebra.scaled(
                NEIGHBOURHOOD,
                Cholesky.ofResiduals(Algebra.times(lags, lags.transpose())).whiten(Matrix.identity(lags.rows())));
        List<Image> images = Stream.concat(
                        ranked(IntStream.range(0, mirrorings())
                                        .mapToObj(image -> mirrored(
                                                slopes,
                                                roots,
                                                root -> all
                                                        ? (image >> root & 1) == 1
                                                        : image > 0 && random.nextBoolean())))
                                .stream(),
                        ranked(Stream.generate(() -> Algebra.plus(
                                                slopes,
                                                Algebra.times(
                                                        Matrix.adopt(
                                                                size,
                                                                lags.rows(),
                                                                Variates.normals(size * lags.rows(), random)),
                                                        perturbation)))
                                        .limit(Math.max(NEIGHBOURS, starts))
                                        .map(other -> mirrored(other, roots(other), root -> random.nextBoolean())))
                                .stream())
                .sorted(Comparator.comparingInt(Image::rank).thenComparingDouble(image -> -image.value()))
                .limit(starts)
                .toList();
        return Starts.run(
                images.size(),
                context,
                "The series may not be stationary. Difference them, or raise 'starts'.",
                (start, own) -> QuasiNewton.maximise(this::at, images.get(start).point(), QuasiNewton.PRECISE));
    }

    /** @param rank by likelihood, among those with as many roots outside */
    private record Image(double[] point, double value, int rank) {}

    private List<Image> ranked(Stream<Optional<Matrix>> candidates) {
        int[] counts = new int[lags.rows() + 1];
        List<Image> images = new ArrayList<>();
        candidates
                .flatMap(candidate -> candidate.flatMap(this::point).stream())
                .map(point -> new Optimum(point, at(point, new double[point.length]), false))
                .filter(start -> Double.isFinite(start.value()))
                .sorted(Comparator.comparingDouble(start -> -start.value()))
                .forEachOrdered(start -> images.add(new Image(
                        start.point(),
                        start.value(),
                        counts[
                                RootSplit.of(causal.lagsAt(start.point()))
                                        .orElseThrow()
                                        .outsideCount()]++)));
        return images;
    }

    /**
     * The slopes with the same autocovariances whose chosen roots are inverted. If z = W'Y follows z_t = Λz_(t−1) + W'(u_t, 0)
     * with the variance Γ, then u_t − Σ·W_top·Λ'⁻¹Γ⁻¹z_(t−1) is white too; here Σ = I.
     */
    private Optional<Matrix> mirrored(Matrix causalSlopes, List<Matrix> roots, IntPredicate choice) {
        Matrix[] chosen = IntStream.range(0, roots.size())
                .filter(choice)
                .mapToObj(roots::get)
                .toArray(Matrix[]::new);
        if (chosen.length == 0) {
            return Optional.of(causalSlopes);
        }
        Matrix basis = Stacks.beside(chosen);
        Matrix states = Algebra.crossProduct(basis, lags);
        Matrix variance = Algebra.scaled(1.0 / dates, Algebra.times(states, states.transpose()));
        return Algebra.solve(
                        Algebra.crossProduct(basis, basis),
                        Algebra.crossProduct(basis, Algebra.crossProduct(Companion.matrix(causalSlopes), basis)))
                .flatMap(turned -> Algebra.solve(Algebra.times(variance, turned), basis.transpose()))
                .map(weights ->
                        Algebra.plus(causalSlopes, Algebra.times(basis.block(0, 0, size, basis.columns()), weights)));
    }

    private Optional<double[]> point(Matrix candidate) {
        Matrix errors = Algebra.minus(targets, Algebra.times(candidate, lags));
        return Cholesky.of(Algebra.scaled(1.0 / dates, Algebra.times(errors, errors.transpose())))
                .map(scale -> causal.point(candidate, scale));
    }

    double at(double[] point, double[] gradient) {
        Optional<RootSplit> split = RootSplit.of(causal.lagsAt(point));
        if (split.isEmpty()) {
            return Double.NEGATIVE_INFINITY;
        }
        double value = causal.at(point, gradient) + dates * split.get().logModuli();
        Matrix backward = split.get().backward();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < backward.rows(); j++) {
                gradient[i * backward.rows() + j] += dates * backward.get(j, i);
            }
        }
        return value;
    }

    LeadsAndLags inDataUnits(double[] point) {
        return causal.inDataUnits(point);
    }
}
