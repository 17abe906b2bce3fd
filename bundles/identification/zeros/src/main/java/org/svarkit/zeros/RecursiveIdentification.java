package org.svarkit.zeros;

import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.linear.Cholesky;

/** Recursive identification by the Cholesky factor (Kilian and Lütkepohl 2017, section 9.2.1). */
@Component(
        service = Identification.class,
        property = {Method.NAME + "=recursive", Method.COMMON + "=true", Method.KNOWN_AS + "=cholesky chol"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class RecursiveIdentification extends TriangularScheme {

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Orders the variables, so that none responds on impact to the shocks of later ones.",
                "Sims (1980); Kilian and Lütkepohl (2017), sections 8.2 and 9.2.1",
                "{\"method\": \"recursive\", \"order\": [\"growth\", \"inflation\", \"rate\"], \"shocks\": [\"demand\", \"cost\", \"monetary\"]}");
    }

    @Override
    public String assumptions(Options options) {
        return "The variables are ordered " + options.order().map(Names::list).orElse("as in the model")
                + ". Within the period, each responds only to its own shock and to those of the variables before it."
                + " Each shock has unit variance and raises its own variable on impact.";
    }

    @Override
    StructuralModel identify(LinearModel model, Ordering ordering, RunContext context) {
        Matrix factor =
                Cholesky.ofResiduals(ordering.reorder(model.covariance())).lower();
        return new StructuralModel(model, ordering.kept(), ordering.keptColumns(ordering.restoreRows(factor)));
    }
}
