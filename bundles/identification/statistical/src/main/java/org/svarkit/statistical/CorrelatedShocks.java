package org.svarkit.statistical;

import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.statistical.distributions.CorrelatedRegimes;
import org.svarkit.statistical.distributions.RegimeSamples;
import org.svarkit.statistical.likelihood.ShockDistribution;

/** Shocks with a constant correlation and changing variances (Kilian and Lütkepohl 2017, section 14.4.2). */
@Component(service = Identification.class, property = Method.NAME + "=correlated-shocks")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class CorrelatedShocks extends LikelihoodScheme<VolatilityBreak.Options> {

    @Activate
    public CorrelatedShocks(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<VolatilityBreak.Options> description() {
        return new Description<>(
                VolatilityBreak.Options.class,
                "As volatility-break with three or more regimes, but the shocks may have a constant correlation.",
                "Weber (2010); Kilian and Lütkepohl (2017), section 14.4.2",
                "{\"method\": \"correlated-shocks\", \"breaks\": [\"1973Q1\", \"1984Q1\"]}");
    }

    @Override
    public Set<Guarantee> guarantees(VolatilityBreak.Options options) {
        return Set.of(Guarantee.UNIT_INVARIANT);
    }

    @Override
    void check(VolatilityBreak.Options options, Sample sample, Dataset data) {
        options.regimes().known(sample).ifPresent(CorrelatedShocks::requireThree);
    }

    private static RegimeSamples requireThree(RegimeSamples regimes) {
        if (regimes.count() < 3) {
            throw new InputException(
                    "breaks",
                    "two regimes are used up by the impact and the variances, so the correlations need a third. Add one, or use volatility-break.");
        }
        return regimes;
    }

    @Override
    String premise(VolatilityBreak.Options options) {
        return "The shocks' variances change " + options.regimes().words()
                + ", while their effects and their correlation stay the same."
                + options.regimes().unit();
    }

    @Override
    ShockDistribution distribution(VolatilityBreak.Options options, LinearModel model, RunContext context) {
        return new CorrelatedRegimes(
                RegimeOptions.warnIfShort(
                        requireThree(options.regimes().of(model, context)), model, options.coefficients(), context),
                model.size());
    }
}
