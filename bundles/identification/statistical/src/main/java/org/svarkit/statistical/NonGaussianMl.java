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
import org.svarkit.statistical.distributions.StudentShocks;
import org.svarkit.statistical.labels.Naming;
import org.svarkit.statistical.likelihood.LagCoefficients;
import org.svarkit.statistical.likelihood.SearchOptions;
import org.svarkit.statistical.likelihood.ShockDistribution;

/** Identification by independent Student t shocks (Kilian and Lütkepohl 2017, section 14.5.1). */
@Component(service = Identification.class, property = Method.NAME + "=non-gaussian-ml")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class NonGaussianMl extends LikelihoodScheme<NonGaussianMl.Options> {

    record Options(
            @Option(value = LagCoefficients.OPTION, byDefault = "kept")
            LagCoefficients coefficients,

            @Option(value = "", inline = true) Naming naming,
            @Option(value = "", inline = true) SearchOptions search)
            implements Estimated<Options> {

        @Override
        public Options with(Naming other) {
            return new Options(coefficients, other, search);
        }
    }

    @Activate
    public NonGaussianMl(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Finds independent shocks with Student t distributions, by maximum likelihood.",
                "Lanne, Meitz and Saikkonen (2017); Kilian and Lütkepohl (2017), section 14.5.1",
                "{\"method\": \"non-gaussian-ml\"}");
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.HIGHER_MOMENTS);
    }

    @Override
    String premise(Options options) {
        return "The shocks are independent, each has a Student t distribution with unit variance, and at most one is Gaussian.";
    }

    @Override
    ShockDistribution distribution(Options options, LinearModel model, RunContext context) {
        return new StudentShocks();
    }
}
