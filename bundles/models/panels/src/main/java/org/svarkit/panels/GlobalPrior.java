package org.svarkit.panels;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.method.Option;
import org.svarkit.common.chains.Horseshoe;
import org.svarkit.numerics.sampling.Pilot;

/** The prior of each unit of a Bayesian global VAR, in Minnesota's form (Crespo Cuaresma, Feldkircher and Huber 2016). */
public record GlobalPrior(
        @Option(value = Horseshoe.HELP, byDefault = "true") boolean horseshoe,

        @Option(
                value = "The prior standard deviation of an own first lag.",
                byDefault = "0.2",
                min = 1e-12,
                max = 1e12,
                onlyWith = "horseshoe=false")
        double lambda,

        @Option(
                value = "The factor on that for the unit's other variables and for the foreign ones.",
                byDefault = "0.5",
                min = 1e-12,
                max = 1e12,
                onlyWith = "horseshoe=false")
        double crossVariable,

        @Option(
                value = "The prior mean of each variable's own first lag: 1 for levels, 0 for growth rates.",
                byDefault = "1")
        double ownLagMean,

        @Option(
                value =
                        "The residual variance of each series, in model order, which scales the prior. Default: that of its AR(1).",
                min = 1e-200)
        Optional<List<Double>> scales,

        @Option(value = "", inline = true) Pilot pilot) {}
