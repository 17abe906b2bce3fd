package org.svarkit.projections.states;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.projections.core.BesideVar;
import org.svarkit.projections.core.Projection;
import org.svarkit.projections.core.Response;
import org.svarkit.projections.core.ShockSize;

/** State-dependent local projections as an output, with bands of their own. */
@Component(
        service = Output.class,
        property = {Method.NAME + "=state-projections", Method.FORMER_PROVIDER + "=org.svarkit.nonlinear"})
public final class StateProjections implements Output<StateProjections.Options> {

    record Options(
            @Option(value = "", inline = true) StateOptions projection,

            @Option(
                    value =
                            "Another size than a rise of 1, as in responses: {\"rate\": {\"variable\": \"rate\", \"impact\": 0.25}}.",
                    byDefault = "{}")
            Map<String, ShockSize> scale,

            @Option(
                    value = "A shock of the analysis's VAR, whose responses are drawn beside these, at the same size.",
                    refers = Option.Refers.SHOCK)
            Optional<String> besideVar,

            @Option(
                    value =
                            "The coverage of the bands, from Newey-West errors with horizon + 1 lags. Default: that of the inference.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true)
            List<Double> levels) {
        Options {
            Band.checkLevels(levels);
            ShockSize.ofOnly(scale, projection.shock().name(), projection.variables());
        }

        ShockSize size() {
            String shock = projection.shock().name();
            return scale.getOrDefault(shock, new ShockSize(shock, 1));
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
        return options.besideVar().isPresent() ? Needs.SHOCKS : Needs.DATA;
    }

    @Override
    public boolean addsUp(Options options) {
        return true;
    }

    @Override
    public Domain domain(Options options) {
        return BesideVar.domain(options.besideVar());
    }

    @Override
    public List<String> keptDraws(Options options) {
        return options.besideVar().isPresent() ? List.of(BesideVar.VAR) : List.of();
    }

    @Override
    public Findings afterDraws(Findings findings, Options options, RunContext context) {
        return BesideVar.joined(
                findings,
                findings.array("estimate").axes().get(1).labels().stream()
                        .map(state -> "projections: " + state)
                        .toList(),
                context);
    }

    @Override
    public Options complete(Options options, Outline outline) {
        options.besideVar()
                .ifPresent(
                        shock -> BesideVar.check(outline, options.projection().variables(), options.size()));
        return options;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        if (options.besideVar().isPresent()) {
            StateOptions projection = options.projection();
            Findings ofVar = BesideVar.ofVar(
                    subject,
                    options.besideVar().get(),
                    options.size(),
                    projection.variables(),
                    List.of(),
                    projection.horizon(),
                    options.levels(),
                    context);
            return context.isDraw() ? ofVar : project(options, context).withAll(ofVar);
        }
        context.passesOver(
                "identification",
                "Its shock is the series that it names. To project on an identified shock, use local-projections.");
        context.passesOver(
                "inference",
                "It takes only the 'levels', and its bands are from Newey-West errors. For bands from the inference, name it under 'model'.");
        return project(options, context);
    }

    private static Findings project(Options options, RunContext context) {

        StateOptions projection = options.projection();
        StateRegressions regressions = new StateRegressions(context.data(), projection);
        regressions.warn(context);
        List<Projection> projections = regressions.fit(regressions.origins());
        List<Response> responses = regressions.scaled(regressions.responses(projections), options.size());
        LabelledArray estimate = LabelledArray.of(
                        Response.values(responses),
                        new Axis("variable", projection.variables()),
                        regressions.states(),
                        Axis.range("horizon", 0, projection.horizon()))
                .shownAs(
                        Chart.COMPARED_LINES,
                        "Responses to " + projection.shock().name() + " by state");
        return Response.report(responses, estimate, "standard_errors", options.levels(), projection.horizon() + 1)
                .withAll(regressions.tests(responses, options.size().variable()));
    }
}
