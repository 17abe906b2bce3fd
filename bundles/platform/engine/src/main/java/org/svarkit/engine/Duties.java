package org.svarkit.engine;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Model;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.plan.Plan;
import org.svarkit.engine.run.Run;

/** Holds each step that sees the model to the model's duties. */
final class Duties {
    private Duties() {}

    static void check(Model model, Stream<? extends BoundStep<?>> steps, Plan plan, Run run) {
        List<Duty> owed = Arrays.stream(Duty.values())
                .filter(duty -> duty.isOwedTo(model))
                .toList();
        steps.forEach(step -> owed.forEach(duty ->
                check(step, run.lease().service(step.offer()).getClass(), duty, run.context(step, plan.data()))));
    }

    private static void check(BoundStep<?> step, Class<?> method, Duty duty, RunContext context) {
        Honours declared = method.getAnnotation(Honours.class);
        String opening =
                "The model has " + duty.description() + ", and '" + step.offer().method() + "' ";
        if (declared == null) {
            context.warn(
                    "undeclared-duty",
                    opening
                            + "does not say that it allows for them. Its results may be wrong: check them on a plain model, or ask its author.");
        } else if (!List.of(declared.value()).contains(duty)) {
            throw new InputException(
                    step.path(), opening + "does not allow for them. Use a model without them, or another method.");
        }
    }
}
