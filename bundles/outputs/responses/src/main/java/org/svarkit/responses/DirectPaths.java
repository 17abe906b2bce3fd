package org.svarkit.responses;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.paths.ResponsePaths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;

/**
 * The responses of a model that estimates them directly. Where it leaves its shocks to the identification, they are
 * its responses to the one-step errors times the impact.
 */
record DirectPaths(DirectModel model, Optional<StructuralModel> structure) {

    static Optional<DirectPaths> of(Subject subject) {
        return subject.model().orElse(null) instanceof DirectModel direct
                ? Optional.of(new DirectPaths(direct, subject.structure()))
                : Optional.empty();
    }

    List<String> shocks() {
        return structure.map(StructuralModel::shocks).orElseGet(model::shocks);
    }

    /** The responses to these shocks, in each state or in the only one. */
    List<ResponsePaths> to(List<String> chosen, int horizon) {
        Matrix impact = Stacks.columns(
                structure.map(StructuralModel::impact).orElseGet(() -> Matrix.identity(shocks().size())),
                Names.indicesOf("shocks", "shock", chosen, shocks()));
        return IntStream.range(0, model.states().map(Axis::size).orElse(1))
                .mapToObj(state -> paths(impact, state, horizon))
                .toList();
    }

    /** The responses to shocks that account for all variance: with some left unidentified, to any factor of Σ. */
    ResponsePaths toAll(int horizon) {
        return structure
                .filter(found -> !found.isComplete())
                .map(found ->
                        paths(Cholesky.ofResiduals(found.model().covariance()).lower(), 0, horizon))
                .orElseGet(() -> to(shocks(), horizon).get(0));
    }

    private ResponsePaths paths(Matrix impact, int state, int horizon) {
        LabelledArray own = model.responses();
        boolean hasStates = model.states().isPresent();
        List<Matrix> layers = IntStream.rangeClosed(0, horizon)
                .mapToObj(h -> Algebra.times(
                        Matrix.of(
                                model.variables().size(),
                                impact.rows(),
                                (variable, shock) ->
                                        hasStates ? own.at(variable, shock, state, h) : own.at(variable, shock, h)),
                        impact))
                .toList();
        return ResponsePaths.of(
                model.variables(),
                Cube.ofLayers(layers),
                model.facet(DirectModel.Cumulated.class)
                        .map(DirectModel.Cumulated::variables)
                        .orElse(List.of()));
    }
}
