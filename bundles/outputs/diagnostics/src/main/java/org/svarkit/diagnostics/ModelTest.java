package org.svarkit.diagnostics;

import java.util.stream.Stream;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;

/** An output that tests the fitted model. */
abstract class ModelTest<O extends Record> implements Output<O> {

    @Override
    public final Needs needs(O options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(O options) {
        return Domain.linear(
                "it rests on one set of lag coefficients, whereas a nonlinear model's effects depend on the history. Use responses, with bands; the tests of linearity are under model.");
    }

    @Override
    public Findings compute(Subject subject, O options, RunContext context) {
        return test(subject.linearEstimate(), options, context);
    }

    abstract Findings test(LinearModel model, O options, RunContext context);

    /** The model's variables, and then "joint". */
    static Axis withJoint(String name, LinearModel model) {
        return new Axis(
                name,
                Stream.concat(model.variables().stream(), Stream.of("joint")).toList());
    }
}
