package org.svarkit.statistical;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.statistical.criteria.DependenceMeasure;
import org.svarkit.statistical.criteria.LeastDependent;
import org.svarkit.statistical.criteria.ShockCriterion;
import org.svarkit.statistical.labels.Naming;

/** The least dependent rotation (Kilian and Lütkepohl 2017, section 14.5.1). */
@Component(service = Identification.class, property = Method.NAME + "=least-dependence")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class LeastDependence extends CriterionScheme<LeastDependence.Options> {

    record Options(
            @Option(value = "The measure of dependence.", byDefault = "distance-covariance")
            DependenceMeasure measure,

            @Option(value = Starts.OPTION, byDefault = "20", min = 1, max = 100_000)
            int starts,

            @Option(value = "", inline = true) Naming naming)
            implements Named<Options> {

        @Override
        public Options with(Naming other) {
            return new Options(measure, starts, other);
        }
    }

    @Activate
    public LeastDependence(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Rotates the shocks until their distance covariance, or a Cramér-von Mises distance, is least.",
                "Matteson and Tsay (2017); Herwartz (2018); Kilian and Lütkepohl (2017), section 14.5.1",
                "{\"method\": \"least-dependence\", \"measure\": \"distance-covariance\"}");
    }

    @Override
    String premise(Options options) {
        return IndependentComponents.INDEPENDENT;
    }

    @Override
    ShockCriterion criterion(Options options, LinearModel model, RunContext context) {
        return new LeastDependent(options.measure(), options.starts());
    }
}
