package org.svarkit.var.restricted;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;

/** Takes the errors of a model of structural equations as its shocks. */
@Component(service = Identification.class, property = Method.NAME + "=equation-errors")
public final class EquationShocks implements Identification<EquationShocks.Options> {

    public record Options(
            @Option(
                    value = "A name for each equation's shock, in model order. Default: the variables' names.",
                    byDefault = "[]")
            List<String> shocks) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The shocks are the uncorrelated errors of the equations of a subset-svar, scaled to unit variance.",
                "Rummel (2015), section 5.3",
                "{\"method\": \"equation-errors\", \"shocks\": [\"demand\", \"monetary\"]}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        Names.requireDistinct("shocks", options.shocks());
        List<String> variables = outline.variables().orElse(options.shocks());
        if (!options.shocks().isEmpty() && options.shocks().size() != variables.size()) {
            throw new InputException("shocks", "give one name for each of the " + variables.size() + " equations.");
        }
        return options.shocks().isEmpty() ? new Options(variables) : options;
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.shocks());
    }

    @Override
    public Identified identify(LinearModel model, Options options, RunContext context) {
        Matrix impact = model.facet(EquationSystem.Impact.class)
                .orElseThrow(
                        () -> new InputException(
                                "these shocks are the uncorrelated errors of structural equations, and this model has a reduced form with correlated ones. Use the model 'subset-svar', or another scheme."))
                .matrix();
        return new StructuralModel(model, options.shocks(), impact);
    }
}
