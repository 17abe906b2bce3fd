package org.svarkit.api.model;

import org.svarkit.api.method.RunContext;

/**
 * A facet of a nonlinear model: estimates the same specification on other data. Without it a bootstrap runs the
 * estimator from scratch, which is slower where a search could start from the estimate.
 */
@FunctionalInterface
@Facet
public interface NonlinearRefit {

    /**
     * The same specification estimated on this sample.
     *
     * @throws org.svarkit.api.NoSolutionException if these data have no estimate
     */
    NonlinearModel fit(Sample sample, RunContext context);
}
