package org.svarkit.common.chains;

import java.util.Optional;
import org.svarkit.api.model.LocalModels;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.simulation.LaneModel;

/** What the point estimate of a nonlinear model has, and its draws have not. */
public record PosteriorEstimate(Posterior posterior, Findings details) {
    /** A model that is either. */
    public interface Holder extends LaneModel, LocalModels {
        Optional<PosteriorEstimate> estimated();

        @Override
        default Findings details() {
            return estimated().map(PosteriorEstimate::details).orElse(Findings.EMPTY);
        }

        @Override
        default <T> Optional<T> facet(Class<T> type) {
            return estimated()
                    .map(PosteriorEstimate::posterior)
                    .filter(type::isInstance)
                    .map(type::cast)
                    .or(() -> LaneModel.super.facet(type));
        }
    }
}
