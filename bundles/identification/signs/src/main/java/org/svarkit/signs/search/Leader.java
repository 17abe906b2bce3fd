package org.svarkit.signs.search;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.dynamics.SignRule;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.rotations.Haar;
import org.svarkit.signs.rotations.InequalityFilter;

/** The best admissible model found so far for one reduced form. */
public final class Leader {
    private final RotationConstraints space;
    private final ToDoubleFunction<Matrix> score;
    private final Haar haar;
    private final InequalityFilter sieve;
    private final int shocks;
    private double[][] best = {};
    private double highest = Double.NEGATIVE_INFINITY;

    /** @param score of the named shocks' impact */
    public Leader(RotationConstraints space, ToDoubleFunction<Matrix> score, RandomGenerator random) {
        this.space = space;
        this.score = score;
        haar = new Haar(space, random);
        sieve = new InequalityFilter(space, false);
        shocks = space.rules().shocks().size();
    }

    /** Whether the candidate was admissible. */
    public boolean tryAnother() {
        if (!sieve.passes(haar)) {
            return false;
        }
        double value = score.applyAsDouble(space.impact(sieve.columns(), shocks));
        if (value > highest) {
            highest = value;
            best = Arrays.stream(sieve.columns())
                    .filter(Objects::nonNull)
                    .map(double[]::clone)
                    .toArray(double[][]::new);
        }
        return best.length > 0;
    }

    /** @param estimate in a draw, whose signs to follow where nothing else fixes them */
    public Matrix refined(Optional<StructuralModel> estimate) {
        LocalSearch.refine(shocks * space.size(), step -> {
            double before = highest;
            haar.around(best, step);
            return tryAnother() && highest > before;
        });
        for (int shock = 0; shock < shocks; shock++) {
            double[] impact = space.impact(best, shocks).column(shock);
            if (impact[SignRule.anchor(space.model().covariance(), impact, shock, estimate)] < 0) {
                InequalityFilter.negate(best[shock]);
                Matrix flipped = space.impact(best, best.length);
                if (score.applyAsDouble(space.impact(best, shocks)) < highest
                        || !IntStream.range(0, space.rules().list().size())
                                .allMatch(place -> space.condition(place).holds(flipped))) {
                    InequalityFilter.negate(best[shock]);
                }
            }
        }
        return space.impact(best, shocks);
    }
}
