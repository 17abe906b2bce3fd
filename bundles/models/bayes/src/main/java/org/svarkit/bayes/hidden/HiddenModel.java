package org.svarkit.bayes.hidden;

import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Admissibility;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.common.chains.PosteriorEstimate;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.simulation.LocalShocks;

/** What the models of this package share: a linear VAR in hidden series, with its shocks, that a simulation turns into observed ones. */
interface HiddenModel extends PosteriorEstimate.Holder, Admissibility {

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
