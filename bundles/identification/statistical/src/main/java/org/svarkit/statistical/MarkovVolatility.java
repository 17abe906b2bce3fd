package org.svarkit.statistical;

import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.statistical.distributions.HiddenRegimes;
import org.svarkit.statistical.labels.Naming;
import org.svarkit.statistical.likelihood.LagCoefficients;
import org.svarkit.statistical.likelihood.SearchOptions;
import org.svarkit.statistical.likelihood.ShockDistribution;

/** Identification by variances that follow a hidden Markov chain (Kilian and Lütkepohl 2017, section 14.3.2). */
@Component(service = Identification.class, property = Method.NAME + "=markov-volatility")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class MarkovVolatility extends LikelihoodScheme<MarkovVolatility.Options> {

    record Options(
            @Option(value = "The number of hidden regimes.", byDefault = "2", min = 2, max = 10)
            int regimes,

            @Option(
                    value =
                            "The least variance of a shock relative to another regime. Searches that end there are discarded.",
                    byDefault = "0.001",
                    min = 1e-12,
                    max = 0.1)
            double varianceFloor,

            @Option(value = LagCoefficients.OPTION, byDefault = "ml")
            LagCoefficients coefficients,

            @Option(value = "", inline = true) Naming naming,
            @Option(value = "", inline = true) SearchOptions search)
            implements Estimated<Options> {

        @Override
        public Options with(Naming other) {
            return new Options(regimes, varianceFloor, coefficients, other, search);
        }
    }

    @Activate
    public MarkovVolatility(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Finds the shocks whose variances switch between hidden, persistent regimes.",
                "Lanne, Lütkepohl and Maciejowska (2010); Kilian and Lütkepohl (2017), section 14.3.2",
                "{\"method\": \"markov-volatility\", \"regimes\": 2}");
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.VOLATILITY_CLUSTERS);
    }

    @Override
    String premise(Options options) {
        return "The shocks' variances follow a hidden Markov chain with " + options.regimes()
                + " regimes, which starts from its ergodic distribution, while their effects stay the same."
                + " Shocks have unit variance in regime 1, the calmest, to which responses, variance shares and forecasts refer.";
    }

    @Override
    ShockDistribution distribution(Options options, LinearModel model, RunContext context) {
        return new HiddenRegimes(options.regimes(), false, options.varianceFloor());
    }
}
