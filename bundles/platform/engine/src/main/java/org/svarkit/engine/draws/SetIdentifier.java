package org.svarkit.engine.draws;

import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Identification;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.run.StepContext;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** For a scheme that searches for the members of an identified set. */
final class SetIdentifier extends Identifier {

    private static final int FIRST_STREAMS = 4;

    private volatile String verdict = "";

    SetIdentifier(BoundStep<Identification<Record>> step, StepContext context) {
        super(step, context);
    }

    @Override
    public boolean isProvisional() {
        return true;
    }

    @Override
    IdentifiedSet inDraw(Model model, String stage, int stream, StructuralModel estimate) {
        IdentifiedSet set = set(call(model, stage, stream, estimate), stream);
        set.members().forEach(member -> requireShocks(member.model(), estimate));
        return set;
    }

    @Override
    IdentifiedSet inBatch(Model model, String stage, int batch, int stream, StructuralModel estimate) {
        return inDraw(model, stage + "/" + batch, stream, estimate);
    }

    @Override
    int firstRound(int wanted) {
        return Math.min(wanted, FIRST_STREAMS);
    }

    @Override
    String verdict() {
        return verdict;
    }

    private IdentifiedSet set(Identified found, int stream) {
        IdentifiedSet set = found instanceof IdentifiedSet given
                ? given
                : new IdentifiedSet(List.of(new IdentifiedSet.Member((StructuralModel) found, 0)), 1);
        if (set.tried() < 1 || !set.members().stream().allMatch(member -> Double.isFinite(member.logWeight()))) {
            throw offer().fault("its set has a weight that is not finite, or counts no candidates.", null);
        }
        set.members().forEach(member -> checked(member.model(), stream));
        return set;
    }

    /** The set may be empty at the estimate and not in the draws. A reflection of the Cholesky factor, which has no zeros, then serves. */
    @Override
    StructuralModel atEstimate(Model model) {
        IdentifiedSet set = set(call(model, context), 0);
        verdict = set.verdict();
        if (!set.members().isEmpty()) {
            return set.members().get(0).model();
        }
        List<String> shocks = step.call(Identification::shocks)
                .orElseThrow(() -> new NoSolutionException("No model meets the restrictions. " + verdict));
        LinearModel linear = (LinearModel) model;
        int size = linear.size();
        double squares = size * (size + 1.0) * (2 * size + 1) / 6;
        Matrix reflection =
                Matrix.of(size, shocks.size(), (i, j) -> (i == j ? 1 : 0) - 2 * (i + 1) * (j + 1) / squares);
        return new StructuralModel(
                linear,
                shocks,
                Algebra.times(Cholesky.ofResiduals(linear.covariance()).lower(), reflection));
    }
}
