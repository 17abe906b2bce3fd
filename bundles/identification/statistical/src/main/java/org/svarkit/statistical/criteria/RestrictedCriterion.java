package org.svarkit.statistical.criteria;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.labels.Hypotheses;
import org.svarkit.statistical.labels.Labels;
import org.svarkit.statistical.labels.NearestOrders;
import org.svarkit.statistical.likelihood.Surface;

/** The best shocks of a criterion among those that meet equalities. The lag coefficients stay the model's. */
record RestrictedCriterion(ShockCriterion criterion, Restrictions restrictions, LinearModel model) {
    private static final int MOST_STARTS = 24;
    private static final double FIRST_ANGLE = 0.2;

    record Fit(ShockCriterion.Found found, LocalCriterion local, Surface surface, Optimum end) {
        /** For GMM, the rise in J (Newey and West 1987). */
        Optional<TestStatistic> distanceTest() {
            return local.kind() == LocalCriterion.Kind.GMM
                    ? Optional.of(TestStatistic.chiSquare(
                            2
                                    * Math.max(
                                            0,
                                            QuasiNewton.maximise(local.objective(), local.start(), QuasiNewton.PRECISE)
                                                            .value()
                                                    - end.value()),
                            surface.count(end.point())))
                    : Optional.empty();
        }
    }

    /** Searches from the orders of the unrestricted shocks that come nearest, and keeps the best fit whose shocks have the named signs. */
    Fit search(ShockCriterion.Found free, RunContext context) {
        Cholesky factor = Cholesky.ofResiduals(model.covariance());
        List<Arrangement> orders = NearestOrders.of(
                restrictions.on(free.model()),
                factor.lower(),
                factor.whiten(free.impact()),
                free.impact().columns(),
                context.random(-1));
        Map<Optimum, Fit> fits = Collections.synchronizedMap(new IdentityHashMap<>());
        Starts best = Starts.run(
                Math.min(MOST_STARTS, orders.size()),
                context,
                "Check that the restrictions can hold together with the residuals' covariance.",
                (start, random) -> {
                    Fit fit = from(orders.get(start).columnsOf(free.impact()), QuasiNewton.PRECISE);
                    Labels.choose(
                            restrictions.on(fit.found().model()),
                            fit.found().impact(),
                            free.impact().columns());
                    fits.put(fit.end(), fit);
                    return fit.end();
                });
        return Objects.requireNonNull(fits.get(best.best()));
    }

    /** One search, from the unrestricted shocks in the order that the restrictions mean. */
    Fit from(Matrix free, double tolerance) {
        LocalCriterion local = criterion.around(model, free);
        int length = local.start().length;
        boolean fitsCovariance = local.kind() == LocalCriterion.Kind.GMM && free.columns() == model.size();
        Surface surface = new Surface(
                point -> {
                    Matrix impact = local.impact().apply(point);
                    return Hypotheses.gaps(
                            restrictions, fitsCovariance ? ShockCriterion.Found.fitting(model, impact) : model, impact);
                },
                length);
        Matrix guess = Algebra.scaled(1.0 / model.regression().observations(), Matrix.identity(length));
        Optimum end = ShockCriterion.converged(
                local.kind() == LocalCriterion.Kind.ROUGH
                        ? surface.climb(
                                point -> local.objective().at(point, new double[length]),
                                local.start(),
                                FIRST_ANGLE,
                                5 * tolerance)
                        : surface.maximise(local.objective(), point -> guess, local.start(), tolerance));
        return new Fit(local.found().apply(end), local, surface, end);
    }
}
