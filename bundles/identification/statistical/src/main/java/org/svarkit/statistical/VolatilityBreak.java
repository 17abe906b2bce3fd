package org.svarkit.statistical;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.statistical.distributions.KnownRegimes;
import org.svarkit.statistical.labels.Naming;
import org.svarkit.statistical.likelihood.LagCoefficients;
import org.svarkit.statistical.likelihood.SearchOptions;
import org.svarkit.statistical.likelihood.ShockDistribution;

/** Identification by variances that change at known dates (Kilian and Lütkepohl 2017, section 14.3.1). */
@Component(service = Identification.class, property = Method.NAME + "=volatility-break")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class VolatilityBreak extends LikelihoodScheme<VolatilityBreak.Options> {

    record Options(
            @Option(value = "", inline = true) RegimeOptions regimes,

            @Option(value = LagCoefficients.OPTION, byDefault = "ml")
            LagCoefficients coefficients,

            @Option(value = "", inline = true) Naming naming,
            @Option(value = "", inline = true) SearchOptions search)
            implements Estimated<Options> {

        @Override
        public Options with(Naming other) {
            return new Options(regimes, coefficients, other, search);
        }
    }

    @Activate
    public VolatilityBreak(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Finds the shocks whose variances change between known regimes while their impact does not.",
                "Rigobon (2003); Lanne and Lütkepohl (2008); Lütkepohl, Meitz, Netšunajev and Saikkonen (2021); Kilian and Lütkepohl (2017), sections 14.2, 14.3.1 and 19.2.8",
                "{\"method\": \"volatility-break\", \"breaks\": [\"1984Q1\"]}");
    }

    @Override
    void check(Options options, Sample sample, Dataset data) {
        options.regimes().known(sample);
    }

    @Override
    String premise(Options options) {
        return "The shocks' variances change " + options.regimes().words()
                + ", each by its own factor, while their effects stay the same."
                + options.regimes().unit();
    }

    @Override
    ShockDistribution distribution(Options options, LinearModel model, RunContext context) {
        return new KnownRegimes(RegimeOptions.warnIfShort(
                options.regimes().of(model, context), model, options.coefficients(), context));
    }
}
