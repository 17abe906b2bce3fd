package org.svarkit.factors.model;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.sampling.Pilot;

/** The prior of the one-step FAVAR (Bernanke, Boivin and Eliasz 2005, appendix), for standardised series. */
public record FactorPrior(
        @Option(
                value =
                        "One series of the panel for each factor, which is that factor plus noise and so does not load on the observed series."
                                + " Default: the slow series that tell the factors apart best.",
                refers = Option.Refers.SERIES)
        Optional<List<String>> anchors,

        @Option(
                value = "The variance of a loading, as a multiple of its series' idiosyncratic variance.",
                byDefault = "1",
                min = 1e-12)
        double loadingVariance,

        @Option(value = "An idiosyncratic variance is this over a chi-square variable.", byDefault = "3", min = 1e-12)
        double idiosyncraticScale,

        @Option(value = "The degrees of freedom of that variable.", byDefault = "0.001", min = 0)
        double idiosyncraticDegreesOfFreedom,

        @Option(
                value = "The standard deviation of a variable's own first lag around 0; that of lag l is this over √l.",
                byDefault = "1",
                min = 1e-6)
        double tightness,

        @Option(value = "", inline = true) Pilot pilot) {
    public FactorPrior {
        anchors.ifPresent(names -> Names.requireDistinct("anchors", names));
    }
}
