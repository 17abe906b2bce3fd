package org.svarkit.nonlinear.asymmetry;

import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.LagRegression;

/** Tests that conditional responses are those of the linear VAR, which is fitted to each draw too (Kilian and Lütkepohl 2017, section 18.9.6). */
@Component(service = Output.class, property = Method.NAME + "=time-dependence-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class TimeDependenceTest implements Output<ResponseTest> {

    @Override
    public Description<ResponseTest> description() {
        return new Description<>(
                ResponseTest.class,
                "Tests that the responses of asymmetric-var at a date are those of the linear recursive VAR.",
                "Kilian and Vigfusson (2017); Kilian and Lütkepohl (2017), section 18.9.6",
                "{\"method\": \"time-dependence-test\", \"histories\": [\"1990Q3\"]}");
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
        if (!(subject.nonlinearEstimate() instanceof AsymmetricModel estimate)
                || estimate.options().observedShock()
                || estimate.options().relation().isPresent()) {
            throw new InputException(
                    "this Wald test needs a model that becomes the linear recursive VAR when some slopes are zero: asymmetric-var without 'observed_shock' and 'relation'. Models with regimes report tests of linearity under model.");
        }
        int steps = options.horizon() + 1;
        int sizes = options.sizes().size();
        return options.run(
                estimate,
                (model, shock, responses) -> {
                    LinearModel linear = LagRegression.of(
                                    model.sample(),
                                    estimate.options().dynamics().lags())
                            .model(model.sample().fittedRows());
                    double[] unit = Paths.responses(
                            linear.slopes(),
                            Stacks.columns(
                                    Cholesky.ofResiduals(linear.covariance()).lower(), shock),
                            options.horizon());
                    options.cumulate()
                            .forEach(name ->
                                    Paths.cumulate(unit, model.variables().indexOf(name) * steps, steps));
                    Cube simulated = Cube.adopt(unit.length / steps, sizes, steps, responses.apply(options.sizes()));
                    return Cube.of(
                                    simulated.rows(),
                                    sizes,
                                    steps,
                                    (variable, size, h) -> simulated.get(variable, size, h)
                                            - options.sizes().get(size) * unit[variable * steps + h])
                            .toArray();
                },
                "the responses are linear",
                context);
    }
}
