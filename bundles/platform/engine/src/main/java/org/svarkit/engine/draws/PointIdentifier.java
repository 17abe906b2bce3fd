package org.svarkit.engine.draws;

import java.util.List;
import org.svarkit.api.method.Identification;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.run.StepContext;

/** For a scheme that finds one structural model. */
final class PointIdentifier extends Identifier {

    PointIdentifier(BoundStep<Identification<Record>> step, StepContext context) {
        super(step, context);
    }

    @Override
    public boolean isProvisional() {
        return false;
    }

    @Override
    StructuralModel atEstimate(Model model) {
        return single(call(model, context), 0);
    }

    @Override
    IdentifiedSet inDraw(Model model, String stage, int stream, StructuralModel estimate) {
        StructuralModel found = requireShocks(single(call(model, stage, stream, estimate), stream), estimate);
        return new IdentifiedSet(List.of(new IdentifiedSet.Member(found, 0)), 0);
    }

    @Override
    IdentifiedSet inBatch(Model model, String stage, int batch, int stream, StructuralModel estimate) {
        return new IdentifiedSet(inDraw(model, stage, stream, estimate).members(), 1);
    }

    @Override
    int firstRound(int wanted) {
        return wanted;
    }

    @Override
    String verdict() {
        return "";
    }

    private StructuralModel single(Identified found, int stream) {
        if (found instanceof StructuralModel structure) {
            return checked(structure, stream);
        }
        throw offer().fault(
                        "it gave a set of models, but does not declare that it needs Feature.IDENTIFIED_SET.", null);
    }
}
