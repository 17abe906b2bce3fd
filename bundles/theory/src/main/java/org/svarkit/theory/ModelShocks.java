package org.svarkit.theory;

import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;

/** The shocks of a theoretical model, which needs no identification. */
@Component(service = Identification.class, property = Method.NAME + "=model-shocks")
public final class ModelShocks implements Identification<NoOptions> {

    /** The facet of a model that knows its own shocks. */
    record Stated(List<String> shocks, Matrix impact) {}

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Takes the shocks of a solved theoretical model as they are.",
                "Kilian and Lütkepohl (2017), section 6.2",
                "{\"method\": \"model-shocks\"}");
    }

    @Override
    public Set<Guarantee> guarantees(NoOptions options) {
        return Set.of(Guarantee.FITS_COVARIANCE);
    }

    @Override
    public StructuralModel identify(LinearModel model, NoOptions options, RunContext context) {
        Stated stated = model.facet(Stated.class)
                .orElseThrow(
                        () -> new InputException(
                                "this model has no shocks of its own. Use the model 'rational-expectations', or another scheme."));
        return new StructuralModel(model, stated.shocks(), stated.impact());
    }
}
