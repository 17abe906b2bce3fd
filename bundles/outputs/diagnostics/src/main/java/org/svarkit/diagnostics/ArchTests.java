package org.svarkit.diagnostics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Vech;
import org.svarkit.numerics.regression.Arch;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.resampling.Refitted;
import org.svarkit.numerics.statistics.TestStatistic;

/** LM tests for conditional heteroskedasticity (Kilian and Lütkepohl 2017, equation 2.7.1). */
@Component(service = Output.class, property = Method.NAME + "=arch-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class ArchTests extends ResidualTest<ArchTests.Options> {

    public record Options(
            @Option(value = "The lags of the squares and cross products.", byDefault = "4", min = 1, max = 1000)
            int lags,

            @Option(
                    value = "Whether to test the system too, which needs more than lags·K(K+1)/2 observations.",
                    byDefault = "true")
            boolean joint,

            @Option(
                    value =
                            "Artificial samples from resampled residuals, for bootstrap p-values; 0 gives asymptotic ones.",
                    byDefault = "0",
                    min = 0,
                    max = 1_000_000)
            int draws) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests that the size of the residuals cannot be predicted from their past, by equation and jointly.",
                "Engle (1982); Kilian and Lütkepohl (2017), section 2.7.3",
                "{\"method\": \"arch-test\", \"lags\": 2}");
    }

    @Override
    Findings test(LinearModel model, Options options, RunContext context) {
        Function<LinearModel, List<TestStatistic>> tests = fitted -> {
            List<TestStatistic> all = new ArrayList<>(byEquation(fitted, options.lags()));
            if (options.joint()) {
                all.add(of(fitted.regression().residuals(), options.lags()));
            }
            return all;
        };
        return Findings.of(
                "tests",
                TestStatistic.table(
                        "Tests for ARCH",
                        Refitted.tests(model, tests, options.draws(), ErrorDraws.independent(model, true), context),
                        options.joint() ? withJoint("equation", model) : new Axis("equation", model.variables())));
    }

    static List<TestStatistic> byEquation(LinearModel model, int lags) {
        Matrix residuals = model.regression().residuals();
        return IntStream.range(0, model.size())
                .mapToObj(i -> of(residuals.block(0, i, residuals.rows(), 1), lags))
                .toList();
    }

    /** The test on vech(u_t u_t'). */
    private static TestStatistic of(Matrix residuals, int lags) {
        Matrix centred = Algebra.centred(residuals);
        int count = centred.columns() * (centred.columns() + 1) / 2;
        int dates = centred.rows() - lags;
        if (dates <= count * (lags + 1L)) {
            throw new InputException(
                    "lags",
                    "an ARCH test of " + centred.columns() + " series with " + lags + " lags needs more than "
                            + (count * (lags + 1L) + lags) + " observations. Use fewer lags, or set 'joint' to false.");
        }
        return Arch.test(Vech.products(centred), lags);
    }
}
