package org.svarkit.zeros.solver;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;

/**
 * Looks for the best member of a family from several starts.
 *
 * @param reported how many leading shocks are compared to tell solutions apart
 * @param exact whether the restrictions just identify, so that a solution has to fit the covariance
 */
public record MultiStart<P extends Position<P>>(
        Family<P> family, CovarianceMisfit criterion, int reported, boolean exact) {
    /** Values of the criterion within this of each other are the same. */
    private static final double TIE = 1e-10;

    private static final double SAME_IMPACT = 1e-4;
    private static final int STARTS_IN_A_DRAW = 10;

    /**
     * The distinct solutions that fit best. Of equals, the first is the one whose shocks move their own variables most.
     *
     * @param factor L
     * @throws NoSolutionException if there is none
     */
    public List<P> solutions(int starts, Matrix factor) {
        List<P> found = fromRandomStarts(starts);
        List<P> distinct = new ArrayList<>();
        for (P position : found) {
            if (distinct.stream().allMatch(known -> distance(known, position) > SAME_IMPACT)) {
                distinct.add(position);
            }
        }
        distinct.sort(Comparator.comparingDouble(
                position -> -ownEffects(Algebra.times(Subspaces.unitRows(factor), position.whitened()))));
        return distinct;
    }

    /** For a draw: the solution reached from the estimate or, failing that, the nearest from other starts. */
    public P following(P estimate) {
        return family.near(estimate)
                .flatMap(this::solve)
                .orElseGet(() -> Collections.min(
                        fromRandomStarts(STARTS_IN_A_DRAW),
                        Comparator.comparingDouble(position -> distance(estimate, position))));
    }

    /** The starts are the same in every run, so the estimate does not depend on the seed. */
    private List<P> fromRandomStarts(int starts) {
        RandomGenerator random = new Random(2);
        List<P> found = IntStream.range(0, starts)
                .mapToObj(start -> family.random(random).flatMap(this::solve))
                .flatMap(Optional::stream)
                .toList();
        double best = found.stream()
                .mapToDouble(criterion::value)
                .min()
                .orElseThrow(() -> new NoSolutionException("The restrictions identify the shocks, but none of " + starts
                        + " starts led to an impact matrix that meets them, with their signs"
                        + (exact ? ", and fits the residual covariance" : "")
                        + ". Check any fixed values and signs against the data, or raise 'starts'."));
        return found.stream()
                .filter(position -> criterion.value(position) <= best + TIE)
                .toList();
    }

    private Optional<P> solve(P start) {
        return MarquardtScoring.minimise(criterion, start)
                .filter(position -> !exact || criterion.value(position) < TIE)
                .flatMap(family::signed);
    }

    private double distance(P first, P second) {
        Matrix gap = Algebra.minus(first.whitened(), second.whitened());
        return Algebra.maxAbs(gap.block(0, 0, gap.rows(), reported));
    }

    private double ownEffects(Matrix standardised) {
        return IntStream.range(0, reported)
                .mapToDouble(j -> Math.abs(standardised.get(j, j)))
                .sum();
    }
}
