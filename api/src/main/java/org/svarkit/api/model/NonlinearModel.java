package org.svarkit.api.model;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Findings;

/** A model whose responses depend on the history and on the size of the shock, so that they have to be simulated. */
public non-sealed interface NonlinearModel extends Model {

    List<String> shocks();

    /** The structural shocks in the sample, [fitted date, shock]; simulations draw from them. */
    Matrix shockHistory();

    /**
     * Continues the sample after one of its rows.
     *
     * @param origin the last row of the history
     * @param shocks [step, shock]
     * @param random for whatever else is random in the model, such as its regimes
     * @return [step, variable]
     */
    Matrix simulate(int origin, Matrix shocks, RandomGenerator random);

    @Override
    default Findings details() {
        return Findings.EMPTY;
    }

    @Override
    default <T> Optional<T> facet(Class<T> type) {
        return Optional.empty();
    }
}
