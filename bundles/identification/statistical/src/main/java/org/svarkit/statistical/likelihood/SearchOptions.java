package org.svarkit.statistical.likelihood;

import org.svarkit.api.method.Option;
import org.svarkit.numerics.optimise.Starts;

/** The options of every scheme with a likelihood. */
public record SearchOptions(
        @Option(value = Starts.OPTION, byDefault = "20", min = 1, max = 100_000)
        int starts,

        @Option(
                value =
                        "Whether equalities beyond impact use the model's own lag coefficients instead of those being estimated, as Kilian and Lütkepohl's table 14.5 does. They then hold only approximately.",
                byDefault = "false",
                onlyWith = "restrictions or tests")
        boolean holdDynamics) {}
