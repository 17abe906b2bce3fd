package org.svarkit.vecm;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.sampling.Pilot;

/** The prior of a Bayesian VECM, with each variable in units of its scale. */
public record VecmPrior(
        @Option(
                value = "The standard deviation of a loading on a relation of length 1. Default: flat.",
                min = 1e-8,
                max = 1e8)
        Optional<Double> loadingSd,

        @Option(
                value = "That of the coefficients on lagged differences and terms. Default: flat.",
                min = 1e-8,
                max = 1e8)
        Optional<Double> shortRunSd,

        @Option(
                value =
                        "The degrees of freedom of the covariance's prior, which is centred on the scales. 0 is Jeffreys's.",
                byDefault = "0",
                min = 0)
        double covarianceWeight,

        @Option(value = "The residual variance of each variable. Default: that of an AR(1).", min = 1e-200)
        Optional<List<Double>> scales,

        @Option(value = "", inline = true) Pilot pilot) {
    static final VecmPrior FLAT =
            new VecmPrior(Optional.empty(), Optional.empty(), 0, Optional.empty(), new Pilot(400));
}
