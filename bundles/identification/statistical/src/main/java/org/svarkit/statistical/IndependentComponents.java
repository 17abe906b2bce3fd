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
import org.svarkit.statistical.criteria.FastIca;
import org.svarkit.statistical.criteria.ShockCriterion;
import org.svarkit.statistical.labels.Naming;

/** Independent component analysis (Kilian and Lütkepohl 2017, section 14.5.1). */
@Component(service = Identification.class, property = Method.NAME + "=independent-components")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class IndependentComponents extends CriterionScheme<IndependentComponents.Options> {
    static final String INDEPENDENT = "The shocks are independent, with unit variance, and at most one is Gaussian.";

    record Options(
            @Option(
                    value =
                            "The function by which a shock is told from a Gaussian one. The first two are robust to outliers.",
                    byDefault = "log-cosh")
            FastIca.Contrast contrast,

            @Option(value = Starts.OPTION, byDefault = "20", min = 1, max = 100_000)
            int starts,

            @Option(value = "", inline = true) Naming naming)
            implements Named<Options> {

        @Override
        public Options with(Naming other) {
            return new Options(contrast, starts, other);
        }
    }

    @Activate
    public IndependentComponents(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Finds the least Gaussian combinations of the residuals, by FastICA.",
                "Hyvärinen (1999); Moneta, Entner, Hoyer and Coad (2013); Kilian and Lütkepohl (2017), section 14.5.1",
                "{\"method\": \"independent-components\"}");
    }

    @Override
    String premise(Options options) {
        return INDEPENDENT;
    }

    @Override
    ShockCriterion criterion(Options options, LinearModel model, RunContext context) {
        return new FastIca(options.contrast(), options.starts());
    }
}
