package org.svarkit.zeros;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;

/** A scheme that orders the variables, and makes one matrix of effects lower triangular. */
abstract class TriangularScheme implements Identification<TriangularScheme.Options> {

    record Options(
            @Option(
                    value = "All variables; the zeros are each one's responses to later shocks. Default: model order.",
                    refers = Option.Refers.VARIABLE,
                    common = true,
                    editor = Option.Editor.ORDER)
            Optional<List<String>> order,

            @Option(
                    value =
                            "A name for each shock; shock j raises the j-th variable of order. Default: the names in order.",
                    editor = Option.Editor.SHOCK_NAMES)
            Optional<List<String>> shocks,

            @Option(value = "The shocks to report, if only some are of interest. Default: all.", common = true)
            Optional<List<String>> keep) {

        Ordering ordering(List<String> variables) {
            return new Ordering(variables, order, shocks, keep);
        }
    }

    abstract StructuralModel identify(LinearModel model, Ordering ordering, RunContext context);

    @Override
    public final StructuralModel identify(LinearModel model, Options options, RunContext context) {
        return identify(model, context.once(Ordering.class, () -> options.ordering(model.variables())), context);
    }

    @Override
    public final Options complete(Options options, Outline outline) {
        return outline.variables()
                .map(options::ordering)
                .map(ordering ->
                        new Options(Optional.of(ordering.order()), Optional.of(ordering.shocks()), options.keep()))
                .orElse(options);
    }

    @Override
    public final Optional<List<String>> shocks(Options options) {
        return options.keep().or(options::shocks);
    }
}
