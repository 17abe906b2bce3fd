package org.svarkit.bootstrap;

import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.bootstrap.replicates.InitialValues;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/**
 * The likelihood-ratio test of a restricted model against the analysis's own, with its distribution from samples that
 * the restricted one generates (Kilian and Lütkepohl 2017, section 12.12.2).
 */
@Component(service = Output.class, property = Method.NAME + "=bootstrap-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class NullBootstrap implements Output<NullBootstrap.Options> {

    public enum Residuals {
        RESTRICTED,
        UNRESTRICTED
    }

    record Options(
            @Option(
                    "The model under the null hypothesis: a special case of the model, on the same variables, dates and terms.")
            Configured<Estimator<?>> nullModel,

            @Option(
                    value =
                            "Whose residuals are drawn. Those of the unrestricted model are right under the alternative too, which can add power.",
                    byDefault = "restricted")
            Residuals residuals,

            @Option(value = "The number of draws.", byDefault = "999", min = 19, max = 1_000_000)
            int draws) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests a restricted model against the model, with a bootstrap p-value.",
                "Kilian and Lütkepohl (2017), section 12.12.2",
                "{\"method\": \"bootstrap-test\", \"null_model\": {\"method\": \"subset-var\", \"variables\": [\"oil\", \"growth\"], \"lags\": 4, \"exogenous_blocks\": [[\"oil\"]]}}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it compares the Gaussian likelihoods of nested regressions. Use the tests of linearity under model, regime-selection or symmetry-test.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel free = subject.linearEstimate();
        Refit refit = SamplingTheory.refit(free);
        if (free.facet(Loadings.class).isPresent()) {
            throw new InputException(
                    "a likelihood ratio compares two models of the same data, but factors are estimated anew by each model. Test a 'var' on series from the transform 'factor'.");
        }
        Sample sample = free.sample();
        LinearModel restricted = estimate(options.nullModel().service(), options.nullModel(), sample, context);
        int unused = sample.initialRows() - restricted.sample().initialRows();
        if (unused < 0
                || !LagRegression.rawTargets(restricted.sample()).equals(LagRegression.rawTargets(sample))
                || !restricted.sample().termValues().equals(sample.termValues())) {
            throw new InputException(
                    "null_model",
                    "it must have the model's variables and terms, and no more lags. With a trend, state fewer lags as zeros in a 'subset-var'.");
        }
        double observed = ratio(restricted, free);
        if (observed < -1e-8) {
            throw new InputException(
                    "null_model", "it fits better than the model, so it is no special case of it. Swap the two.");
        }
        ErrorDraws errors =
                ErrorDraws.independent(options.residuals() == Residuals.RESTRICTED ? restricted : free, true);
        Function<RandomGenerator, Matrix> initial = InitialValues.BLOCK.of(free, errors);
        double[] ratios = context.resampler().numbers(options.draws(), random -> {
            Matrix start = initial.apply(random);
            Resample drawn = errors.draw(start.block(unused, 0, start.rows() - unused, free.size()), random);
            Sample simulated = restricted.simulate(drawn);
            return ratio(
                    SamplingTheory.refit(restricted).fit(simulated),
                    refit.fit(sample.replicate(
                            Stacks.above(start.block(0, 0, unused, free.size()), simulated.values()), drawn)));
        });
        return Findings.EMPTY
                .with("likelihood_ratio", observed)
                .with("p_value", PValues.simulated(observed, ratios))
                .with("draws", ratios.length);
    }

    /** A model with fewer lags starts later, so that both are fitted to the same dates. */
    private static <O extends Record> LinearModel estimate(
            Estimator<O> estimator, Configured<?> step, Sample sample, RunContext context) {
        O options = step.optionsFor(estimator);
        int unused = estimator
                .sample(context.data(), options)
                .map(own -> sample.initialRows() - own.initialRows())
                .orElse(0);
        return estimator.estimate(
                context.data()
                        .withSample(
                                sample.dates().get(Math.max(0, unused)),
                                sample.dates().last()),
                options,
                context);
    }

    private static double ratio(LinearModel restricted, LinearModel free) {
        return 2 * (logLikelihood(free) - logLikelihood(restricted));
    }

    private static double logLikelihood(LinearModel model) {
        return Gaussian.logLikelihood(model.regression());
    }
}
