package org.svarkit.factors.model;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;

/**
 * Mixed frequency: a quarterly series loads on a weighted sum of its month's and earlier months' factors (Mariano and
 * Murasawa 2003).
 *
 * @param quarterly the positions of such series in the panel
 */
record Aggregation(Set<Integer> quarterly, List<Double> weights) {
    static final Aggregation NONE = new Aggregation(Set.of(), List.of(1.0));

    /** The months of factors that any series loads on. */
    int months() {
        return quarterly.isEmpty() ? 1 : weights.size();
    }

    /** [date, factor], summed as for a quarterly series; the factors are zero before their start. */
    Matrix summed(Matrix factors) {
        return quarterly.isEmpty()
                ? factors
                : Matrix.of(
                        factors.rows(),
                        factors.columns(),
                        (t, k) -> IntStream.range(0, Math.min(t + 1, weights.size()))
                                .mapToDouble(lag -> weights.get(lag) * factors.get(t - lag, k))
                                .sum());
    }

    /** [factor, state]: picks what a monthly or a quarterly series loads on from the stacked months. */
    Matrix design(boolean ofQuarterly, int count) {
        return Cube.of(
                        count,
                        months(),
                        count,
                        (k, lag, factor) -> factor != k ? 0 : ofQuarterly ? weights.get(lag) : lag == 0 ? 1 : 0)
                .unfolded();
    }
}
