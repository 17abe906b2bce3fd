package org.svarkit.diagnostics;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.common.algebra.ZeroCoefficients;
import org.svarkit.numerics.regression.CoefficientSet;
import org.svarkit.numerics.statistics.TestStatistic;

/** Granger and instantaneous causality between two groups of variables (Kilian and Lütkepohl 2017, sections 2.5 and 7.2). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=causality-test", Method.KNOWN_AS + "=granger"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Causality extends ModelTest<Causality.Options> {

    public record Options(
            @Option(value = "The variables whose lags may help to predict.", refers = Option.Refers.VARIABLE)
            List<String> cause,

            @Option(
                    value = "The variables to be predicted. Default: all the others.",
                    byDefault = "[]",
                    refers = Option.Refers.VARIABLE)
            List<String> effect) {
        public Options {
            Names.requireDistinct(
                    "effect", Stream.concat(cause.stream(), effect.stream()).toList());
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Wald tests that one group of variables neither Granger-causes another nor moves with it within the period.",
                "Kilian and Lütkepohl (2017), sections 2.5 and 7.2",
                "{\"method\": \"causality-test\", \"cause\": [\"rate\"], \"effect\": [\"growth\"]}");
    }

    @Override
    Findings test(LinearModel model, Options options, RunContext context) {
        List<String> effect = options.effect().isEmpty()
                ? model.variables().stream()
                        .filter(name -> !options.cause().contains(name))
                        .toList()
                : options.effect();
        if (effect.isEmpty() || options.cause().isEmpty() || ExtraLags.usedLags(model) == 0) {
            throw new InputException(
                    "cause", "the test needs a model with lags, and some but not all of its variables as the cause.");
        }
        WaldTests.warnOfUnitRoots(model, context);
        TestStatistic wald = ZeroCoefficients.test(
                model, WaldTests.cells(model, new CoefficientSet(options.cause(), effect, List.of())));
        double denominator = model.size()
                * (model.regression().observations() - model.regression().coefficients());
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        tests.put("granger", wald);
        tests.put(
                "granger f",
                TestStatistic.fisher(wald.statistic() / wald.degreesOfFreedom(), wald.degreesOfFreedom(), denominator));
        tests.put(
                "instantaneous",
                instantaneous(
                        model,
                        Names.indicesOf("cause", "variable", options.cause(), model.variables()),
                        Names.indicesOf("effect", "variable", effect, model.variables())));
        return Findings.of(
                        "tests",
                        TestStatistic.table(
                                "Tests of no causality from " + Names.list(options.cause()) + " to "
                                        + Names.list(effect),
                                tests))
                .with("f_denominator_df", denominator);
    }

    /** For Gaussian errors, T·Cov(σ_ij, σ_kl) = σ_ik·σ_jl + σ_il·σ_jk. */
    private static TestStatistic instantaneous(LinearModel model, int[] cause, int[] effect) {
        Matrix sigma = model.covariance();
        int width = effect.length;
        // T·Cov(σ_ij, σ_kl) = σ_ik σ_jl + σ_il σ_jk.
        return TestStatistic.wald(
                Matrix.of(cause.length, width, (i, j) -> sigma.get(cause[i], effect[j]))
                        .toArray(),
                Matrix.ofRows(Arrays.stream(cause)
                        .boxed()
                        .flatMap(i -> Arrays.stream(effect)
                                .mapToObj(j -> Matrix.of(
                                                cause.length,
                                                width,
                                                (k, l) -> (sigma.get(i, cause[k]) * sigma.get(j, effect[l])
                                                                + sigma.get(i, effect[l]) * sigma.get(j, cause[k]))
                                                        / model.sample().includedObservations())
                                        .toArray()))
                        .toArray(double[][]::new)));
    }
}
