package org.svarkit.numerics.dynamics;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The largest modulus of a model's roots, from how fast a path without shocks grows. It is good to about three decimals,
 * and serves models whose eigenvalues would take minutes.
 */
public final class GrowthRate {
    /** Variables that depend on each other, times lags. */
    private static final int LARGE_STATE = 600;

    private static final int STEPS_IN_A_ROUND = 50;
    private static final int ROUNDS = 40;

    private GrowthRate() {}

    /** Whether the model is too large for its eigenvalues. */
    public static boolean isNeeded(LinearModel model) {
        return model.slopes().columns() > LARGE_STATE
                && FeedbackGroups.of(model.slopes()).stream()
                        .anyMatch(group -> group.length * model.lags() > LARGE_STATE);
    }

    /** The largest modulus of the model's roots. */
    public static double of(LinearModel model) {
        int size = model.size();
        double[][] columns = Dense.rows(Companion.standardSlopes(model).transpose());
        RandomGenerator random = new SplittableRandom(1);
        double[] state = random.doubles(columns.length, -1, 1).toArray();
        double logGrowth = 0;
        for (int round = 0; round < ROUNDS; round++) {
            for (int step = 0; step < STEPS_IN_A_ROUND; step++) {
                double[] next = new double[state.length];
                Dense.addAll(next, state, columns, columns.length, 0, size);
                System.arraycopy(state, 0, next, size, state.length - size);
                state = next;
            }
            double length = Subspaces.length(state);
            if (length == 0 || !Double.isFinite(length)) {
                return length == 0 ? 0 : Double.POSITIVE_INFINITY;
            }
            // By the second half the smaller roots have faded.
            logGrowth += 2 * round < ROUNDS ? 0 : Math.log(length);
            state = Arrays.stream(state).map(value -> value / length).toArray();
        }
        return Math.exp(2 * logGrowth / (ROUNDS * STEPS_IN_A_ROUND));
    }
}
