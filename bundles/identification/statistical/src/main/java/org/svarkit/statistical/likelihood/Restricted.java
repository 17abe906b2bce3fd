package org.svarkit.statistical.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.statistical.labels.Hypotheses;
import org.svarkit.statistical.labels.Labels;
import org.svarkit.statistical.labels.NearestOrders;

/**
 * The likelihood under economic equalities (Kilian and Lütkepohl 2017, section 14.3.1).
 *
 * @param holdDynamics whether the equalities use the model's own lag coefficients, and not those being estimated
 */
record Restricted(ShockLikelihood likelihood, Restrictions restrictions, boolean holdDynamics) {

    private static final Set<Restriction.Kind> OF_IMPACT =
            Set.of(Restriction.Kind.RESPONSE, Restriction.Kind.CUMULATED, Restriction.Kind.STRUCTURAL);

    /** Whether an equality depends on the lag coefficients. */
    boolean isDynamic() {
        return Hypotheses.equalities(restrictions).stream()
                .anyMatch(line -> line.horizon() > 0 || !OF_IMPACT.containsAll(line.kinds()));
    }

    boolean movesDynamics() {
        return isDynamic() && !holdDynamics && likelihood.longLength() > likelihood.shortLength();
    }

    private LinearModel modelAt(double[] point) {
        return likelihood.dynamicsAt(holdDynamics ? Arrays.copyOf(point, likelihood.shortLength()) : point);
    }

    Surface surface() {
        boolean dynamic = isDynamic();
        return new Surface(
                point -> Hypotheses.gaps(
                        restrictions, dynamic ? modelAt(point) : likelihood.model(), likelihood.impact(point)),
                movesDynamics() ? likelihood.longLength() : likelihood.size() * likelihood.size());
    }

    boolean holdsAt(double[] point) {
        Matrix impact = likelihood.impact(point);
        return restrictions.on(modelAt(point)).stream()
                .allMatch(condition -> !condition.restriction().isEquality() || condition.holds(impact));
    }

    /** @throws NoSolutionException if no order and signs of the point's shocks meet all restrictions */
    Labels.Choice labels(double[] point) {
        Matrix impact = likelihood.impact(point);
        double[] parameters = likelihood.parameters(point);
        Arrangement usual = Labels.conventional(
                impact,
                likelihood.model().covariance(),
                shock -> likelihood.distribution().rank(parameters, shock));
        Labels.Choice choice = Labels.choose(
                restrictions.on(modelAt(point)),
                usual.columnsOf(impact),
                likelihood.distribution().identified(likelihood.size()));
        return new Labels.Choice(usual.then(choice.arrangement()), choice.ambiguous());
    }

    /**
     * The searches start from the orders of the
     * unrestricted shocks that come nearest to the restrictions, and once those are used up from rotations of them.
     */
    Starts search(double[] free, int starts, RunContext context) {
        List<Arrangement> orders = NearestOrders.of(
                restrictions.on(modelAt(free)),
                likelihood.lower(),
                likelihood.whitenedImpact(free),
                likelihood.distribution().identified(likelihood.size()),
                context.random(-1));
        return Starts.run(
                starts,
                context,
                "Check that the restrictions can hold together, or raise 'starts'.",
                (start, random) -> {
                    double[] from = likelihood.arranged(free, orders.get(start % orders.size()));
                    if (start >= orders.size()) {
                        from = likelihood.with(
                                from,
                                Algebra.times(
                                        likelihood.whitenedImpact(from),
                                        StartingRotations.random(likelihood.size(), random)),
                                likelihood.parameters(from));
                    }
                    Optimum end = surface().maximise(likelihood, from, QuasiNewton.PRECISE);
                    if (end.converged()) {
                        // Refuses a maximum whose shocks do not have the signs that name them.
                        labels(end.point());
                    }
                    return end;
                });
    }
}
