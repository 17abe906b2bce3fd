package org.svarkit.bayes;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.ShockCheck;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.common.chains.NestedContext;
import org.svarkit.common.paths.ExogenousBlocks;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Regressors;
import org.svarkit.numerics.sampling.Priors;

/** A VAR with a prior (Kilian and Lütkepohl 2017, chapter 5). The prior is a service, and does the updating. */
@Component(
        service = Estimator.class,
        property = {Method.NAME + "=bvar", Method.COMMON + "=true", Method.NEEDS + "=var"})
public final class BayesianVar implements Estimator<BayesianVar.Options> {
    public record Options(
            @Option(value = "", inline = true) Regressors regressors,

            @Option(
                    value =
                            "The number of lags, or a criterion that chooses it by least squares, as in var, with the weights of any pandemic.",
                    min = 0,
                    max = 1000)
            Either<Integer, LagRule> lags,

            @Option(value = "The prior.", byDefault = "{\"method\": \"minnesota\"}", common = true)
            Configured<Prior<?>> prior,

            @Option(
                    value =
                            "Take the sample means out of the data, so that the constant needs no prior. Their own uncertainty is then ignored.",
                    byDefault = "false")
            boolean demean,

            @Option(
                    value =
                            "Groups of variables, such as those of the rest of the world, that depend on no later ones, in the lags and on impact. They come first in 'variables'.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<List<String>> exogenousBlocks) {

        Sample sample(Dataset data, int lagCount) {
            return regressors
                    .design()
                    .sample(data, lagCount)
                    .withExogenousBlocks(ExogenousBlocks.sizes(exogenousBlocks, regressors.variables()));
        }

        public Options {
            if (demean) {
                regressors.requireConstantAlone("demean");
            }
        }
    }

    public enum Criterion {
        AIC,
        HQC,
        SIC,
        FPE;

        /** What each equation with so many regressors adds to log det Σ. */
        double penalty(int regressors, double observations) {
            return switch (this) {
                case AIC -> 2 * regressors / observations;
                case HQC -> 2 * Math.log(Math.log(observations)) * regressors / observations;
                case SIC -> Math.log(observations) * regressors / observations;
                case FPE -> Math.log((observations + regressors) / (observations - regressors));
            };
        }
    }

    public record LagRule(
            @Option("The information criterion. To compare marginal likelihoods, use bvar-average.")
            Criterion criterion,

            @Option(value = "The fewest lags.", byDefault = "0", min = 0, max = 1000)
            int min,

            @Option(value = "The most lags.", byDefault = "8", min = 0, max = 1000)
            int max) {
        public LagRule {
            if (min > max) {
                throw new InputException("min", "it must not exceed max, which is " + max + ".");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A Bayesian vector autoregression. Its bands come from the inference method posterior.",
                "Kilian and Lütkepohl (2017), chapter 5",
                "{\"method\": \"bvar\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 4, \"prior\": {\"method\": \"minnesota\", \"lambda\": \"hierarchical\"}}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.sample(data, options.lags().map(fixed -> fixed, LagRule::max)));
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        int lags = options.lags()
                .map(
                        fixed -> fixed,
                        rule -> scalesErrors(options)
                                ? chooseWeighted(rule, options, data, context)
                                : choose(rule, options.regressors(), data, context));
        Sample sample = options.sample(data, lags);
        if (lags == 0 && (sample.terms().isEmpty() || options.demean())) {
            throw new InputException("lags", "the model has neither lags nor terms. Give it at least one.");
        }
        Dependence.checkSeries(sample, context);
        LinearModel model = options.demean()
                ? Demeaned.of(sample, centred -> Priors.update(options.prior(), centred, lags, context))
                : Priors.update(options.prior(), sample, lags, context);
        Matrix coefficients = Coefficients.of(model);
        if (!options.exogenousBlocks().isEmpty()
                && IntStream.range(0, model.size())
                        .anyMatch(i -> IntStream.range(0, coefficients.columns())
                                .anyMatch(
                                        j -> ExogenousBlocks.rulesOut(sample, i, j) && coefficients.get(i, j) != 0))) {
            throw new InputException(
                    "exogenous_blocks",
                    "the prior '" + options.prior().method()
                            + "' cannot keep a block exogenous. Use one such as minnesota, flat, normal-wishart, independent or steady-state.");
        }
        // A posterior mean is exactly zero only where the prior fixes it.
        return model.facet(ShockCheck.class).isPresent()
                ? model
                : model.with(ShockCheck.class, ExogenousBlocks.ofZeros(model.slopes()));
    }

    private static boolean scalesErrors(Options options) {
        return options.prior().options() instanceof ErrorScaling prior && prior.scalesErrors();
    }

    /** By weighted least squares, with the error scales that the prior finds at the most lags. */
    private static int chooseWeighted(LagRule rule, Options options, Dataset data, RunContext context) {
        Sample sample = options.regressors().design().regressionSample(data, rule.max());
        Dependence.checkSeries(sample, context);
        Regression regression = Priors.update(
                        options.prior(), sample, rule.max(), new NestedContext(context, new SplittableRandom(0)))
                .regression();
        LeastSquares fit = LeastSquares.of(regression.regressors(), regression.targets());
        int size = sample.variables().size();
        return IntStream.rangeClosed(rule.min(), rule.max())
                .boxed()
                .min(Comparator.comparingDouble(lags -> {
                    int count = sample.terms().size() + size * lags;
                    return Cholesky.ofResiduals(fit.residualCrossProduct(count)).logDeterminant()
                            + size * rule.criterion().penalty(count, regression.observations());
                }))
                .orElseThrow();
    }

    private static int choose(LagRule rule, Regressors regressors, Dataset data, RunContext context) {
        Step search = Step.of("var")
                .with("variables", regressors.variables())
                .with(
                        "lags",
                        Map.of(
                                "criterion",
                                rule.criterion().name().toLowerCase(Locale.ROOT),
                                "min",
                                rule.min(),
                                "max",
                                rule.max()))
                .with(
                        "deterministic",
                        regressors.terms().deterministic().stream()
                                .map(term -> term.name().toLowerCase(Locale.ROOT))
                                .toList())
                .with("exogenous", regressors.terms().exogenous())
                .with("exogenous_lags", regressors.terms().exogenousLags());
        return (int) context.rerun(Analysis.EMPTY.model(search).outputs(), data).number("model/lags");
    }
}
