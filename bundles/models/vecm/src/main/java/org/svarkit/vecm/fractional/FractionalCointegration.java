package org.svarkit.vecm.fractional;

import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Findings;

/** The estimates of the model {@code fractional-cointegration}, as an output beside any other model. */
@Component(service = Output.class, property = Method.NAME + "=fractional-cointegration")
public final class FractionalCointegration implements Output<FractionalOptions> {
    @Override
    public Description<FractionalOptions> description() {
        return new Description<>(
                FractionalOptions.class,
                "Estimates a fractionally cointegrated VAR by maximum likelihood, with its orders d and b free or fixed. Values before the sample are taken as zero.",
                "Johansen and Nielsen (2012); Kilian and Lütkepohl (2017), section 3.2.3",
                "{\"method\": \"fractional-cointegration\", \"variables\": [\"short\", \"long\"], \"rank\": 1, \"lags\": 2}");
    }

    @Override
    public Needs needs(FractionalOptions options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, FractionalOptions options, RunContext context) {
        return FractionalFit.of(context.data(), options, Presample.ZERO, context)
                .report(context);
    }
}
