package org.svarkit.diagnostics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.FutureCovariances;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.regression.SerialCorrelation;
import org.svarkit.numerics.simulation.ObservedShocks;
import org.svarkit.numerics.statistics.ResidualCusum;
import org.svarkit.numerics.statistics.TestStatistic;

/** The usual checks of a fitted model, with a verdict in words. A check that the sample cannot bear is skipped, and says so. */
@Component(
        service = Output.class,
        property = {Method.NAME + "=diagnostics", Method.COMMON + "=true", Method.DEFAULT + "=true"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Battery implements Output<Battery.Options> {
    /** Above this modulus, a root is hard to tell from a unit root in the usual samples. */
    static final double PERSISTENT = 0.98;

    private static final int TEST_LAGS = 4;

    public record Options(
            @Option(value = "A test fails if its p-value is below this.", byDefault = "0.05", min = 0, max = 1)
            double level) {}

    /** @param where the equation at fault, or nothing for a test of the system */
    private record Outcome(TestStatistic test, String where) {
        Outcome(TestStatistic test) {
            this(test, "");
        }
    }

    private record Check(
            String key,
            String label,
            Function<LinearModel, Outcome> run,
            String passed,
            String failed,
            String advice) {}

    private static final List<Check> CHECKS = List.of(
            new Check(
                    "autocorrelation",
                    "autocorrelation at short lags (LM, F form)",
                    model -> new Outcome(SerialCorrelation.multiplier(
                                    model,
                                    1,
                                    Math.max(1, Math.min(TEST_LAGS, SerialCorrelation.mostMultiplierLags(model) / 2)))
                            .rao()
                            .test()),
                    "No sign of autocorrelation at short lags",
                    "The residuals are autocorrelated at short lags",
                    "The model misses some dynamics, so its shocks are partly predictable. Consider more lags or another variable."),
            new Check(
                    "long_autocorrelation",
                    "autocorrelation at long lags (modified portmanteau)",
                    model -> new Outcome(SerialCorrelation.portmanteau(
                            model, AutocorrelationTests.usualPortmanteauLags(model), true)),
                    "No sign of autocorrelation at long lags",
                    "The residuals are autocorrelated at long lags",
                    "Consider more lags or seasonal terms. This test rejects too often near a unit root, or with many coefficients for the sample."),
            new Check(
                    "normality",
                    "normality (Doornik-Hansen)",
                    model -> new Outcome(
                            NormalityTests.joint(model.regression().residuals(), Standardisation.DOORNIK_HANSEN)),
                    "The residuals pass for normal",
                    "The residuals are not normal",
                    "The estimates stay consistent, but prefer a bootstrap to delta-method and Gaussian forecast bands. Look for outliers in the residuals."),
            new Check(
                    "volatility",
                    "ARCH (worst equation, Bonferroni)",
                    model -> worst(model, ArchTests.byEquation(model, TEST_LAGS)),
                    "No sign of changing volatility",
                    "The volatility of the residuals changes over time",
                    "Bands that assume a constant variance may be too narrow. Consider a block bootstrap, or a sample with one regime."),
            new Check(
                    "breaks",
                    "shift in the mean (CUSUM, worst equation, Bonferroni)",
                    model -> worst(model, ResidualCusum.of(model)),
                    "No sign of a shift in the residuals' mean",
                    "The mean of the residuals shifts",
                    "Date the change with 'break-test', and consider a step dummy or 'subsamples'."));

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Checks the residuals for autocorrelation, non-normality, changing volatility and breaks, and the model for stability, and says what to consider.",
                "Kilian and Lütkepohl (2017), sections 2.6.2 and 2.7",
                "{\"method\": \"diagnostics\"}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        if (subject.model().orElse(null) instanceof NonlinearModel model) {
            return ObservedShocks.exist(model)
                    ? check(
                            ObservedShocks.asWhiteNoise(model),
                            Findings.EMPTY.with("caveat", ResidualTest.CAVEAT),
                            options)
                    : Findings.EMPTY.with("verdict", "Not checked: this model's shocks are not observed.");
        }
        return check(subject.linear(), Findings.EMPTY.with("stability", stability(subject.linear())), options);
    }

    private static Findings check(LinearModel model, Findings remarks, Options options) {
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        List<String> failed = new ArrayList<>();
        Findings words = Findings.EMPTY;
        for (Check check : CHECKS) {
            if (model.facet(FutureCovariances.class).isPresent()
                    && Set.of("normality", "volatility").contains(check.key())) {
                words = words.with(
                        check.key(),
                        "Not tested: the model lets the errors' variances move, so its residuals need not pass.");
                continue;
            }
            try {
                Outcome outcome = check.run().apply(model);
                double p = outcome.test().pValue();
                if (Double.isNaN(p)) {
                    throw new NoSolutionException("the residuals do not vary.");
                }
                String evidence = p < 0.001 ? " (p < 0.001)." : String.format(Locale.ROOT, " (p = %.3f).", p);
                tests.put(check.label(), outcome.test());
                if (p < options.level()) {
                    failed.add(check.key().replace('_', ' '));
                }
                words = words.with(
                        check.key(),
                        p < options.level()
                                ? check.failed() + outcome.where() + evidence + " " + check.advice()
                                : check.passed() + evidence);
            } catch (InputException | NoSolutionException impossible) {
                words = words.with(
                        check.key(),
                        "Not tested: "
                                + (impossible instanceof InputException input
                                        ? input.problem()
                                        : impossible.getMessage()));
            }
        }
        String verdict = tests.isEmpty()
                ? "No residual test could be run."
                : failed.isEmpty()
                        ? "The residuals pass all " + tests.size() + " tests."
                        : "The residuals fail " + failed.size() + " of " + tests.size() + " tests: "
                                + Names.list(failed) + ".";
        return Findings.EMPTY
                .with("verdict", verdict)
                .withAll(words)
                .withAll(remarks)
                .with("tests", TestStatistic.table("Tests of the residuals", tests));
    }

    private static Outcome worst(LinearModel model, List<TestStatistic> tests) {
        TestStatistic least = Collections.min(tests, Comparator.comparingDouble(TestStatistic::pValue));
        return new Outcome(
                new TestStatistic(
                        least.statistic(), least.degreesOfFreedom(), Math.min(1, least.pValue() * tests.size())),
                ", most clearly for '" + model.variables().get(tests.indexOf(least)) + "'");
    }

    /** Asks whether the roots stay inside the circle when stretched, which costs far less than finding them. */
    private static String stability(LinearModel model) {
        Matrix stretched = Matrix.of(
                model.size(),
                model.slopes().columns(),
                (i, j) -> model.slopes().get(i, j) / Math.pow(PERSISTENT, 1 + j / model.size()));
        if (Stability.isStable(model.withEstimates(stretched, model.termCoefficients(), model.covariance()))) {
            return "The model is stable: every root has a modulus below " + PERSISTENT + ".";
        }
        return Stability.isExplosive(model)
                ? "The model is explosive. Consider growth rates, a trend or another sample."
                : "A root is at or near 1. Unless the model imposes it, long horizons are unreliable: see 'unit-root-test', and consider differences or cointegration.";
    }
}
