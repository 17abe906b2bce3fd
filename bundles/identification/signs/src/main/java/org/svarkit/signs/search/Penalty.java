package org.svarkit.signs.search;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.random.RandomGenerator;
import org.svarkit.common.sets.BoundedLeastSquares;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.rotations.Haar;
import org.svarkit.signs.rotations.InequalityFilter;

/** Uhlig's (2005) penalty Σ f(−a_i'q), f(x) = x below 0 and slope·x above, and the unit vector q that minimises it. */
public final class Penalty {
    private static final int DIRECTIONS = 2000;

    private final List<double[]> rows;
    private final double slope;

    public Penalty(List<double[]> rows, double slope) {
        this.rows = rows;
        this.slope = slope;
    }

    public double at(double[] column) {
        double sum = 0;
        for (double[] row : rows) {
            double margin = Subspaces.dot(row, column);
            sum -= margin > 0 ? margin : slope * margin;
        }
        return sum;
    }

    /**
     * The penalty is the largest −λ'Aq over λ in [1, slope]ⁿ. So where it can be negative, its minimum lies along the
     * shortest A'λ. Otherwise the problem is not convex, and the best of many directions is refined.
     */
    public double[] minimiser(RandomGenerator random) {
        int size = rows.get(0).length;
        double[] shortest = new BoundedLeastSquares(rows, new double[size], 1, slope).residual();
        InequalityFilter.negate(shortest);
        if (Haar.orthonormalise(shortest, new double[0][], 0) > 0 && at(shortest) < 0) {
            return shortest;
        }
        double[][] best = {new double[size]};
        double[] least = {Double.POSITIVE_INFINITY};
        DoublePredicate improves = step -> {
            double[] candidate = Arrays.stream(best[0])
                    .map(value -> value + step * random.nextGaussian())
                    .toArray();
            Haar.orthonormalise(candidate, best, 0);
            boolean isBetter = at(candidate) < least[0];
            if (isBetter) {
                least[0] = at(candidate);
                best[0] = candidate;
            }
            return isBetter;
        };
        // So long a step forgets where it started.
        for (int misses = 0; misses < DIRECTIONS; ) {
            misses += improves.test(DIRECTIONS) ? 0 : 1;
        }
        LocalSearch.refine(size, improves);
        return best[0];
    }
}
