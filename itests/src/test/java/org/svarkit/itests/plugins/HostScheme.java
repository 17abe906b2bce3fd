package org.svarkit.itests.plugins;

import java.util.function.Function;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;

/** A scheme on the host's own class path. */
record HostScheme(Function<LinearModel, Matrix> impact) implements Identification<NoOptions> {

    @Override
    public Description<NoOptions> description() {
        return new Description<>(NoOptions.class, "A host's scheme.", "None", "{}");
    }

    @Override
    public Identified identify(LinearModel model, NoOptions options, RunContext context) {
        return new StructuralModel(model, model.variables(), impact.apply(model));
    }
}
