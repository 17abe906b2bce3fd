package org.svarkit.posterior;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.draws.Draws;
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
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.LocalModels;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.common.chains.ChainOptions;
import org.svarkit.common.chains.ChainReport;
import org.svarkit.common.chains.Chains;
import org.svarkit.common.chains.NestedContext;
import org.svarkit.common.chains.States;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.statistics.PosteriorSummary;

/** Bands from the posterior of a Bayesian model: simulates or loads its states, draws models, and summarises them. */
@Component(
        service = Inference.class,
        property = {Method.NAME + "=posterior", Method.COMMON + "=true", Method.FORMER_PROVIDER + "=org.svarkit.bayes"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PosteriorInference implements Inference<PosteriorInference.Options> {
    private static final String PRIOR = "prior";
    private static final String INSTRUMENT = "instrument";
    private static final String EVIDENCE = "log_marginal_likelihood";
    private static final int FEW_STATES = 100;

    public enum Explosive {
        KEEP,
        DISCARD
    }

    public record Options(
            @Option(value = "The number of draws to keep.", byDefault = "2000", min = 20, max = 100_000_000)
            int draws,

            @Option(value = "", inline = true) PosteriorSummary.Options summary,
            @Option(value = "", inline = true) PointwiseSummaries pointwise,

            @Option("Adds a joint estimate and joint credible sets; {} takes absolute loss.")
            Optional<JointSet> joint,

            @Option(value = "Also draw from the prior, and show the two side by side.", byDefault = "false")
            boolean againstPrior,

            @Option(
                    value =
                            "What becomes of draws that are explosive, at any date or in any regime. To discard them changes the prior.",
                    byDefault = "keep")
            Explosive explosive,

            @Option(value = "", inline = true) ChainOptions chains,

            @Option(value = "A file in which to store the draws.", written = true)
            Optional<Path> save,

            @Option("A file of stored draws of the same model, which takes the place of sampling.")
            Optional<Path> load) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Medians and credible bands from draws of a Bayesian model's posterior, with convergence checks where it needs chains.",
                "Kilian and Lütkepohl (2017), sections 5.1, 12.10.1, 12.11.2 and 13.6.3; Inoue and Kilian (2022)",
                "{\"method\": \"posterior\", \"draws\": 2000}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        options.save().ifPresent(DrawsFile::requireWritable);
        return options;
    }

    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Subject.Uncertainty.POSTERIOR;
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.IDENTIFIED_SET, Feature.SIDE_SERIES, Feature.PRIOR_BELIEFS);
    }

    @Override
    public Domain domain(Options options) {
        return Domain.ANY.and(Domain.Direct.ALL);
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        Posterior posterior = posterior(analysis.subject());
        Model estimate = analysis.subject().estimate().orElseThrow();
        options.joint().ifPresent(joint -> joint.ranked(analysis));
        if (options.againstPrior() && posterior.prior().isEmpty()) {
            throw new InputException(
                    "against_prior",
                    "this prior cannot be drawn from. Use a proper one with fixed hyperparameters, such as minnesota.");
        }
        analysis.subject()
                .structure()
                .filter(structure -> estimate.facet(OwnShocks.class).isEmpty())
                .ifPresent(structure -> warnIfOveridentified(structure, context));
        long start = System.nanoTime();
        States states = options.load()
                .map(file -> DrawsFile.read(file, estimate, posterior, context))
                .orElseGet(() -> Chains.run(posterior, options.draws(), options.chains(), context));
        if (options.load().isPresent()) {
            ChainOptions.ignore("the draws are loaded", context);
            context.ignores("sampler", "the draws are loaded");
        } else if (states.chains() == 0) {
            ChainOptions.ignore("this posterior is drawn without chains", context);
        }
        double seconds = (System.nanoTime() - start) / 1e9;
        options.save().ifPresent(file -> DrawsFile.write(file, states, estimate, posterior, context));
        // Sign restrictions treat an instrument as a given series, not as a measurement.
        boolean instrumented = analysis.needs().contains(Feature.SIDE_SERIES)
                && !analysis.needs().contains(Feature.IDENTIFIED_SET);
        Optional<StableDraws> stable = stableDraws(estimate, posterior, states, options, context);
        Optional<AdmissibleDraws> weighed = AdmissibleDraws.of(estimate, states, stable, options.draws(), context);
        Findings parameters = states.asParameters()
                .withAll(weighed.map(AdmissibleDraws::streams)
                        .or(() -> stable.map(StableDraws::streams))
                        .map(PickedStreams::asParameters)
                        .orElse(Findings.EMPTY));
        IntUnaryOperator streams = PickedStreams.of(parameters);
        Optional<DrawsByDate> dated = DrawsByDate.of(
                analysis,
                posterior,
                states,
                IntStream.range(0, options.draws()).map(streams).toArray(),
                context);
        parameters = parameters.withAll(dated.map(DrawsByDate::asParameters).orElse(Findings.EMPTY));
        Draws draws = analysis.draw(
                new Stage("posterior", instrumented ? parameters.with(INSTRUMENT, true) : parameters), options.draws());
        List<Double> levels = options.summary().levels();
        Outcome usual = PosteriorSummary.of(analysis, draws, options.summary(), context);
        Findings summary =
                usual.summary().with("seconds", seconds + usual.summary().number("seconds"));
        summary = summary.withAll(weighed.map(AdmissibleDraws::summary).orElse(Findings.EMPTY));
        if (dated.isPresent()) {
            summary = summary.with(
                    "effective_draws",
                    Math.min(summary.number("effective_draws"), dated.get().effective()));
        }
        Findings arrays = options.pointwise().replace(usual.arrays(), analysis, draws, levels, context);
        boolean discards =
                stable.isPresent() || (options.explosive() == Explosive.DISCARD && estimate instanceof LinearModel);
        summary = discards ? withDiscarded(summary, stable) : summary;
        if (posterior.simulation().isPresent()) {
            Posterior.Simulation simulation = posterior.simulation().get();
            int[] used = IntStream.range(0, draws.count())
                    .map(draw -> streams.applyAsInt(draws.stream(draw))
                            % states.rows().size())
                    .toArray();
            summary = withChain(summary, ChainReport.of(simulation, states, context), states, used, discards, context);
            Findings own = discards || weighed.isPresent()
                    ? ofKept(simulation, states, used, levels, context)
                    : simulation.summary(states.rows(), levels, context);
            arrays = own.isEmpty() ? arrays : arrays.with("model/posterior", own);
        }
        if (options.joint().isPresent()) {
            Outcome joint = options.joint()
                    .get()
                    .of(analysis, draws, stream -> states.draw(posterior, streams.applyAsInt(stream)), levels, context);
            summary = summary.withAll(joint.summary());
            arrays = arrays.withAll(joint.arrays());
        }
        if (options.againstPrior()) {
            arrays = arrays.withAll(PriorComparison.of(
                    analysis, analysis.draw(Stage.named(PRIOR), options.draws()), draws, levels, context));
        }
        return new Outcome(summary, arrays);
    }

    /** @param stable empty for a linear model, whose explosive draws count as failed */
    private static Findings withDiscarded(Findings summary, Optional<StableDraws> stable) {
        return summary.with("explosive_rule", "discarded")
                .with(
                        "explosive_share",
                        stable.map(StableDraws::explosiveShare)
                                .orElse(summary.number("failed") / summary.number("tried")))
                .with(
                        "explosive_share_draws",
                        stable.map(StableDraws::tried)
                                .orElse((int) summary.number("tried"))
                                .longValue());
    }

    /** Such a scheme restricts Σ, which the reduced form's draws know nothing of (Kilian and Lütkepohl 2017, section 9.5). */
    private static void warnIfOveridentified(StructuralModel structure, RunContext context) {
        if (!Shocks.fitCovariance(structure.impact(), structure.model().covariance())) {
            context.warn(
                    "overidentified-posterior",
                    "These shocks do not reproduce the residual covariance, as when restrictions over-identify, so the bands are not those of their posterior. State the restrictions in the prior 'sims-zha'.");
        }
    }

    private static Optional<StableDraws> stableDraws(
            Model estimate, Posterior posterior, States states, Options options, RunContext context) {
        if (options.explosive() == Explosive.KEEP || estimate instanceof LinearModel) {
            return Optional.empty();
        }
        if (estimate.facet(LocalModels.class).isEmpty()) {
            context.ignores("explosive", "this model is linear at no date and in no regime, so it has no roots");
            return Optional.empty();
        }
        return Optional.of(StableDraws.of(posterior, states, options.draws(), context));
    }

    /** What the states of the kept draws say. A marginal likelihood needs all states, and is that of the uncut prior; their warnings would be repeats. */
    private static Findings ofKept(
            Posterior.Simulation simulation, States states, int[] used, List<Double> levels, RunContext context) {
        Findings kept = simulation.summary(
                Arrays.stream(used).mapToObj(states.rows()::get).toList(), levels, context);
        return kept.find(EVIDENCE).isEmpty()
                ? kept
                : kept.with(
                        EVIDENCE,
                        simulation
                                .summary(states.rows(), levels, new NestedContext(context, context.random(0)))
                                .number(EVIDENCE));
    }

    /**
     * The draws are worth no more than the states behind them.
     *
     * @param ofDraws the state of each draw
     */
    private static Findings withChain(
            Findings summary, Findings chain, States states, int[] ofDraws, boolean discards, RunContext context) {
        int stored = states.rows().size();
        long used = Arrays.stream(ofDraws).distinct().count();
        if (stored < ofDraws.length) {
            context.warn(
                    "states-reused",
                    "The file holds " + stored + " states of the chains, so the " + ofDraws.length
                            + " draws repeat them. For more precise bands, sample anew.");
        }
        if (discards && used < FEW_STATES && 2 * used < stored) {
            context.warn(
                    "few-effective-draws",
                    "The bands are imprecise: only " + used + " of the chains' " + stored
                            + " states are left without the explosive ones. Raise draws, or set 'explosive' to keep.");
        }
        double effective = chain.find("effective_size").isPresent() ? chain.number("effective_size") : used;
        effective = discards ? Math.min(effective, used) : effective;
        return summary.with("effective_draws", Math.min(summary.number("effective_draws"), effective))
                .with("chain", chain.with("states_used", used));
    }

    @Override
    public Sampler sampler(Subject estimate, Stage stage, Options options, RunContext context) {
        Posterior posterior = posterior(estimate);
        Optional<IntFunction<Model>> stored = stage.name().equals(PRIOR)
                ? Optional.empty()
                : Optional.of(DrawsByDate.models(States.draws(posterior, stage.parameters()), stage.parameters()));
        boolean instrumented = stage.parameters().find(INSTRUMENT).isPresent();
        return (first, count, sink) -> IntStream.range(first, first + count)
                .forEach(stream -> sink.evaluate(stream, () -> {
                    Model model = stored.isPresent()
                            ? stored.get().apply(stream)
                            : posterior.prior().orElseThrow().apply(sink.random(stream));
                    if (!(model instanceof LinearModel linear)) {
                        return model;
                    }
                    if (options.explosive() == Explosive.DISCARD && Stability.isExplosive(linear)) {
                        throw new NoSolutionException("The draw is explosive, and 'explosive' is set to discard.");
                    }
                    return instrumented
                            ? InstrumentEquation.drawn(
                                    linear, sink.random(stream).nextLong())
                            : linear;
                }));
    }

    private static Posterior posterior(Subject subject) {
        return subject.estimate()
                .flatMap(model -> model.facet(Posterior.class))
                .orElseThrow(() -> new InputException(
                        "method", "this model has no posterior. Use a Bayesian model such as bvar, or a bootstrap."));
    }
}
