package org.svarkit.numerics.simulation;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.lanes.Mixture;
import org.svarkit.numerics.lanes.RowKernels;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** y = C·terms + A·lags + B·shocks, for all paths of a step. It serves one thread. */
public final class LinearStep {
    private final double[][] onTerms;
    private final double[][] weights;
    private final int lagCount;
    private final double[][] inputs;
    private final double[] constants;
    private final Map<LinearStep, Mixture> mixtures = new IdentityHashMap<>(1);

    /**
     * A step whose first so many regressors are terms.
     *
     * @param coefficients [equation, regressor]: the terms, then the lags
     * @param impact [equation, shock]
     */
    public LinearStep(Matrix coefficients, int terms, Matrix impact) {
        this.lagCount = coefficients.columns() - terms;
        Matrix rest = Stacks.beside(coefficients.block(0, terms, coefficients.rows(), lagCount), impact);
        this.onTerms = IntStream.range(0, rest.rows())
                .mapToObj(i -> Arrays.copyOf(coefficients.row(i), terms))
                .toArray(double[][]::new);
        this.weights = IntStream.range(0, rest.rows()).mapToObj(rest::row).toArray(double[][]::new);
        this.constants = new double[rest.rows()];
        this.inputs = new double[rest.columns()][];
    }

    /**
     * Computes one step of all paths; the lags and shocks are [row][path].
     *
     * @param next [equation][path], to be filled
     */
    public void apply(double[] terms, double[][] lags, double[][] shocks, double[][] next) {
        RowKernels.combine(constants(terms), weights, inputs(lags, shocks), next);
    }

    /**
     * This step and another of its shape, blended by each path's share of the other.
     *
     * @param spare as large as {@code next}, and overwritten
     */
    public void mix(LinearStep other, double[] share, LagSimulator.Step step, double[][] next, double[][] spare) {
        Mixture mixture = mixtures.get(other);
        if (mixture == null) {
            mixture = new Mixture(weights, other.weights);
            mixtures.put(other, mixture);
        }
        mixture.apply(
                new double[][] {constants(step.terms()), other.constants(step.terms())},
                inputs(step.lags(), step.shocks()),
                share,
                next,
                spare);
    }

    private double[] constants(double[] terms) {
        for (int i = 0; i < weights.length; i++) {
            constants[i] = Subspaces.dot(onTerms[i], terms);
        }
        return constants;
    }

    private double[][] inputs(double[][] lags, double[][] shocks) {
        System.arraycopy(lags, 0, inputs, 0, lagCount);
        System.arraycopy(shocks, 0, inputs, lagCount, inputs.length - lagCount);
        return inputs;
    }
}
