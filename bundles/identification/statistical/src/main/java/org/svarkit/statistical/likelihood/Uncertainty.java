package org.svarkit.statistical.likelihood;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.optimise.Curvature;

/** A fit with the standard errors from its Hessian. The lag coefficients are held, as the information is block diagonal for symmetric shocks. */
record Uncertainty(LikelihoodMaximum fit, LabelledArray impactErrors) {

    static Uncertainty at(
            ShockLikelihood likelihood, double[] point, List<String> shocks, Optional<Restrictions> imposed) {
        LinearModel model = likelihood.modelAt(point);
        Matrix impact = likelihood.impact(point);
        double[] parameters = likelihood.parameters(point);
        ShockLikelihood held = new ShockLikelihood(model, likelihood.distribution(), Optional.empty());
        double[] at = held.pointAt(impact, parameters);
        Matrix covariance = imposed.map(restrictions ->
                        new Restricted(held, restrictions, true).surface().covariance(held.objective(), at))
                .orElseGet(() -> Curvature.covariance(held.objective(), at));
        int size = model.size();
        return new Uncertainty(
                new LikelihoodMaximum(
                        model,
                        shocks,
                        impact,
                        parameters,
                        held.shocks(at),
                        covariance.block(size * size, size * size, parameters.length, parameters.length)),
                LabelledArray.of(
                                Curvature.errorsOf(
                                        moved -> held.impact(moved)
                                                .block(0, 0, size, shocks.size())
                                                .toArray(),
                                        at,
                                        covariance),
                                new Axis("variable", model.variables()),
                                new Axis("shock", shocks))
                        .shownAs(Chart.TABLE, "Standard errors of the responses on impact"));
    }
}
