package org.svarkit.numerics.dynamics;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.StructuralModel;

/** Sign rules that several schemes share. */
public final class SignRule {
    private SignRule() {}

    /**
     * The variable whose impact, in standard deviations of its residual, is largest. In a draw it is the estimate's,
     * since a draw's own choice would flip the shock whenever two impacts of opposite sign changed places.
     */
    public static int anchor(Matrix covariance, double[] impact, int shock, Optional<StructuralModel> estimate) {
        return estimate.filter(known -> shock < known.shocks().size())
                .map(known -> largest(known.model().covariance(), known.impact().column(shock)))
                .orElseGet(() -> largest(covariance, impact));
    }

    private static int largest(Matrix covariance, double[] impact) {
        return IntStream.range(0, impact.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> impact[i] * impact[i] / covariance.get(i, i)))
                .orElseThrow();
    }
}
