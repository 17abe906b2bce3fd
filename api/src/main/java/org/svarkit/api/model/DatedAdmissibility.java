package org.svarkit.api.model;

import java.util.function.IntFunction;

/**
 * A facet of a Bayesian nonlinear model whose every date has a set of shocks. Restrictions at all dates at once would leave
 * hardly a draw, so the paths from a date come from the posterior given the restrictions at that date.
 */
@Facet
public interface DatedAdmissibility {
    /** Whether the paths after this row of the sample have weights of their own, beyond the model's {@link Admissibility}. */
    boolean weighsAlone(int origin);

    /**
     * As {@link Admissibility#logShare}, of the restrictions on a shock that strikes after this row.
     *
     * @throws org.svarkit.api.NoSolutionException if no rotation meets them
     */
    double logShare(int origin);

    /** This model, except that the paths after each row are those of the model given for that row. */
    NonlinearModel withPathsOf(IntFunction<NonlinearModel> byOrigin);
}
