package org.svarkit.numerics.dynamics;

import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Takes the K − r unit roots out of a cointegrated model, since a test for roots near the unit circle cannot decide with them in. */
final class StationaryPart {
    private static final double ROUNDING = 1e-9;

    private StationaryPart() {}

    /**
     * The slopes, in standard units, of A(z)(I − P) + A(z)P/(1 − z), where P projects on the complement of β. They have the other roots.
     * Empty if the model is not cointegrated, or A(1)P is not zero.
     */
    static Optional<Matrix> removed(LinearModel model) {
        return model.facet(Cointegration.class)
                .filter(parts -> parts.rank() < model.size() && model.lags() > 0)
                .flatMap(parts -> {
                    int size = model.size();
                    Matrix trends = parts.rank() == 0
                            ? Matrix.identity(size)
                            : Subspaces.complement(Matrix.of(
                                    size,
                                    parts.rank(),
                                    (i, j) -> parts.beta().get(i, j)
                                            * Math.sqrt(model.covariance().get(i, i))));
                    Matrix projection = Algebra.times(trends, trends.transpose());
                    Matrix slopes = Companion.standardSlopes(model);
                    Matrix rest = projection;
                    Matrix without = Matrix.zeros(size, 0);
                    for (int lag = 0; lag < model.lags(); lag++) {
                        Matrix own = slopes.block(0, lag * size, size, size);
                        without = Stacks.beside(without, Algebra.minus(own, rest));
                        rest = Algebra.minus(rest, Algebra.times(own, projection));
                    }
                    return Subspaces.length(rest.toArray()) < ROUNDING ? Optional.of(without) : Optional.empty();
                });
    }
}
