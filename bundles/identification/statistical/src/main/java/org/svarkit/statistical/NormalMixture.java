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
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.statistical.distributions.HiddenRegimes;
import org.svarkit.statistical.likelihood.ShockDistribution;

/** Identification by a mixture of normal distributions (Kilian and Lütkepohl 2017, section 14.5.2). */
@Component(service = Identification.class, property = Method.NAME + "=normal-mixture")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class NormalMixture extends LikelihoodScheme<MarkovVolatility.Options> {

    @Activate
    public NormalMixture(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<MarkovVolatility.Options> description() {
        return new Description<>(
                MarkovVolatility.Options.class,
                "Finds uncorrelated shocks that are drawn, independently over time, from one of several normal distributions.",
                "Lanne and Lütkepohl (2010); Kilian and Lütkepohl (2017), section 14.5.2",
                "{\"method\": \"normal-mixture\"}");
    }

    @Override
    public Set<Feature> needs(MarkovVolatility.Options options) {
        return Set.of(Feature.HIGHER_MOMENTS);
    }

    @Override
    String premise(MarkovVolatility.Options options) {
        return "At each date the shocks come from one of " + options.regimes()
                + " normal distributions, which differ only in their variances."
                + " Shocks have unit variance in regime 1, the calmest, to which responses, variance shares and forecasts refer.";
    }

    @Override
    ShockDistribution distribution(MarkovVolatility.Options options, LinearModel model, RunContext context) {
        return new HiddenRegimes(options.regimes(), true, options.varianceFloor());
    }
}
