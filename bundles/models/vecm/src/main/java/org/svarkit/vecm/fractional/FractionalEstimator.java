package org.svarkit.vecm.fractional;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.simulation.LocalShocks;

/**
 * The fractionally cointegrated VAR as a model. It is linear, but no VAR of a fixed order: what the linear models' tests,
 * bootstraps and long-run sums assume would be wrong for it. So it is simulated, with every lag back to the first row.
 */
@Component(service = NonlinearEstimator.class, property = Method.NAME + "=fractional-cointegration")
public final class FractionalEstimator implements NonlinearEstimator<FractionalEstimator.Options> {
    record Options(
            @Option(value = "", inline = true) FractionalOptions specification,

            @Option(
                    value =
                            "The level of each series before the sample: its first value, its mean, which suits d below 0.5, or zero.",
                    byDefault = "first")
            Presample presample,

            @Option(
                    value =
                            "The scheme that identifies the shocks; it may also be given as the analysis's own 'identification'.",
                    byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A fractionally cointegrated VAR by maximum likelihood, with its orders d and b free or fixed. Each date depends on the whole past.",
                "Johansen (2008); Johansen and Nielsen (2012); Kilian and Lütkepohl (2017), section 3.2.3",
                "{\"method\": \"fractional-cointegration\", \"variables\": [\"short\", \"long\"], \"rank\": 1, \"lags\": 2}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.specification().sample(data));
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        FractionalFit fit = FractionalFit.of(data, options.specification(), options.presample(), context);
        LocalShocks<?> scheme = LocalShocks.of(options.identification(), fit.sample(), context);
        FractionalModel model = FractionalModel.of(fit, scheme, List.of(), context);
        return context.isDraw()
                ? model
                : model.with(fit.report(context)
                        .withAll(model.structure().report(scheme))
                        .with(
                                "assumptions",
                                scheme.assumptions(
                                        "The long run is the effect on the fractional trends: the sum of the responses of the d-th differences."))
                        .with(
                                "long_run",
                                LabelledArray.of(
                                                Algebra.times(
                                                        Companion.requireLongRun(model.structure()
                                                                .model()),
                                                        model.structure()
                                                                .structure()
                                                                .impact()),
                                                new Axis("variable", model.variables()),
                                                new Axis("shock", model.shocks()))
                                        .shownAs(
                                                Chart.TABLE,
                                                "Responses of the d-th differences, summed over all horizons")));
    }
}
