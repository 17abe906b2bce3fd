package org.svarkit.panels;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.sampling.Pilot;

/** The prior of a hierarchical panel: each unit's slopes are N(b, λΩ), where Ω has Minnesota's form (Jarociński 2010). The terms are flat. */
public record PanelHierarchy(
        @Option(
                value = "√λ: how far the units' own first lags differ. Default: drawn with the rest.",
                min = 1e-8,
                max = 1e8)
        Optional<Double> spread,

        @Option(
                value = "s₀ and v₀ of λ's prior IG(s₀/2, v₀/2). The default is flat in √λ; BEAR's is [0.001, 0.001].",
                byDefault = "[-1, 0]",
                min = -1,
                onlyWith = "!spread")
        List<Double> spreadPrior,

        @Option(
                value = "The factor on the spread for the lags of other variables.",
                byDefault = "0.5",
                min = 1e-8,
                max = 1e8)
        double crossVariable,

        @Option(
                value = "The residual variance of each variable. Default: the mean over the units of that of an AR(1).",
                min = 1e-200)
        Optional<List<Double>> scales,

        @Option(
                value = "The prior standard deviation of the mean's own first lag, around 0. Default: flat.",
                min = 1e-8,
                max = 1e8)
        Optional<Double> meanSd,

        @Option(
                value =
                        "The degrees of freedom of each covariance's prior, which is centred on the scales. 0 is Jeffreys's.",
                byDefault = "0",
                min = 0)
        double covarianceWeight,

        @Option(value = "", inline = true) Pilot pilot) {
    static final PanelHierarchy USUAL = new PanelHierarchy(
            Optional.empty(), List.of(-1.0, 0.0), 0.5, Optional.empty(), Optional.empty(), 0, new Pilot(400));

    public PanelHierarchy {
        if (spreadPrior.size() != 2 || spreadPrior.get(1) < 0 || (spreadPrior.get(0) >= 0 && spreadPrior.get(1) == 0)) {
            throw new InputException(
                    "spread_prior",
                    "give two numbers, s₀ and v₀. With v₀ = 0 the posterior exists only for a negative s₀, as in [-1, 0].");
        }
    }
}
