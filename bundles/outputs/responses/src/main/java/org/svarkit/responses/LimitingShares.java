package org.svarkit.responses;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.dynamics.Autocovariances;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The variance decomposition at an infinite horizon (Kilian and Lütkepohl 2017, section 4.2). */
final class LimitingShares {
    private LimitingShares() {}

    /**
     * A stationary series has the shares of its unconditional variance. A cumulated or cointegrated one has those of its
     * squared long-run effects, which are missing where all of these are zero.
     *
     * @return [series, shock]
     */
    static Matrix of(StructuralModel structure, List<String> series, List<String> cumulate) {
        LinearModel model = structure.model();
        boolean cointegrated = model.facet(Cointegration.class)
                .filter(parts -> parts.rank() < model.size())
                .isPresent();
        if (model.facet(Loadings.class)
                .filter(given -> given.states().isPresent() || given.ownLags().columns() > 0)
                .isPresent()) {
            throw new InputException(
                    "limit",
                    "the series of this model have dynamics beyond those of its variables. Use a long horizon instead.");
        }
        Matrix loadings = model.facet(Loadings.class).map(Loadings::matrix).orElse(Matrix.identity(model.size()));
        Matrix longRun = Algebra.times(loadings, Companion.requireLongRun(model));
        Function<Matrix, double[]> variances = impact -> {
            Matrix limits = Algebra.times(longRun, impact);
            Matrix stationary = cointegrated
                    ? Matrix.zeros(series.size(), model.size())
                    : Algebra.times(
                            loadings,
                            Autocovariances.of(
                                            ExtraLags.usedSlopes(model), Algebra.times(impact, impact.transpose()), 0)
                                    .get(0));
            return IntStream.range(0, series.size())
                    .mapToDouble(i ->
                            cointegrated || cumulate.contains(series.get(i)) || Observed.isSummed(model, series.get(i))
                                    ? Subspaces.dot(limits.row(i), limits.row(i))
                                    : Subspaces.dot(stationary.row(i), loadings.row(i)))
                    .toArray();
        };
        double[] whole = variances.apply(
                structure.isComplete()
                        ? structure.impact()
                        : Cholesky.ofResiduals(Shocks.covariance(model)).lower());
        List<double[]> parts = IntStream.range(0, structure.shocks().size())
                .mapToObj(j -> variances.apply(Stacks.columns(structure.impact(), j)))
                .toList();
        return Matrix.of(series.size(), parts.size(), (i, j) -> parts.get(j)[i] / whole[i]);
    }
}
