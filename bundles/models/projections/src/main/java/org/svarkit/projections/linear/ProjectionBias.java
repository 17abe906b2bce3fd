package org.svarkit.projections.linear;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.projections.core.Response;

/**
 * Herbst and Johannsen's (2024) correction of least-squares projections: b*_h = b_h + Σ_j (1 + tr(Γ_0⁻¹Γ_j))·b*_(h−j)/(T − h), where Γ_j
 * are the autocovariances of the controls.
 *
 * @param weights 1 + tr(Γ_0⁻¹Γ_j), by j
 */
record ProjectionBias(double[] weights, int observations) {
    /** @param controls [date, control], without the constant */
    static ProjectionBias of(Matrix controls, int horizon) {
        Matrix whitened = controls.columns() == 0
                ? controls
                : Algebra.times(Algebra.centred(controls), LeastSquares.orthonormalising(Algebra.centred(controls)));
        double squares = Subspaces.dot(whitened.toArray(), whitened.toArray());
        int dates = controls.rows();
        return new ProjectionBias(
                IntStream.rangeClosed(0, horizon)
                        .mapToDouble(lag -> controls.columns() == 0
                                ? 1
                                : 1
                                        + controls.columns()
                                                / squares
                                                * Subspaces.dot(
                                                        whitened.block(lag, 0, dates - lag, controls.columns())
                                                                .toArray(),
                                                        whitened.block(0, 0, dates - lag, controls.columns())
                                                                .toArray()))
                        .toArray(),
                dates);
    }

    /** The correction is of order 1/T, so the standard errors stay. */
    List<Response> applied(List<Response> path) {
        List<Response> corrected = new ArrayList<>();
        for (Response plain : path) {
            int horizon = corrected.size();
            double bias = IntStream.rangeClosed(1, horizon)
                    .mapToDouble(
                            lag -> weights[lag] * corrected.get(horizon - lag).value())
                    .sum();
            corrected.add(new Response(
                    plain.value() + bias / (observations - horizon), plain.influence(), plain.standardError()));
        }
        return corrected;
    }
}
