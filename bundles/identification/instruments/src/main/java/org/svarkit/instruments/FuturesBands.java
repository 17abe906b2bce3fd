package org.svarkit.instruments;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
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
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.common.sets.LinearResponses;
import org.svarkit.common.sets.PartialBands;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.resampling.Refitted;

/** Confidence bands for the responses to a shock that futures identify only up to a set (Kilian and Lütkepohl 2017, section 15.1.1). */
@Component(service = Inference.class, property = Method.NAME + "=futures-set")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class FuturesBands implements Inference<FuturesBands.Options> {
    public record Options(
            @Option(
                    value = "The coverage of each band; it must be below the identification's set_level.",
                    byDefault = "[0.68, 0.9]")
            List<Double> levels,

            @Option(value = "The impacts drawn from the box.", byDefault = "100000", min = 100, max = 100_000_000)
            int candidates,

            @Option(value = "The bootstrap draws of the VAR.", byDefault = "500", min = 20, max = 100_000)
            int draws) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Bands for the responses under the identification futures-set: the union of the bootstrap bands of all impacts in its set. They cover at least at their level.",
                "Faust, Swanson and Wright (2004); Kilian and Lütkepohl (2017), section 15.1.1",
                "{\"method\": \"futures-set\", \"levels\": [0.9]}");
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
                "it matches futures to one response path, and a nonlinear model has one for each history. Use residual-bootstrap, with a scheme such as signs.");
    }

    @Override
    public void require(Optional<Configured<Identification<?>>> identification, Options options) {
        if (!(identification.map(Configured::options).orElse(null)
                instanceof FuturesSetIdentification.Options scheme)) {
            throw new InputException(
                    "method", "these bands are for the identification 'futures-set'. Use that, or another inference.");
        }
        if (options.levels().stream()
                .anyMatch(level -> level >= scheme.futures().setLevel())) {
            throw new InputException(
                    "levels",
                    "a band cannot cover more often than the set of impacts that it starts from, at "
                            + scheme.futures().setLevel() + ". Raise identification.set_level.");
        }
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        List<LinearResponses> all = analysis.schemes().stream()
                .map(scheme -> new LinearResponses(analysis, scheme))
                .toList();
        PartialBands bands = new PartialBands(analysis, options.levels());
        double share = 1;
        for (LinearResponses responses : all) {
            share *= cover(analysis.subject().linearEstimate(), responses, bands, options, context);
        }
        bands.keepFixed(all);
        return new Outcome(
                Findings.EMPTY
                        .with(
                                "verdict",
                                "Each band covers the true response at least at its level, whichever impact in the box is the true one. The line is the admissible impact nearest to their mean.")
                        .with("share_of_box", share),
                bands.arrays(
                        "Its bands are for responses only. The inference identified-set shows the range of the rest.",
                        context));
    }

    /** Returns the share of the box that is in the set. */
    private static double cover(
            LinearModel model, LinearResponses responses, PartialBands bands, Options options, RunContext context) {
        AppliedScheme scheme = responses.scheme();
        FuturesBox futures = ((FuturesSetIdentification.Options) scheme.options()).futures();
        List<double[]> members = new FuturesWald(futures.path(), model, scheme::view)
                .members(futures, scheme.view(model), options.candidates(), context);
        if (members.isEmpty()) {
            throw new NoSolutionException(
                    "No impact in the box matches the futures' responses. Widen the box or raise 'candidates'; otherwise the model contradicts the futures.");
        }
        FuturesEnvelope envelope = new FuturesEnvelope(
                responses.count(),
                members,
                of(model, responses),
                Refitted.statistics(model, options.draws(), draw -> of(draw, responses), context));
        List<Band> union = options.levels().stream()
                .map(level -> envelope.band(level, level + 1 - futures.setLevel(), context))
                .toList();
        IntStream.range(0, responses.count()).forEach(response -> bands.set(responses.cell(response), union, response));
        Matrix all = Stacks.rows(members, members.get(0).length);
        Matrix gaps = responses.factor(model).whiten(Algebra.centred(all).transpose());
        int central = IntStream.range(0, members.size())
                .boxed()
                .min(Comparator.comparingDouble(k -> Subspaces.length(gaps.column(k))))
                .orElseThrow();
        bands.represent(responses, Directions.unitVariance(scheme.view(model), Stacks.column(members.get(central))));
        return (double) members.size() / options.candidates();
    }

    /** c·δ over δ_w, or over √(δ'Σ⁻¹δ) for a shock of unit variance. */
    private static FuturesEnvelope.Responses of(LinearModel model, LinearResponses responses) {
        Cholesky factor = responses.factor(model);
        Matrix inverse = factor.whiten(Matrix.identity(factor.lower().rows()));
        double[][] weights = Dense.rows(Algebra.times(responses.weights(model), inverse));
        double[][] whitening = Dense.rows(inverse);
        return (response, impact) -> {
            OptionalInt scale = responses.scaledBy(response);
            double squares = 0;
            for (int i = 0; scale.isEmpty() && i < impact.length; i++) {
                double part = Subspaces.dot(whitening[i], impact);
                squares += part * part;
            }
            return Subspaces.dot(weights[response], impact)
                    / (scale.isPresent() ? impact[scale.getAsInt()] : Math.sqrt(squares));
        };
    }
}
