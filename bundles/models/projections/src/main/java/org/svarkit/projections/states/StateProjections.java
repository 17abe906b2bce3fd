package org.svarkit.projections.states;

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

/** State-dependent local projections as an output, with bands of their own. */
@Component(
        service = Output.class,
        property = {Method.NAME + "=state-projections", Method.FORMER_PROVIDER + "=org.svarkit.nonlinear"})
public final class StateProjections implements Output<StateProjections.Options> {

    record Options(
            @Option(value = "", inline = true) StateOptions projection,

            @Option(
                    value =
                            "The coverage of the bands, from Newey-West errors with horizon + 1 lags. Default: that of the inference.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true)
            List<Double> levels) {
        Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Responses to a unit shock in each of two states, by local projections, with tests that they are equal.",
                "Ramey and Zubairy (2018); Gonçalves, Herrera, Kilian and Pesavento (2024)",
                "{\"method\": \"state-projections\", \"variables\": [\"output\"], \"shock\": \"news\", \"state\": \"slack\"}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        context.passesOver(
                "identification",
                "Its shock is the series that it names. To project on an identified shock, use local-projections.");
        context.passesOver(
                "inference",
                "It takes only the 'levels', and its bands are from Newey-West errors. For bands from the inference, name it under 'model'.");

        StateOptions projection = options.projection();
        StateRegressions regressions = new StateRegressions(context.data(), projection);
        regressions.warn(context);
        List<Projection> projections = regressions.fit(regressions.origins());
        List<Response> responses = regressions.responses(projections);
        LabelledArray estimate = LabelledArray.of(
                        Response.values(responses),
                        new Axis("variable", projection.variables()),
                        regressions.states(),
                        Axis.range("horizon", 0, projection.horizon()))
                .shownAs(
                        Chart.COMPARED_LINES,
                        "Responses to " + projection.shock().name() + " by state");
        return Response.report(responses, estimate, "standard_errors", options.levels())
                .withAll(regressions.tests(projections));
    }
}
