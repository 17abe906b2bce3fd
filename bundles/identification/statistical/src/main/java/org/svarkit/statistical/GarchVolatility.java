package org.svarkit.statistical;

import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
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
import org.svarkit.statistical.distributions.GarchShocks;
import org.svarkit.statistical.labels.Naming;
import org.svarkit.statistical.likelihood.LagCoefficients;
import org.svarkit.statistical.likelihood.SearchOptions;
import org.svarkit.statistical.likelihood.ShockDistribution;

/** Identification by GARCH shocks, or GO-GARCH (Kilian and Lütkepohl 2017, section 14.3.4). */
@Component(service = Identification.class, property = Method.NAME + "=garch-volatility")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class GarchVolatility extends LikelihoodScheme<GarchVolatility.Options> {

    record Options(
            @Option(
                    value =
                            "The number of shocks with GARCH. If two or more have none, only these are identified. Default: all.",
                    min = 1)
            Optional<Integer> rank,

            @Option(value = LagCoefficients.OPTION, byDefault = "kept")
            LagCoefficients coefficients,

            @Option(value = "", inline = true) Naming naming,
            @Option(value = "", inline = true) SearchOptions search)
            implements Estimated<Options> {

        @Override
        public Options with(Naming other) {
            return new Options(rank, coefficients, other, search);
        }
    }

    @Activate
    public GarchVolatility(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Finds the shocks whose conditional variances each follow their own GARCH(1,1).",
                "Normandin and Phaneuf (2004); Lanne and Saikkonen (2007); Kilian and Lütkepohl (2017), section 14.3.4",
                "{\"method\": \"garch-volatility\"}");
    }

    @Override
    void check(Options options, Sample sample, Dataset data) {
        if (options.rank().orElse(0) > sample.variables().size()) {
            throw new InputException(
                    "rank", "the model has only " + sample.variables().size() + " shocks.");
        }
    }

    @Override
    int shockCount(Options options, int variables) {
        return new GarchShocks(options.rank().orElse(variables)).identified(variables);
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.VOLATILITY_CLUSTERS);
    }

    @Override
    String premise(Options options) {
        return "The shocks are conditionally uncorrelated, and "
                + options.rank().map(String::valueOf).orElse("all")
                + " of them have GARCH(1,1) variances, which start at 1. Their unconditional variances are 1.";
    }

    @Override
    ShockDistribution distribution(Options options, LinearModel model, RunContext context) {
        return new GarchShocks(options.rank().orElse(model.size()));
    }
}
