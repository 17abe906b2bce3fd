package org.svarkit.signs.confidence;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.AppliedScheme;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.common.sets.LinearResponses;
import org.svarkit.common.sets.PartialBands;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.resampling.Refitted;
import org.svarkit.signs.SignIdentification;
import org.svarkit.signs.confidence.ConfidenceRegion.Problem;
import org.svarkit.signs.confidence.MomentInequalities.Moment;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;

/** Confidence sets for the responses to the one shock of a sign identification (Kilian and Lütkepohl 2017, section 13.6.1). */
@Component(service = Inference.class, property = Method.NAME + "=sign-confidence-sets")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class SignConfidenceSets implements Inference<SignConfidenceSets.Options> {
    private final RestrictionLanguage language;

    public record Options(@Option(value = "", inline = true) SetOptions sets) {}

    private record Replicate(RotationConstraints restrictions, Matrix responses) {}

    @Activate
    public SignConfidenceSets(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Frequentist sets for the responses to the one shock of the identification signs, in a stationary VAR. They need no prior, and cover at least at their level.",
                "Granziera, Moon and Schorfheide (2018); Gafarov, Meier and Montiel Olea (2018); Kilian and Lütkepohl (2017), section 13.6.1",
                "{\"method\": \"sign-confidence-sets\", \"levels\": [0.9]}");
    }

    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Subject.Uncertainty.ASYMPTOTIC;
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.IDENTIFIED_SET);
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it inverts tests on one set of responses, and a nonlinear model has one for each history. Use residual-bootstrap, or posterior if the model is Bayesian.");
    }

    @Override
    public void require(Optional<Configured<Identification<?>>> identification, Options options) {
        if (!(identification.map(Configured::options).orElse(null) instanceof SignIdentification.Options scheme)
                || scheme.shocks().size() > 1
                || !scheme.block().isEmpty()
                || scheme.unique()) {
            throw new InputException(
                    "method",
                    "these sets are for the identification 'signs' with one shock, and without 'block' or 'unique'. Otherwise use robust-bayes.");
        }
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        LinearModel model = analysis.subject().linearEstimate();
        List<LinearResponses> all = analysis.schemes().stream()
                .map(scheme -> new LinearResponses(analysis, scheme))
                .toList();
        PartialBands bands = new PartialBands(analysis, options.sets().levels());
        Findings summary = Findings.EMPTY.with(
                "verdict",
                "Each set covers the true response at least at its level, whichever admissible shock is the true one. The line is the admissible model nearest to the middle of the estimated set.");
        for (LinearResponses responses : all) {
            Findings counts = cover(model, responses, bands, options.sets(), context);
            summary = all.size() == 1 ? summary.withAll(counts) : summary;
        }
        bands.keepFixed(all);
        return new Outcome(
                summary,
                bands.arrays(
                        "Its sets are for responses to a shock of unit variance only. For the rest use robust-bayes.",
                        context));
    }

    private Findings cover(
            LinearModel model, LinearResponses responses, PartialBands bands, SetOptions options, RunContext context) {
        AppliedScheme scheme = responses.scheme();
        SignIdentification.Options given = (SignIdentification.Options) scheme.options();
        SortedRestrictions rules = new SortedRestrictions(
                language,
                given.restrictions(),
                given.shocks(),
                scheme.view(model).sample(),
                scheme.data());
        DirectionSearch.requireTestable(rules);
        Function<LinearModel, Replicate> replicate =
                fitted -> new Replicate(new RotationConstraints(rules, scheme.view(fitted)), responses.weights(fitted));
        Replicate estimate = replicate.apply(model);
        List<Replicate> replicates = Refitted.statistics(model, options.draws(), replicate, context);
        // A response that two outputs show is searched once, so that they agree.
        List<Integer> distinct = new ArrayList<>();
        Map<Integer, Integer> places = new TreeMap<>();
        IntStream.range(0, responses.count())
                .filter(response -> responses.scaledBy(response).isEmpty())
                .forEach(response -> {
                    int place = IntStream.range(0, distinct.size())
                            .filter(k -> DirectionSearch.isSame(
                                    estimate.responses().row(distinct.get(k)),
                                    estimate.responses().row(response)))
                            .findFirst()
                            .orElse(distinct.size());
                    if (place == distinct.size()) {
                        distinct.add(response);
                    }
                    places.put(response, place);
                });
        List<RotationConstraints> drawn =
                replicates.stream().map(Replicate::restrictions).toList();
        Problem problem = new Problem(
                IntStream.range(0, rules.list().size())
                        .mapToObj(place -> Moment.of(place, estimate.restrictions(), drawn))
                        .toList(),
                IntStream.range(0, rules.list().size())
                        .mapToDouble(estimate.restrictions()::constant)
                        .toArray(),
                distinct.stream()
                        .map(response -> Moment.of(
                                estimate.responses().row(response),
                                replicates.stream()
                                        .map(each -> each.responses().row(response))
                                        .toList()))
                        .toList(),
                model.regression().observations(),
                replicates.size());
        int[] paths = IntStream.rangeClosed(0, distinct.size())
                .filter(k -> k == 0 || k == distinct.size() || distinct.get(k) != distinct.get(k - 1) + 1)
                .toArray();
        DirectionSearch search = new DirectionSearch(estimate.restrictions(), problem, paths, options, context);
        search.warn(model, context);
        List<Band> sets = search.bands();
        places.forEach((response, place) -> bands.set(responses.cell(response), sets, place));
        bands.represent(responses, Algebra.times(responses.factor(model).lower(), Stacks.column(search.central())));
        return search.counts();
    }
}
