package org.svarkit.projections.movingaverage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * Hamiltonian Monte Carlo (Neal 2011) with paths of random length. During the burn-in it tunes its step, and three times
 * takes the covariance of its recent states for its metric. Afterwards nothing changes, so the chain is Markov.
 */
final class Hamiltonian implements BiConsumer<double[], RandomGenerator> {
    private static final double WANTED_ACCEPTANCE = 0.8;
    private static final double LONGEST_PATH = 3;
    private static final int MOST_STEPS = 100;
    private static final double FIRST_STEP = 0.02;
    private static final double TUNING_RATE = 0.25;

    /** The log density at a point; the gradient is written to the second array. */
    interface Density {
        double at(double[] point, double[] gradient);
    }

    private final Density density;
    private final int burnIn;
    private final List<double[]> recent = new ArrayList<>();

    /** The rows of L, where LL' is about the posterior's covariance. */
    private final double[][] root;

    private double step = FIRST_STEP;
    private int sweeps;

    Hamiltonian(Density density, int dimension, int burnIn) {
        this.density = density;
        this.burnIn = burnIn;
        root = new double[dimension][];
        Arrays.setAll(root, Matrix.identity(dimension)::row);
    }

    @Override
    public void accept(double[] state, RandomGenerator random) {
        double[] point = state.clone();
        double[] gradient = new double[point.length];
        double[] momentum = new double[point.length];
        Arrays.setAll(momentum, i -> random.nextGaussian());
        double logDensity = density.at(point, gradient);
        double before = logDensity - Subspaces.dot(momentum, momentum) / 2;
        int steps = 1 + random.nextInt((int) Math.min(MOST_STEPS, Math.ceil(LONGEST_PATH / step)));
        // Shorter steps now and then get a chain out of places where the density is sharper than usual.
        double length = step * random.nextDouble(0.3, 1);
        for (int leap = 0; leap < steps && Double.isFinite(logDensity); leap++) {
            push(momentum, gradient, length / 2);
            for (int i = 0; i < point.length; i++) {
                point[i] += length * Subspaces.dot(root[i], momentum);
            }
            logDensity = density.at(point, gradient);
            push(momentum, gradient, length / 2);
        }
        double gain = logDensity - Subspaces.dot(momentum, momentum) / 2 - before;
        double acceptance = Double.isFinite(gain) ? Math.exp(Math.min(0, gain)) : 0;
        if (random.nextDouble() < acceptance) {
            System.arraycopy(point, 0, state, 0, point.length);
        }
        if (++sweeps <= burnIn) {
            tune(state, acceptance);
        }
    }

    private void push(double[] momentum, double[] gradient, double length) {
        for (int i = 0; i < gradient.length; i++) {
            for (int j = 0; j <= i; j++) {
                momentum[j] += length * gradient[i] * root[i][j];
            }
        }
    }

    private void tune(double[] state, double acceptance) {
        step *= Math.exp(TUNING_RATE * (acceptance - WANTED_ACCEPTANCE));
        if (sweeps > burnIn / 10) {
            recent.add(state.clone());
        }
        if (recent.size() > 2 && (sweeps == burnIn / 5 || sweeps == 2 * burnIn / 5 || sweeps == 4 * burnIn / 5)) {
            Matrix centred = Algebra.centred(Stacks.rows(recent, state.length));
            Matrix products = Algebra.crossProduct(centred, centred);
            // Few states say little about correlations.
            double trust = (double) recent.size() / (recent.size() + state.length);
            Cholesky.of(Matrix.of(
                            state.length,
                            state.length,
                            (i, j) -> (i == j ? 1 : trust) * products.get(i, j) / recent.size()))
                    .ifPresent(factor -> Arrays.setAll(root, factor.lower()::row));
            recent.clear();
        }
    }
}
