package org.svarkit.bootstrap;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Step;
import org.svarkit.bootstrap.options.Bias;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.replicates.InitialValues;
import org.svarkit.bootstrap.replicates.ResamplingScheme;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Arch;
import org.svarkit.numerics.resampling.Blocks;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** Chooses a bootstrap from what the identification needs and what the estimate shows, and says why. */
@Component(service = Inference.class, property = Method.NAME + "=auto")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class AutoInference implements Inference<AutoInference.Options> {
    private static final String BLOCKS = "blocks";
    private static final int ARCH_LAGS = 4;
    private static final double ARCH_LEVEL = 0.05;

    record Options(
            @Option(value = "The number of draws to keep.", byDefault = "2000", min = 1, max = 100_000_000)
            int draws,

            @Option(value = "The coverage of each band, between 0 and 1.", byDefault = "[0.68, 0.9]")
            List<Double> levels) {
        Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Chooses a bootstrap or a posterior that is valid for the model and the identification, and reports which and why.",
                "Kilian and Lütkepohl (2017), sections 12.2, 12.3 and 12.9",
                "{\"method\": \"auto\"}");
    }

    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Subject.Uncertainty.SAMPLING;
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return Set.of(
                Feature.COVARIANCE,
                Feature.SIDE_SERIES,
                Feature.HIGHER_MOMENTS,
                Feature.VOLATILITY,
                Feature.VOLATILITY_CLUSTERS,
                Feature.PRIOR_BELIEFS,
                Feature.IDENTIFIED_SET);
    }

    @Override
    public Optional<Substitute> substitute(Model estimate, Set<Feature> needs, Options options) {
        Function<String, Step> step =
                method -> Step.of(method).with("draws", options.draws()).with("levels", options.levels());
        if (estimate.facet(Posterior.class).isPresent() || needs.contains(Feature.PRIOR_BELIEFS)) {
            return Optional.of(new Substitute(
                    step.apply("posterior"), "The model is Bayesian, so the draws come from its posterior."));
        }
        return needs.contains(Feature.IDENTIFIED_SET)
                ? Optional.of(
                        new Substitute(
                                step.apply("identified-set"),
                                "No bootstrap is valid for a set of models, so the set at the estimate is shown. For bands use a Bayesian model."))
                : Optional.empty();
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        if (NonlinearBootstrap.applies(analysis.subject())) {
            return chosen(
                    "residual-bootstrap",
                    "The model is nonlinear, so it is simulated from its own shocks.",
                    NonlinearBootstrap.infer(
                            analysis, BootstrapOptions.plain(options.draws(), options.levels(), Bias.NONE), context));
        }
        LinearModel model = Bootstrap.linear(analysis.subject());
        if (model.facet(Volatility.class).isPresent()) {
            return chosen(
                    "volatility-bootstrap",
                    "The shocks rest on changes in volatility, so the draws keep the fitted variances.",
                    bootstrap(analysis.subject(), false, options).infer(analysis, Findings.EMPTY, context));
        }
        boolean instrument = analysis.needs().contains(Feature.SIDE_SERIES);
        boolean blocks = instrument || hasArch(model);
        Bootstrap bootstrap = bootstrap(analysis.subject(), blocks, options);
        boolean adjusted = bootstrap.options().bias() != Bias.NONE;
        String reason = instrument
                ? "The shocks rest on a side series, so blocks of it are drawn together with the residuals."
                : blocks
                        ? "The residuals' variance clusters in time (joint ARCH test at 5%), so they are drawn in blocks."
                        : "The residuals show no clusters of variance (joint ARCH test at 5%), so they are drawn one by one.";
        Outcome outcome = bootstrap.infer(analysis, Findings.EMPTY.with(BLOCKS, blocks), context);
        return chosen(
                (blocks ? "block-bootstrap" : "residual-bootstrap") + (adjusted ? " with bias: bootstrap" : ""),
                reason
                        + (adjusted
                                ? " Least squares understates persistence, so that bias is removed."
                                : " The model has no fixed lags, is not stable or is estimated anew by the identification, so no bias is removed."),
                outcome);
    }

    private static Outcome chosen(String method, String reason, Outcome outcome) {
        return new Outcome(
                Findings.EMPTY.with("chosen", method).with("reason", reason).withAll(outcome.summary()),
                outcome.arrays());
    }

    @Override
    public Sampler sampler(Subject estimate, Stage stage, Options options, RunContext context) {
        return NonlinearBootstrap.applies(estimate)
                ? NonlinearBootstrap.sampler(estimate, context)
                : bootstrap(estimate, stage.parameters().find(BLOCKS).equals(Optional.of(true)), options)
                        .sampler(estimate, stage);
    }

    private static Bootstrap bootstrap(Subject subject, boolean blocks, Options options) {
        LinearModel estimate = Bootstrap.linear(subject);
        if (estimate.facet(Volatility.class).isPresent()) {
            return new Bootstrap(
                    ResamplingScheme.of(
                            ResamplingScheme.Design.RECURSIVE,
                            InitialValues.BLOCK,
                            model -> ErrorDraws.withVolatility(model, true)),
                    BootstrapOptions.plain(options.draws(), options.levels(), Bias.NONE));
        }
        return new Bootstrap(
                ResamplingScheme.of(
                        ResamplingScheme.Design.RECURSIVE,
                        InitialValues.BLOCK,
                        model -> blocks
                                ? ErrorDraws.movingBlocks(
                                        model,
                                        true,
                                        Blocks.usualLength(model.sample().includedObservations()))
                                : ErrorDraws.independent(model, true)),
                BootstrapOptions.plain(
                        options.draws(),
                        options.levels(),
                        estimate.lags() > 0
                                        && estimate.slopes()
                                                .equals(subject.linearEstimate().slopes())
                                        && SamplingTheory.refit(estimate).keepsLags()
                                        && Stability.isStable(estimate)
                                ? Bias.BOOTSTRAP
                                : Bias.NONE));
    }

    /** Engle's test on the sum of the squared standardised residuals. */
    private static boolean hasArch(LinearModel model) {
        Matrix whitened = Cholesky.ofResiduals(model.covariance())
                .whiten(model.regression().residuals().transpose());
        double[] squares = IntStream.range(0, whitened.columns())
                .mapToDouble(t -> Arrays.stream(whitened.column(t))
                        .map(value -> value * value)
                        .sum())
                .toArray();
        return squares.length >= 6 * ARCH_LAGS
                && Arch.test(Stacks.column(squares), ARCH_LAGS).pValue() < ARCH_LEVEL;
    }
}
