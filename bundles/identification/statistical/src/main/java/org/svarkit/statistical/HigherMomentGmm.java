package org.svarkit.statistical;

import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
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
import org.svarkit.statistical.criteria.HigherMoments;
import org.svarkit.statistical.criteria.ShockCriterion;
import org.svarkit.statistical.labels.Naming;

/** Identification by the co-skewness and co-kurtosis of independent shocks. */
@Component(service = Identification.class, property = Method.NAME + "=higher-moments")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class HigherMomentGmm extends CriterionScheme<HigherMomentGmm.Options> {

    record Options(
            @Option(
                    value = "The orders of the moments: 3 for co-skewness, 4 for co-kurtosis.",
                    byDefault = "[3, 4]",
                    min = 3,
                    max = 4)
            List<Integer> orders,

            @Option(value = Starts.OPTION, byDefault = "20", min = 1, max = 100_000)
            int starts,

            @Option(value = "", inline = true) Naming naming)
            implements Named<Options> {

        Options {
            if (orders.isEmpty() || Set.copyOf(orders).size() < orders.size()) {
                throw new InputException("orders", "list 3, 4 or both, each once.");
            }
        }

        @Override
        public Options with(Naming other) {
            return new Options(orders, starts, other);
        }
    }

    @Activate
    public HigherMomentGmm(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Finds the shocks whose co-skewness and co-kurtosis are those of independent ones, by GMM.",
                "Lanne and Luoto (2021); Keweloh (2021)",
                "{\"method\": \"higher-moments\", \"orders\": [3, 4]}");
    }

    @Override
    String premise(Options options) {
        return IndependentComponents.INDEPENDENT;
    }

    @Override
    ShockCriterion criterion(Options options, LinearModel model, RunContext context) {
        double conditions = HigherMoments.conditions(model.size(), options.orders());
        // Their covariance, its factor and its inverse are held together.
        double bytes = 3 * Double.BYTES * conditions * conditions;
        if (bytes > context.memory() || conditions * conditions > Integer.MAX_VALUE) {
            throw new InputException(model.size() + " variables give " + Math.round(conditions)
                    + " moment conditions, whose weights need " + (Math.round(bytes) >> 20)
                    + " MiB, and the run may use " + (context.memory() >> 20) + ". Use fewer variables"
                    + (options.orders().contains(4) ? ", set 'orders' to [3]," : ",")
                    + " or use 'independent-components'.");
        }
        return new HigherMoments(model.size(), options.orders(), options.starts());
    }
}
