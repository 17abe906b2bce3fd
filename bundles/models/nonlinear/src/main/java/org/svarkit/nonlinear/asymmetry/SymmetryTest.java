package org.svarkit.nonlinear.asymmetry;

import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.simulation.Lanes;

/** Tests that I(δ) + I(−δ) = 0 (Kilian and Lütkepohl 2017, sections 18.9.4, 18.9.5 and 18.9.8). */
@Component(service = Output.class, property = Method.NAME + "=symmetry-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class SymmetryTest implements Output<ResponseTest> {

    @Override
    public Description<ResponseTest> description() {
        return new Description<>(
                ResponseTest.class,
                "Tests that a nonlinear model's responses to positive and negative shocks are mirror images, on average or at a date.",
                "Kilian and Vigfusson (2011, 2017); Kilian and Lütkepohl (2017), sections 18.9.4, 18.9.5 and 18.9.8",
                "{\"method\": \"symmetry-test\", \"sizes\": [1, 2], \"horizon\": 4}");
    }

    @Override
    public Needs needs(ResponseTest options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(ResponseTest options) {
        return Domain.nonlinear(
                "a linear one's responses are symmetric and the same at all dates by construction. Use a model such as asymmetric-var.");
    }

    @Override
    public Findings compute(Subject subject, ResponseTest options, RunContext context) {
        return options.run(
                subject.nonlinearEstimate(),
                (model, shock, responses) -> {
                    double[] sums = responses.apply(options.sizes());
                    Lanes.add(
                            1,
                            responses.apply(
                                    options.sizes().stream().map(size -> -size).toList()),
                            sums);
                    return sums;
                },
                "the responses are symmetric",
                context);
    }
}
