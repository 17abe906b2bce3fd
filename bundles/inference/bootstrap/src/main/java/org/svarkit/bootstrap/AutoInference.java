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
import org.svarkit.api.model.Debiasing;
import org.svarkit.api.model.DirectRefit;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Band;
import org.svarkit.api.run.Step;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Arch;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** Chooses a bootstrap from what the identification needs and what the estimate shows, and says why. */
@Component(
        service = Inference.class,
        property = {Method.NAME + "=auto", Method.NEEDS + "=posterior identified-set delta"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class AutoInference implements Inference<AutoInference.Options> {
    private static final int MOST_BIAS_DRAWS = 1000;
    private static final int FEWEST_BIAS_DRAWS = 10;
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
    public Domain domain(Options options) {
        return Domain.ANY.and(Domain.Direct.ALL);
    }

    @Override
    public Optional<Substitute> substitute(Subject subject, Set<Feature> needs, Options options) {
        Function<String, Step> step =
                method -> Step.of(method).with("draws", options.draws()).with("levels", options.levels());
        Substitute choice;
        if (subject.estimate().orElseThrow().facet(Posterior.class).isPresent()
                || needs.contains(Feature.PRIOR_BELIEFS)) {
            choice = new Substitute(
                    step.apply("posterior"), "The model is Bayesian, so the draws come from its posterior.");
        } else if (needs.contains(Feature.IDENTIFIED_SET)) {
            choice = new Substitute(
                    step.apply("identified-set"),
                    "No bootstrap is valid for a set of models, so the set at the estimate is shown. For bands use a Bayesian model.");
        } else if (DirectBootstrap.refit(subject)
                .filter(DirectRefit::drawsUnits)
                .isPresent()) {
            choice = new Substitute(
                    step.apply("pairs-bootstrap"), "The units are many and independent, so whole units are drawn.");
        } else if (DirectBootstrap.refit(subject).isPresent()) {
            choice = new Substitute(
                    step.apply("block-bootstrap"),
                    "The responses are estimated directly, so blocks of dates are drawn with their leads and lags.");
        } else if (NonlinearBootstrap.applies(subject)) {
            choice = new Substitute(
                    step.apply("residual-bootstrap"),
                    "The model is nonlinear, so it is simulated from its own shocks.");
        } else if (Bootstrap.linear(subject).facet(Volatility.class).isPresent()) {
            choice = new Substitute(
                    step.apply("volatility-bootstrap"),
                    "The shocks rest on changes in volatility, so the draws keep the fitted variances.");
        } else if (subject.linearEstimate().facet(Debiasing.class).isPresent()
                && Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES).containsAll(needs)) {
            boolean robust = needs.contains(Feature.SIDE_SERIES) || hasArch(subject.linearEstimate());
            choice = new Substitute(
                    Step.of("delta").with("levels", options.levels()).with("errors", robust ? "robust" : "gaussian"),
                    "No bootstrap is valid for a penalised estimate, so normal bands are put around its debiased form.");
        } else {
            choice = ofResiduals(subject, needs, step, options.draws());
        }
        return Optional.of(choice);
    }

    private static Substitute ofResiduals(Subject subject, Set<Feature> needs, Function<String, Step> step, int draws) {
        LinearModel model = Bootstrap.linear(subject);
        boolean instrument = needs.contains(Feature.SIDE_SERIES);
        boolean blocks = instrument || hasArch(model);
        String reason = instrument
                ? "The shocks rest on an external series, so blocks of it are drawn together with the residuals."
                : blocks
                        ? "The residuals' variance clusters in time (joint ARCH test at 5%), so they are drawn in blocks."
                        : "The residuals show no clusters of variance (joint ARCH test at 5%), so they are drawn one by one.";
        Step plain = step.apply(blocks ? "block-bootstrap" : "residual-bootstrap");
        return model.lags() > 0
                        && model.slopes().equals(subject.linearEstimate().slopes())
                        && SamplingTheory.refit(model).keepsLags()
                        && Stability.isStable(model)
                ? new Substitute(
                        plain.with("bias", "bootstrap")
                                .with("bias_draws", Math.max(FEWEST_BIAS_DRAWS, Math.min(MOST_BIAS_DRAWS, draws))),
                        reason + " Least squares understates persistence, so that bias is removed.")
                : new Substitute(
                        plain,
                        reason
                                + " The model has no fixed lags, is not stable or is estimated anew by the identification, so no bias is removed.");
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        throw new IllegalStateException("the method that it chose runs in its place");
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
