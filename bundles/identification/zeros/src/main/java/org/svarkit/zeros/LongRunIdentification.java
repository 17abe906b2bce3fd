package org.svarkit.zeros;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.SignRule;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.zeros.solver.Orthonormal;

/** A lower triangular long-run matrix (Kilian and Lütkepohl 2017, section 11.2.1). */
@Component(
        service = Identification.class,
        property = {Method.NAME + "=long-run", Method.COMMON + "=true", Method.KNOWN_AS + "=blanchard-quah bq"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class LongRunIdentification extends TriangularScheme {

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Orders the variables, so that none is moved in the long run by the shocks of later ones. In a VECM the last shocks are transitory.",
                "Blanchard and Quah (1989); Kilian and Lütkepohl (2017), sections 10.1 and 11.2.1",
                "{\"method\": \"long-run\", \"shocks\": [\"supply\", \"demand\"]}");
    }

    @Override
    public String assumptions(Options options) {
        return "The variables are ordered " + options.order().map(Names::list).orElse("as in the model")
                + ". In the long run, each responds only to its own shock and to those of the variables before it."
                + " Each shock has unit variance and raises its own variable in the long run; a transitory one has its largest standardised impact positive.";
    }

    @Override
    StructuralModel identify(LinearModel model, Ordering ordering, RunContext context) {
        int size = model.size();
        int permanent =
                size - model.facet(Cointegration.class).map(Cointegration::rank).orElse(0);
        Matrix factor = Cholesky.ofResiduals(model.covariance()).lower();
        Matrix effects = Algebra.times(Observed.requireLongRun(model, model.variables()), factor);
        // Orthogonalising the rows in order is the Cholesky factorisation of the long-run covariance, without squaring.
        Orthonormal rotation = new Orthonormal(size);
        for (String variable : ordering.order().subList(0, permanent)) {
            if (!rotation.add(effects.row(model.variables().indexOf(variable)))) {
                throw new NoSolutionException(
                        "'" + variable + "' has no trend of its own: it is stationary, or cointegrated with the"
                                + " variables before it. Move it later in 'order'.");
            }
        }
        List<String> transitory = ordering.shocks().subList(permanent, size);
        if (transitory.size() > 1 && !Collections.disjoint(transitory, ordering.kept())) {
            throw new InputException(
                    "the model is not identified: the transitory shocks " + Names.list(transitory)
                            + " cannot be told apart by their long-run effects. List only the permanent ones under 'keep', or add impact restrictions with 'zeros'.");
        }
        List<double[]> columns = new ArrayList<>(rotation.vectors());
        for (double[] column : rotation.complement()) {
            double[] impact = Algebra.times(factor, Stacks.column(column)).toArray();
            int place = ordering.kept().indexOf(ordering.shocks().get(columns.size()));
            boolean reverse =
                    place >= 0 && impact[SignRule.anchor(model.covariance(), impact, place, context.warmStart())] < 0;
            columns.add(Algebra.scaled(reverse ? -1 : 1, Stacks.column(column)).toArray());
        }
        Matrix impact = ordering.keptColumns(
                Algebra.times(factor, Stacks.rows(columns, size).transpose()));
        Findings findings = LongRun.findings(new StructuralModel(model, ordering.kept(), impact), context);
        return new StructuralModel(
                model, ordering.kept(), impact, findings.with("solver", "triangular factor, in closed form"));
    }
}
