package org.svarkit.statistical.likelihood;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.statistical.labels.Separation;

/** A distribution of the structural shocks. Its parameters are some shared ones, then equally many for each shock. */
public interface ShockDistribution {

    int shared();

    int perShock();

    /** How many of its parameters are estimated. */
    default int estimated(int size) {
        return shared() + size * perShock();
    }

    /**
     * The log density of all shocks; minus infinity where the parameters are not admissible.
     *
     * @param shocks [shock][date]
     * @param byShock takes the derivatives in the shocks
     * @param byParameter comes as zeros, and takes the derivatives in the parameters
     */
    double logDensity(double[][] shocks, double[] parameters, double[][] byShock, double[] byParameter);

    /** The point from which search {@code index} of {@code count} starts. */
    double[] start(ShockLikelihood likelihood, int index, int count, RandomGenerator random);

    /** The maximum, or a point next to it, if there is a faster way there than searching. */
    default Optional<double[]> solve(ShockLikelihood likelihood) {
        return Optional.empty();
    }

    /** The same fit with its hidden regimes in their standard order. */
    default double[] relabelled(ShockLikelihood likelihood, double[] point) {
        return point;
    }

    /** Shocks are reported by descending rank. */
    double rank(double[] parameters, int shock);

    /** How many shocks the distribution can identify; they rank first. */
    default int identified(int size) {
        return size;
    }

    default double[] arranged(double[] parameters, Arrangement arrangement) {
        double[] arranged = parameters.clone();
        for (int shock = 0; shock < arrangement.order().length; shock++) {
            System.arraycopy(
                    parameters,
                    shared() + arrangement.order()[shock] * perShock(),
                    arranged,
                    shared() + shock * perShock(),
                    perShock());
        }
        return arranged;
    }

    /** The correlation of the shocks. */
    default Matrix correlation(double[] parameters, int size) {
        return Matrix.identity(size);
    }

    /** What to try if no search converges. */
    default String advice() {
        return "Raise 'starts', or use fewer variables.";
    }

    /** The arrays that get bands, and so are computed in every draw. */
    Findings estimates(double[] parameters, List<String> shocks);

    /** The rest of the report. */
    Findings report(LikelihoodMaximum fit, RunContext context);

    Separation separation(LikelihoodMaximum fit);

    /** Empty if the residuals are independent over time. */
    Optional<Volatility> volatility(LikelihoodMaximum fit);
}
