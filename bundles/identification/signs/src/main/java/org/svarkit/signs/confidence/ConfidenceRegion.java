package org.svarkit.signs.confidence;

import java.util.List;
import java.util.random.RandomGenerator;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.bounds.Cone;
import org.svarkit.signs.confidence.MomentInequalities.Moment;

/** The directions of a shock that the data do not reject at one level, and the interval of each response along them. */
final class ConfidenceRegion {
    private static final double FIRST_ANGLE = 0.1;
    private static final double LAST_ANGLE = 0.002;

    /** With these factors the angle stays put when about one in ten moves succeeds. */
    private static final double WIDEN = 1.3;

    private static final double NARROW = 0.97;
    private static final int MOST_MOVES = 2000;

    private final Problem problem;
    private final double level;
    private final boolean isJoint;
    private final double normal;

    record Problem(List<Moment> restrictions, double[] constants, List<Moment> responses, int observations, int draws) {
        MomentInequalities test(double[] direction) {
            return new MomentInequalities(restrictions, constants, direction, observations, draws);
        }
    }

    /** @param isJoint whether a direction and a response are tested together; otherwise each gets half of the error */
    ConfidenceRegion(Problem problem, double level, boolean isJoint) {
        this.problem = problem;
        this.level = level;
        this.isJoint = isJoint;
        normal = new NormalDistribution().inverseCumulativeProbability((3 + level) / 4);
    }

    /** By Bonferroni's inequality the joint critical value is at most the sum of the two. */
    boolean holds(MomentInequalities test) {
        double excess = test.statistic() - (isJoint ? normal * normal : 0);
        return excess <= 0 || excess <= test.criticalValue((1 + level) / 2);
    }

    /** Of a response's interval along a direction that the region holds; NaN if the joint test rejects every value. */
    double halfWidth(MomentInequalities test, int cell, double[] direction) {
        Moment response = problem.responses().get(cell);
        return response.error(direction) * (isJoint ? test.jointHalfWidth(response.scores(direction), level) : normal);
    }

    /** The upper end of a response's interval for the sign 1, and minus the lower for −1; NaN if there is none. */
    double height(int cell, int sign, double[] direction) {
        MomentInequalities test = problem.test(direction);
        return holds(test) ? centre(cell, sign, direction) + halfWidth(test, cell, direction) : Double.NaN;
    }

    /** The direction of greatest {@link #height} near a start. The critical value jumps, so the search uses no gradient. */
    double[] climb(int cell, int sign, double[] start, RandomGenerator random) {
        double[] best = start;
        double highest = height(cell, sign, best);
        double angle = FIRST_ANGLE;
        for (int move = 0; move < MOST_MOVES && angle > LAST_ANGLE; move++) {
            double[] moved = best.clone();
            for (int i = 0; i < moved.length; i++) {
                moved[i] += angle * random.nextGaussian();
            }
            double[] direction = Cone.unit(moved);
            // A Bonferroni interval is known without the test, which a move that gains nothing can skip.
            double bound = centre(cell, sign, direction)
                    + normal * problem.responses().get(cell).error(direction);
            double height = isJoint || bound > highest ? height(cell, sign, direction) : Double.NaN;
            if (height > highest) {
                best = direction;
                highest = height;
                angle = Math.min(FIRST_ANGLE, angle * WIDEN);
            } else {
                angle *= NARROW;
            }
        }
        return best;
    }

    private double centre(int cell, int sign, double[] direction) {
        return sign * Subspaces.dot(problem.responses().get(cell).row(), direction);
    }
}
