package org.svarkit.bayes;

import java.util.Optional;
import java.util.function.Supplier;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.linear.Matrices;

/** The options of an inverse Wishart prior on Σ. */
public record CovariancePrior(
        @Option(
                "The scale S of Σ's inverse Wishart prior, whose mean is S/(degrees of freedom − K − 1). Default: the variables' scales on the diagonal.")
        Optional<Matrix> covarianceScale,

        @Option(value = "Its degrees of freedom. Default: the number of variables plus 2.", min = 0)
        Optional<Double> degreesOfFreedom) {
    public double degrees(int size) {
        double degrees = degreesOfFreedom.orElse(size + 2.0);
        if (degrees <= size - 1) {
            throw new InputException(
                    "degrees_of_freedom",
                    "a proper prior for " + size + " variables needs more than " + (size - 1) + ".");
        }
        return degrees;
    }

    /** By default the prior mean, where there is one, is the diagonal of the scales. */
    public Matrix scale(int size, Supplier<double[]> scales) {
        covarianceScale.ifPresent(given -> Matrices.requireCovariance("covariance_scale", given, size));
        return covarianceScale.orElseGet(() -> {
            double[] variances = scales.get();
            return Matrix.of(size, size, (i, j) -> i == j ? variances[i] * Math.max(1, degrees(size) - size - 1) : 0);
        });
    }
}
