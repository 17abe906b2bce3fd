package org.svarkit.api.method;

import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;

/**
 * A prior for a vector autoregression. Its default scales come from the data.
 *
 * @param <O> the record of the method's options
 */
public interface Prior<O extends Record> extends Method<O> {
    /**
     * A normal-inverse-Wishart distribution, stated as observations that are added to the sample.
     *
     * @param rows [dummy observation, column]: the terms, lags 1 to p, then the variables. Rows without regressors
     *     make up the inverse Wishart's scale.
     * @param degreesOfFreedom of the inverse Wishart distribution
     */
    record Conjugate(Matrix rows, double degreesOfFreedom) {}

    /** Combines the prior with the likelihood: a point estimate, with a {@link org.svarkit.api.model.Posterior} facet. */
    LinearModel update(Sample sample, int lags, O options, RunContext context);

    /** The prior by itself if it is conjugate, for models that have a VAR as one of their parts. */
    default Optional<Conjugate> conjugate(Sample sample, int lags, O options, RunContext context) {
        return Optional.empty();
    }
}
