package org.svarkit.projections.states;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.projections.core.Projection;
import org.svarkit.projections.core.RegressionResponses;
import org.svarkit.projections.core.Response;

/** State-dependent local projections as a model. */
@Component(service = DirectEstimator.class, property = Method.NAME + "=state-projections")
public final class StateModel implements DirectEstimator<StateOptions> {

    @Override
    public Description<StateOptions> description() {
        return new Description<>(
                StateOptions.class,
                "Responses to a unit shock in each of two states, by local projections, with tests that they are equal.",
                "Ramey and Zubairy (2018); Gonçalves, Herrera, Kilian and Pesavento (2024)",
                "{\"method\": \"state-projections\", \"variables\": [\"output\"], \"shock\": \"news\", \"state\": \"slack\"}");
    }

    @Override
    public Optional<List<String>> shocks(StateOptions options) {
        return Optional.of(List.of(options.shock().name()));
    }

    @Override
    public int horizon(StateOptions options) {
        return options.horizon();
    }

    @Override
    public Optional<Sample> sample(Dataset data, StateOptions options) {
        return Optional.of(new StateRegressions(data, options).sample());
    }

    @Override
    public DirectModel estimate(Dataset data, StateOptions options, RunContext context) {
        StateRegressions regressions = new StateRegressions(data, options);
        regressions.warn(context);
        List<Projection> projections = regressions.fit(regressions.origins());
        List<Response> responses = regressions.responses(projections);
        Axis[] axes = Stream.of(
                        new Axis("variable", options.variables()),
                        new Axis("shock", List.of(options.shock().name())),
                        regressions.states(),
                        Axis.range("horizon", 0, options.horizon()))
                .filter(axis -> options.state().isPresent() || !axis.name().equals("state"))
                .toArray(Axis[]::new);
        DirectModel estimate = new DirectModel(regressions.sample(), LabelledArray.of(Response.values(responses), axes))
                .withDetails(regressions.tests(regressions.responses(projections), regressions.shock()));
        return new RegressionResponses(
                        estimate,
                        responses,
                        regressions.origins(),
                        options.horizon() + 1,
                        drawn -> regressions.responses(regressions.fit(drawn)))
                .model();
    }
}
