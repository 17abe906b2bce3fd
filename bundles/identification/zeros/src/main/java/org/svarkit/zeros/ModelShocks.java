package org.svarkit.zeros;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.model.StructuralModel;

/** Hands on the shocks of a model that was estimated or stated in structural form. */
@Component(service = Identification.class, property = Method.NAME + "=model-shocks")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class ModelShocks implements Identification<ModelShocks.Options> {

    record Options(
            @Option("A name for each of the model's shocks. Default: those that the model gives them.")
            Optional<List<String>> shocks) {
        Options {
            shocks.ifPresent(names -> Names.requireDistinct("shocks", names));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Takes the shocks of a model in structural form: subset-svar, rational-expectations, or bvar with a prior on B0.",
                "Kilian and Lütkepohl (2017), sections 6.2, 9.5 and 13.7.1; Rummel (2015), section 5.3",
                "{\"method\": \"model-shocks\"}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return options.shocks();
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return Set.of(Guarantee.FITS_COVARIANCE);
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        OwnShocks own = model.facet(OwnShocks.class)
                .orElseThrow(
                        () -> new InputException(
                                "this model has no shocks of its own: it is a reduced form, whose errors are correlated. Use another scheme, or"
                                        + " subset-svar, rational-expectations, or bvar with the prior sims-zha or baumeister-hamilton."));
        List<String> shocks = options.shocks().orElse(own.shocks());
        if (shocks.size() != own.shocks().size()) {
            throw new InputException(
                    "shocks", "give one name for each of the model's shocks: " + Names.list(own.shocks()) + ".");
        }
        return new StructuralModel(model, shocks, own.impact(), own.details());
    }
}
