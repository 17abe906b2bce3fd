package org.svarkit.zeros;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.common.sets.ShockRotations;

/** Hands on the shocks of a model that was estimated or stated in structural form. */
@Component(service = Identification.class, property = Method.NAME + "=model-shocks")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class ModelShocks implements Identification<ModelShocks.Options> {

    record Options(
            @Option("A name for each of the model's shocks. Default: those that the model gives them.")
            Optional<List<String>> shocks,

            @Option(
                    value =
                            "Signs and zeros that tell the model's shocks apart in place of its own order, as for the several instruments of a proxy-bvar. The shocks are rotated among themselves.",
                    byDefault = "[]",
                    editor = Option.Editor.RESTRICTIONS)
            List<String> restrictions) {
        Options {
            shocks.ifPresent(names -> Names.requireDistinct("shocks", names));
            if (shocks.isEmpty() && !restrictions.isEmpty()) {
                throw new InputException(
                        "shocks", "name all of the model's shocks here, so that the restrictions can refer to them.");
            }
        }
    }

    private final RestrictionLanguage language;

    @Activate
    public ModelShocks(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    private ShockRotations rotations(Options options, Sample sample, Dataset data) {
        List<String> shocks = options.shocks().orElseThrow();
        return ShockRotations.of(language.parse(options.restrictions(), shocks, sample, data), shocks.size());
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample()
                .filter(sample -> !options.restrictions().isEmpty())
                .ifPresent(sample -> rotations(options, sample, outline.data()));
        return options;
    }

    @Override
    public Set<Feature> needs(Options options) {
        return options.restrictions().isEmpty()
                ? Set.of(Feature.COVARIANCE)
                : Set.of(Feature.COVARIANCE, Feature.IDENTIFIED_SET);
    }

    @Override
    public String assumptions(Options options) {
        return "The shocks are those that the model itself identifies."
                + (options.restrictions().isEmpty()
                        ? ""
                        : " They are rotated among themselves so that " + String.join("; ", options.restrictions())
                                + ".");
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Takes the shocks of a model in structural form: subset-svar, rational-expectations, proxy-bvar, sv-svar, or bvar with a prior on B0.",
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
    public Identified identify(LinearModel model, Options options, RunContext context) {
        OwnShocks own = model.facet(OwnShocks.class)
                .orElseThrow(
                        () -> new InputException(
                                "this model has no shocks of its own: it is a reduced form, whose errors are correlated. Use another scheme, or"
                                        + " subset-svar, rational-expectations, proxy-bvar, sv-svar, or bvar with the prior sims-zha or baumeister-hamilton."));
        List<String> shocks = options.shocks().orElse(own.shocks());
        if (shocks.size() != own.shocks().size()) {
            throw new InputException(
                    "shocks", "give one name for each of the model's shocks: " + Names.list(own.shocks()) + ".");
        }
        StructuralModel structure = new StructuralModel(model, shocks, own.impact(), own.details());
        return options.restrictions().isEmpty()
                ? structure
                : context.once(ShockRotations.class, () -> rotations(options, model.sample(), context.data()))
                        .draw(structure, context);
    }
}
