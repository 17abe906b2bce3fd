package org.svarkit.projections.equations;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.projections.core.Projection;
import org.svarkit.projections.core.Response;

/** A distributed-lag regression as an output, with bands of its own. */
@Component(
        service = Output.class,
        property = {Method.NAME + "=distributed-lag", Method.FORMER_PROVIDER + "=org.svarkit.regressions"})
public final class DistributedLag implements Output<DistributedLag.Options> {

    public record Options(
            @Option(value = "", inline = true) LagOptions equation,

            @Option(
                    value = "The coverage of the delta-method bands.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true)
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The response of one series to an observed shock, from a distributed-lag or ARDL regression.",
                "Kilian and Lütkepohl (2017), sections 7.5.1 and 7.5.3",
                "{\"method\": \"distributed-lag\", \"series\": \"growth\", \"shock\": \"surprise\", \"lags\": 12, \"own_lags\": 4, \"cumulate\": true}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {

        LagOptions given = options.equation();
        LagEquation equation = new LagEquation(context.data(), given);
        Projection fit = equation.fit(equation.origins());
        List<Response> responses = equation.responses(fit);
        LabelledArray estimate = LabelledArray.of(
                        Response.values(responses), Axis.range("horizon", 0, given.lastHorizon()))
                .shownAs(
                        Chart.LINES,
                        (given.cumulate() ? "Cumulated response of " : "Response of ") + given.series()
                                + " to a unit of " + given.shock());
        return Response.report(responses, estimate, "estimate_standard_error", options.levels(), 0)
                .withAll(equation.details(fit, context));
    }
}
