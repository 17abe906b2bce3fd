package org.svarkit.dsge;

import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;

/** One artificial sample from the model. */
@Component(
        service = Output.class,
        property = {Method.NAME + "=simulated-data", Method.FORMER_PROVIDER + "=org.svarkit.theory"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class SimulatedData implements Output<SimulatedData.Options> {

    public record Options(
            @Option(value = "The periods after the initial values. Default: as in the sample.", min = 1, max = 100_000)
            Optional<Integer> observations) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Simulates the model from the sample's initial values, with Gaussian errors; a nonlinear model draws from its own shocks.",
                "Kilian and Lütkepohl (2017), section 2.2",
                "{\"method\": \"simulated-data\", \"observations\": 200}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Model model = subject.model().orElseThrow();
        int observations = options.observations().orElse(model.sample().fittedRows());
        Dataset data = (model instanceof NonlinearModel nonlinear
                        ? Generator.of(nonlinear, observations)
                        : Generator.of(
                                subject.linear(),
                                Cholesky.ofResiduals(subject.linear().covariance())
                                        .lower(),
                                observations,
                                context.data()))
                .draw(context.random());
        Matrix values = Stacks.rows(
                model.variables().stream().map(name -> data.get(name).toArray()).toList(),
                data.dates().size());
        if (!values.isFinite()) {
            throw new NoSolutionException("The model is explosive, and its path overflows. Use fewer observations.");
        }
        return Findings.of(
                "estimate",
                LabelledArray.of(values, new Axis("variable", model.variables()), Axis.dates(data.dates()))
                        .shownAs(Chart.LINES, "Simulated data"));
    }
}
