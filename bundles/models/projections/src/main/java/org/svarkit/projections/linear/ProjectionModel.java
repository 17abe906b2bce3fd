package org.svarkit.projections.linear;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.Priors;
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

            @Option(value = "", inline = true) ProjectionOptions projection,

            @Option(
                    "Makes projections without an impulse Bayesian: each horizon is shrunk towards the VAR of a presample.")
            Optional<VarPrior.Options> prior) {
        public Options {
            if (prior.isPresent() && impulse.isPresent()) {
                throw new InputException(
                        "prior",
                        "it is for projections on all the variables. Drop 'impulse', and add an identification.");
            }
            if (impulse.isEmpty()
                    && (!projection.before().isEmpty()
                            || projection.controls().isPresent()
                            || projection.instrument().isPresent()
                            || !projection.cumulate().isEmpty()
                            || projection.biasCorrection()
                            || projection.smooth().isPresent())) {
                throw new InputException(
                        "impulse",
                        "this key is missing. The options before, controls, instrument, cumulate, bias_correction and smooth are for projections on one series. Name it, or drop them.");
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
                "Jordà (2005); Kilian and Kim (2011); Stock and Watson (2018); Plagborg-Møller and Wolf (2021); Montiel Olea and Plagborg-Møller (2021); Herbst and Johannsen (2024); Ferreira, Miranda-Agrippino and Ricco (2025)",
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
            return Optional.of(ErrorProjections.sample(afterPresample(data, options), projection));
        }
        ImpulseProjections projections =
                new ImpulseProjections(data, options.impulse().get(), projection);
        projections.check();
        return Optional.of(projections.sample());
    }

    @Override
    public Optional<Timeline> datesRead(Dataset data, Options options) {
        return options.prior().map(prior -> data.span(options.projection().variables()));
    }

    @Override
    public DirectModel estimate(Dataset data, Options options, RunContext context) {
        ProjectionOptions projection = options.projection();
        if (options.impulse().isEmpty()) {
            context.ignores(
                    "standard_errors",
                    "projections without an impulse take their standard errors from the one-step errors");
            Sample sample = ErrorProjections.sample(afterPresample(data, options), projection);
            Optional<VarPrior> prior = options.prior()
                    .map(given -> new VarPrior(
                            presampleVar(data, projection, given, context),
                            sample,
                            projection.horizon(),
                            given.tightness()));
            DirectModel model = new ErrorProjections(sample, projection.horizon(), prior).model();
            return prior.filter(any -> projection.horizon() > 0)
                    .map(used -> model.withDetails(Findings.of(
                            "tightness",
                            LabelledArray.of(used.tightness(), Axis.range("horizon", 1, projection.horizon()))
                                    .shownAs(
                                            Chart.LINES,
                                            "The prior's tightness: the higher, the further from the VAR"))))
                    .orElse(model);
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

    /** The presample's last dates serve as the first lags. */
    private static Dataset afterPresample(Dataset data, Options options) {
        return options.prior()
                .map(prior -> {
                    Timeline span = data.span(options.projection().variables());
                    int lags = options.projection().lags();
                    int least = prior.varPrior().isPresent()
                            ? 2 * lags + 4
                            : lags
                                    + (lags + 1)
                                            * options.projection().variables().size()
                                    + 2;
                    if (prior.presample() < least || prior.presample() >= span.size()) {
                        throw new InputException(
                                "prior.presample",
                                "its VAR needs at least " + least + " of the " + span.size()
                                        + " dates, and the projections need the rest.");
                    }
                    return data.withSample(span.get(prior.presample() - lags), span.last());
                })
                .orElse(data);
    }

    private static LinearModel presampleVar(
            Dataset data, ProjectionOptions options, VarPrior.Options prior, RunContext context) {
        Timeline span = data.span(options.variables());
        Dataset early = data.withSample(span.first(), span.get(prior.presample() - 1));
        Design design = new Design(options.variables(), List.of(Deterministic.CONSTANT), List.of(), 0);
        if (prior.varPrior().isPresent()) {
            return Priors.update(prior.varPrior().get(), design.sample(early, options.lags()), options.lags(), context);
        }
        LagRegression regression = LagRegression.of(design.regressionSample(early, options.lags()), options.lags());
        return regression.model(regression.sample().fittedRows() - regression.count());
    }
}
