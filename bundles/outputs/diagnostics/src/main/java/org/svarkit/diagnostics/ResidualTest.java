package org.svarkit.diagnostics;

import org.svarkit.api.method.Domain;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.simulation.ObservedShocks;

/** An output that tests a linear model's residuals, or a nonlinear model's shocks. */
abstract class ResidualTest<O extends Record> extends ModelTest<O> {
    static final String CAVEAT =
            "The shocks of a nonlinear model are tested as if they were data. Fitting has made them look more like white noise, so tests of their dynamics reject too rarely.";

    @Override
    public final Domain domain(O options) {
        return Domain.ANY;
    }

    @Override
    public final Findings compute(Subject subject, O options, RunContext context) {
        return subject.estimate().orElse(null) instanceof NonlinearModel model
                ? test(ObservedShocks.asWhiteNoise(model), options, context).with("caveat", CAVEAT)
                : super.compute(subject, options, context);
    }
}
