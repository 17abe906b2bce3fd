package org.svarkit.engine.draws;

import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Model;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.statistics.PosteriorSummary;

/** Describes the models that a set-identifying scheme admits at the estimated reduced form. */
@Component(
        service = Inference.class,
        property = {Method.NAME + "=identified-set", Method.DEFAULT + "=true"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class SetAtEstimate implements Inference<SetAtEstimate.Options> {
    public record Options(
            @Option(value = "The number of admissible models to keep.", byDefault = "2000", min = 1)
            int draws,

            @Option(value = "The bands and the median target.", inline = true)
            PosteriorSummary.Options summary) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The spread of the admissible models with the reduced form held at its estimate. It leaves out the uncertainty of that estimate, so it is no confidence band. Sign restrictions use it unless told otherwise.",
                "Fry and Pagan (2005), section 5.2; Kilian and Lütkepohl (2017), section 13.2",
                "{\"method\": \"identified-set\", \"draws\": 5000, \"median_target\": {\"horizon\": 0}}");
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it describes one set of rotations, and a nonlinear model has a set for each regime or date. Use residual-bootstrap, or posterior if the model is Bayesian; each draw then takes a random member.");
    }

    /** The data are those observed, so a historical decomposition varies with the admissible models too. */
    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Subject.Uncertainty.POSTERIOR;
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return Set.of(
                Feature.COVARIANCE,
                Feature.IDENTIFIED_SET,
                Feature.SIDE_SERIES,
                Feature.VOLATILITY,
                Feature.VOLATILITY_CLUSTERS,
                Feature.HIGHER_MOMENTS);
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        if (!analysis.needs().contains(Feature.IDENTIFIED_SET)) {
            throw new InputException(
                    "method",
                    "this identification gives one model at the estimate, so there is no set to describe. For bands choose a bootstrap or a posterior.");
        }
        Outcome outcome = PosteriorSummary.ofSet(
                analysis, analysis.draw(Stage.named("rotations"), options.draws()), options.summary(), context);
        return new Outcome(
                Findings.EMPTY
                        .with(
                                "verdict",
                                "This is the identified set at the estimate, not a confidence band. The widest band is the range of the admissible models found; the others depend on how rotations are drawn.")
                        .withAll(outcome.summary())
                        .with("distinct_reduced_forms", 1),
                outcome.arrays());
    }

    @Override
    public Sampler sampler(Subject estimate, Stage stage, Options options, RunContext context) {
        Model model = estimate.estimate().orElseThrow();
        return (first, count, sink) ->
                IntStream.range(first, first + count).forEach(stream -> sink.evaluate(stream, () -> model));
    }
}
