package org.svarkit.timevarying.tvp;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.svarkit.common.volatility.RandomWalk;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Products;

/**
 * A Metropolis step for the covariance Q of a long vector's steps. The data hardly see a path's quick wiggles, yet those all but fix Q.
 * So Q is proposed given the path at a few knots alone, and the bridges between the knots are rescaled to it. Only their effect on
 * the likelihood decides. Holds working storage for one chain.
 */
final class BridgeStep {
    private final RandomWalk walk;
    private final double[] before;
    /** [date][element], padded for {@link Products}. */
    private final double[][] bridges;

    private final double[][] changes;

    BridgeStep(RandomWalk walk) {
        this.walk = walk;
        before = new double[walk.end() - walk.offset()];
        bridges = new double[Products.padded(walk.dates())][walk.size()];
        changes = new double[bridges.length][Products.padded(walk.size())];
    }

    /** @param spacing the dates from one knot to the next */
    void move(double[] state, int spacing, ToDoubleFunction<double[]> logLikelihood, RandomGenerator random) {
        int size = walk.size();
        double level = logLikelihood.applyAsDouble(state) - random.nextExponential();
        System.arraycopy(state, walk.offset(), before, 0, before.length);
        findBridges(state, spacing);
        double[][] factor = walk.stepFactor(state);
        walk.drawStepCovariance(state, spacing, random);
        Products.add(
                changes,
                bridges,
                change(factor, walk.stepFactor(state)),
                new Products.Span(0, changes.length),
                new Products.Span(0, size),
                new Products.Span(0, changes[0].length));
        for (int t = 0; t < walk.dates(); t++) {
            for (int j = 0, cell = walk.at(t); j < size; j++) {
                state[cell + j] += changes[t][j];
            }
            Arrays.fill(changes[t], 0);
        }
        if (!(logLikelihood.applyAsDouble(state) > level)) {
            System.arraycopy(before, 0, state, walk.offset(), before.length);
        }
    }

    /** The path less the straight lines between its knots. */
    private void findBridges(double[] state, int spacing) {
        for (int t = 0; t < walk.dates(); t++) {
            int left = t - t % spacing;
            int right = Math.min(left + spacing, walk.dates() - 1);
            double share = t == left ? 0 : (double) (t - left) / (right - left);
            for (int j = 0, cell = walk.at(t), from = walk.at(left), to = walk.at(right); j < walk.size(); j++) {
                bridges[t][j] = state[cell + j] - state[from + j] - share * (state[to + j] - state[from + j]);
            }
        }
    }

    /** F⁻¹F* − I, for the upper triangular factors of Q and of its proposal. */
    private double[][] change(double[][] factor, double[][] proposed) {
        int size = factor.length;
        double[][] change = new double[size][changes[0].length];
        for (int i = size - 1; i >= 0; i--) {
            for (int j = i; j < size; j++) {
                change[i][j] = (proposed[i][j] - factor[i][j]) / factor[i][i];
            }
            for (int k = i + 1; k < size; k++) {
                Dense.add(change[i], -factor[i][k] / factor[i][i], change[k], k, size);
            }
        }
        return change;
    }
}
