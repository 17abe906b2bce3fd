package org.svarkit.statistical;

import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.statistical.criteria.CovarianceDistance;
import org.svarkit.statistical.criteria.RegimeMoments;
import org.svarkit.statistical.criteria.ShockCriterion;
import org.svarkit.statistical.labels.Naming;

/** Known volatility regimes by GMM (Kilian and Lütkepohl 2017, equation 14.3.7). */
@Component(service = Identification.class, property = Method.NAME + "=volatility-gmm")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class VolatilityGmm extends CriterionScheme<VolatilityGmm.Options> {

    record Options(
            @Option(value = "", inline = true) RegimeOptions regimes,

            @Option(value = CovarianceDistance.Weights.OPTION, byDefault = "sample")
            CovarianceDistance.Weights weighting,

            @Option(value = Starts.OPTION, byDefault = "20", min = 1, max = 100_000)
            int starts,

            @Option(value = "", inline = true) Naming naming)
            implements Named<Options> {

        @Override
        public Options with(Naming other) {
            return new Options(regimes, weighting, starts, other);
        }
    }

    @Activate
    public VolatilityGmm(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "As volatility-break, but matches the regimes' covariances by GMM and keeps the model's coefficients.",
                "Rigobon (2003); Kilian and Lütkepohl (2017), section 14.3.1",
                "{\"method\": \"volatility-gmm\", \"breaks\": [\"1973Q1\", \"1984Q1\"]}");
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.VOLATILITY);
    }

    @Override
    void check(Options options, Sample sample, Dataset data) {
        super.check(options, sample, data);
        options.regimes().known(sample);
    }

    @Override
    String premise(Options options) {
        return "The shocks' variances change " + options.regimes().words()
                + ", each by its own factor, while their effects stay the same."
                + options.regimes().unit();
    }

    @Override
    ShockCriterion criterion(Options options, LinearModel model, RunContext context) {
        return new RegimeMoments(options.regimes().of(model, context), options.weighting(), options.starts());
    }
}
