package org.svarkit.projections.linear;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.projections.core.RegressionResponses;
import org.svarkit.projections.core.Response;

/** Local projections as a model: on a named series, or on the one-step errors, to which the identification is applied. */
@Component(service = DirectEstimator.class, property = Method.NAME + "=direct-projections")
public final class ProjectionModel implements DirectEstimator<ProjectionModel.Options> {

    public record Options(
            @Option(
                    value =
                            "The series that rises by 1, and names the shock. Without it, the identification finds shocks among the one-step errors.",
                    refers = Option.Refers.SERIES)
            Optional<String> impulse,

            @Option(value = "", inline = true) ProjectionOptions projection) {
        public Options {
            if (impulse.isEmpty()
                    && (!projection.before().isEmpty()
                            || projection.controls().isPresent()
                            || projection.instrument().isPresent()
                            || !projection.cumulate().isEmpty()
                            || projection.smooth().isPresent())) {
                throw new InputException(
                        "impulse",
                        "this key is missing. The options before, controls, instrument, cumulate and smooth are for projections on one series. Name it, or drop them.");
            }
            if (impulse.isEmpty() && projection.lags() == 0) {
                throw new InputException(
                        "lags", "without an impulse the variables are projected on their own lags. Use at least 1.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Responses from a regression for each horizon: to one series, perhaps by an instrument, or to the shocks that the identification finds among the one-step errors.",
                "Jordà (2005); Kilian and Kim (2011); Stock and Watson (2018); Plagborg-Møller and Wolf (2021); Montiel Olea and Plagborg-Møller (2021)",
                "{\"method\": \"direct-projections\", \"variables\": [\"growth\", \"rate\"], \"impulse\": \"rate\", \"before\": [\"growth\"], \"lags\": 4}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return options.impulse().map(List::of);
    }

    @Override
    public int horizon(Options options) {
        return options.projection().horizon();
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        ProjectionOptions projection = options.projection();
        if (options.impulse().isEmpty()) {
            return Optional.of(ErrorProjections.sample(data, projection));
        }
        ImpulseProjections projections =
                new ImpulseProjections(data, options.impulse().get(), projection);
        projections.check();
        return Optional.of(projections.sample());
    }

    @Override
    public DirectModel estimate(Dataset data, Options options, RunContext context) {
        ProjectionOptions projection = options.projection();
        if (options.impulse().isEmpty()) {
            context.ignores(
                    "standard_errors",
                    "projections without an impulse take their standard errors from the one-step errors");
            return new ErrorProjections(ErrorProjections.sample(data, projection), projection.horizon()).model();
        }
        ImpulseProjections projections =
                new ImpulseProjections(data, options.impulse().get(), projection);
        ImpulseProjections.Fit fit = projections.fit(projections.origins());
        DirectModel estimate = new DirectModel(
                        projections.sample(),
                        LabelledArray.of(
                                Response.values(fit.responses()),
                                new Axis("variable", projection.variables()),
                                new Axis("shock", List.of(options.impulse().get())),
                                Axis.range("horizon", 0, projection.horizon())))
                .with(DirectModel.Cumulated.class, new DirectModel.Cumulated(projection.cumulate()))
                .withDetails(projections.details(
                        fit,
                        "The bands are unreliable: the output direct-projections has Anderson-Rubin sets, which hold.",
                        context));
        return new RegressionResponses(
                        estimate,
                        fit.responses(),
                        projections.origins(),
                        projections.serialCorrelation(),
                        drawn -> projections.fit(drawn, fit.penalties()).responses())
                .model();
    }
}
