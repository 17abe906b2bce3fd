package org.svarkit.signs;

import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.AppliedScheme;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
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
import org.svarkit.api.model.Model;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.result.Findings;
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.common.chains.ChainOptions;
import org.svarkit.common.chains.ChainReport;
import org.svarkit.common.chains.Chains;
import org.svarkit.common.chains.States;
import org.svarkit.numerics.statistics.PosteriorSummary;
import org.svarkit.signs.constraints.SortedRestrictions;

/** The posterior under sign restrictions, by a chain that stays among the admissible models (Arias, Rubio-Ramírez and Shin 2025). */
@Component(service = Inference.class, property = Method.NAME + "=slice-posterior")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class SlicePosterior implements Inference<SlicePosterior.Options> {
    private final RestrictionLanguage language;

    public record Options(
            @Option(value = "The number of draws to keep.", byDefault = "2000", min = 20, max = 10_000_000)
            int draws,

            @Option(value = "", inline = true) PosteriorSummary.Options summary,

            @Option(
                    value =
                            "The number of chains. Each finds its own start, since the admissible models may lie in separate pieces.",
                    byDefault = "4",
                    min = 1,
                    max = 1000)
            int chains,

            @Option(value = "The sweeps of each chain that are dropped before any is kept.", byDefault = "500", min = 0)
            int burnIn,

            @Option(value = "Keep one in this many sweeps.", byDefault = "10", min = 1, max = 1_000_000)
            int thinning) {}

    @Activate
    public SlicePosterior(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The same bands as posterior under 'signs', for restrictions so tight that random rotations hardly ever meet them. It needs a conjugate prior, and takes no zeros.",
                "Arias, Rubio-Ramírez and Shin (2025); Murray, Adams and MacKay (2010)",
                "{\"method\": \"slice-posterior\", \"draws\": 2000}");
    }

    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Subject.Uncertainty.POSTERIOR;
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.IDENTIFIED_SET, Feature.SIDE_SERIES);
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear("its chain moves one reduced form and one rotation. Use posterior.");
    }

    @Override
    public void require(Optional<Configured<Identification<?>>> identification, Options options) {
        if (!(identification.map(Configured::options).orElse(null) instanceof SignIdentification.Options scheme)
                || scheme.rotation() != SignIdentification.Rotation.HAAR
                || !scheme.block().isEmpty()
                || scheme.unique()) {
            throw new InputException(
                    "method",
                    "its chain moves a uniform rotation among inequalities. Use the identification 'signs' without 'rotation', 'block' and 'unique', or the inference posterior.");
        }
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        LinearModel estimate = analysis.subject().linearEstimate();
        AppliedScheme scheme = analysis.schemes().get(0);
        SignIdentification.Options given = (SignIdentification.Options) scheme.options();
        SortedRestrictions rules = new SortedRestrictions(
                language, given.restrictions(), given.shocks(), estimate.sample(), scheme.data());
        if (rules.hasZeros()) {
            throw new InputException(
                    "method",
                    "a slice has no room on a zero restriction. Use the inference posterior, or two inequalities around 0.");
        }
        SliceChain chain =
                new SliceChain(SliceChain.conjugate(estimate), estimate.sample(), rules, context::checkCancelled);
        States states = Chains.run(
                new ChainDraws(chain, (state, random) -> SliceChain.model(estimate, state)),
                options.draws(),
                new ChainOptions(
                        options.chains(),
                        options.burnIn(),
                        Optional.of(options.thinning()),
                        ChainOptions.Technique.METROPOLIS),
                context);
        Outcome outcome = PosteriorSummary.of(
                analysis,
                analysis.draw(new Stage("slices", states.asParameters()), options.draws()),
                options.summary(),
                context);
        Findings report = ChainReport.of(chain, states, context);
        return new Outcome(
                outcome.summary()
                        .with(
                                "effective_draws",
                                Math.min(
                                        outcome.summary().number("effective_draws"),
                                        report.find("effective_size").isPresent()
                                                ? report.number("effective_size")
                                                : options.draws()))
                        .with("chain", report),
                outcome.arrays());
    }

    @Override
    public Sampler sampler(Subject estimate, Stage stage, Options options, RunContext context) {
        IntFunction<Model> models =
                States.draws((state, random) -> SliceChain.model(estimate.linearEstimate(), state), stage.parameters());
        return (first, count, sink) -> IntStream.range(first, first + count)
                .forEach(stream -> sink.evaluate(stream, () -> models.apply(stream)));
    }
}
