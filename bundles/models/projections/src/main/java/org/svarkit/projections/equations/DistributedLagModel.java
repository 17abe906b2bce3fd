package org.svarkit.projections.equations;

import java.util.List;
import java.util.Optional;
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

/** A distributed-lag regression as a model. */
@Component(service = DirectEstimator.class, property = Method.NAME + "=distributed-lag")
public final class DistributedLagModel implements DirectEstimator<LagOptions> {

    @Override
    public Description<LagOptions> description() {
        return new Description<>(
                LagOptions.class,
                "The response of one series to an observed shock, from a distributed-lag or ARDL regression.",
                "Kilian and Lütkepohl (2017), sections 7.5.1 and 7.5.3",
                "{\"method\": \"distributed-lag\", \"series\": \"growth\", \"shock\": \"surprise\", \"lags\": 12, \"own_lags\": 4, \"cumulate\": true}");
    }

    @Override
    public Optional<List<String>> shocks(LagOptions options) {
        return Optional.of(List.of(options.shock()));
    }

    @Override
    public int horizon(LagOptions options) {
        return options.lastHorizon();
    }

    @Override
    public Optional<Sample> sample(Dataset data, LagOptions options) {
        return Optional.of(new LagEquation(data, options).sample());
    }

    @Override
    public DirectModel estimate(Dataset data, LagOptions options, RunContext context) {
        LagEquation equation = new LagEquation(data, options);
        Projection fit = equation.fit(equation.origins());
        List<Response> responses = equation.responses(fit);
        List<String> variables = List.of(options.series());
        DirectModel estimate = new DirectModel(
                        equation.sample(),
                        LabelledArray.of(
                                Response.values(responses),
                                new Axis("variable", variables),
                                new Axis("shock", List.of(options.shock())),
                                Axis.range("horizon", 0, options.lastHorizon())))
                .with(
                        DirectModel.Cumulated.class,
                        new DirectModel.Cumulated(options.cumulate() ? variables : List.of()))
                .withDetails(equation.details(fit, context));
        return new RegressionResponses(
                        estimate,
                        responses,
                        equation.origins(),
                        equation.hacLags(),
                        drawn -> equation.responses(equation.fit(drawn)))
                .model();
    }
}
