package org.svarkit.zeros;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.linear.Cholesky;

/** Recursive identification by the Cholesky factor (Kilian and Lütkepohl 2017, section 9.2.1). */
@Component(service = Identification.class, property = Method.NAME + "=recursive")
public final class RecursiveIdentification implements Identification<RecursiveIdentification.Options> {

    public record Options(
            @Option(
                    value =
                            "All variables; on impact each responds only to its own and earlier shocks. Default: model order.",
                    refers = Option.Refers.VARIABLE)
            Optional<List<String>> order,

            @Option("A name for each shock; shock j raises the j-th variable of order. Default: the names in order.")
            Optional<List<String>> shocks,

            @Option(Ordering.KEEP) Optional<List<String>> keep) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Orders the variables, so that none responds on impact to the shocks of later ones.",
                "Sims (1980); Kilian and Lütkepohl (2017), sections 8.2 and 9.2.1",
                "{\"method\": \"recursive\", \"order\": [\"growth\", \"inflation\", \"rate\"], \"shocks\": [\"demand\", \"cost\", \"monetary\"]}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        return outline.variables()
                .map(variables -> ordering(options, variables))
                .map(ordering ->
                        new Options(Optional.of(ordering.order()), Optional.of(ordering.shocks()), options.keep()))
                .orElse(options);
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return options.keep().or(options::shocks);
    }

    @Override
    public String assumptions(Options options) {
        return "The variables are ordered " + options.order().map(Names::list).orElse("as in the model")
                + ". Within the period, each responds only to its own shock and to those of the variables before it."
                + " Each shock has unit variance and raises its own variable on impact.";
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        Ordering ordering = context.once(Ordering.class, () -> ordering(options, model.variables()));
        Matrix factor =
                Cholesky.ofResiduals(ordering.reorder(model.covariance())).lower();
        return new StructuralModel(model, ordering.kept(), ordering.keptColumns(ordering.restoreRows(factor)));
    }

    private static Ordering ordering(Options options, List<String> variables) {
        return new Ordering(variables, options.order(), options.shocks(), options.keep());
    }
}
