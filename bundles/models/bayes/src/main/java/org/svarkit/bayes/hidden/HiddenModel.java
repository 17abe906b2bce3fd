package org.svarkit.bayes.hidden;

import java.util.Optional;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Admissibility;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.common.chains.PosteriorEstimate;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.LocalShocks;

/** What the models of this package share: a linear VAR in hidden series, with its shocks, that a simulation turns into observed ones. */
interface HiddenModel extends LaneModel, Admissibility {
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

    /** The shocks of a draw, matched to those of the estimate. */
    static Regime drawn(LinearModel model, LocalShocks<?> scheme, Regime estimate, RandomGenerator random) {
        StructuralModel structure = scheme.draw(model, estimate.structure(), random);
        return new Regime(structure, LocalShocks.fullImpact(structure));
    }

    /** [variable][path]: all paths at one row of values. */
    static double[][] lanes(double[] values, int paths) {
        return Dense.rows(Matrix.of(values.length, paths, (i, path) -> values[i]));
    }
}
