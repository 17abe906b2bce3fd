package org.svarkit.diagnostics;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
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
import org.svarkit.numerics.regression.SerialCorrelation;
import org.svarkit.numerics.statistics.TestStatistic;

/** Portmanteau and LM tests for autocorrelated residuals (Kilian and Lütkepohl 2017, section 2.6.2). */
@Component(service = Output.class, property = Method.NAME + "=autocorrelation-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class AutocorrelationTests extends ResidualTest<AutocorrelationTests.Options> {

    public record Options(
            @Option(
                    value = "The lags that the LM test covers, together and one at a time.",
                    byDefault = "4",
                    min = 1,
                    max = 1000)
            int lags,

            @Option(
                    value =
                            "The lags of the portmanteau test. Default: 16, or 8 more than the model's, within a third of the sample.",
                    min = 1,
                    max = 10_000)
            Optional<Integer> portmanteauLags) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Portmanteau and Lagrange-multiplier tests that the residuals are not autocorrelated.",
                "Kilian and Lütkepohl (2017), section 2.6.2; Edgerton and Shukur (1999)",
                "{\"method\": \"autocorrelation-test\", \"lags\": 4, \"portmanteau_lags\": 16}");
    }

    static int usualPortmanteauLags(LinearModel model) {
        return Math.max(
                model.lags() + 1,
                Math.min(Math.max(16, model.lags() + 8), model.regression().observations() / 3));
    }

    @Override
    Findings test(LinearModel model, Options options, RunContext context) {
        int longLags = options.portmanteauLags().orElse(usualPortmanteauLags(model));
        SerialCorrelation.Multiplier joint = SerialCorrelation.multiplier(model, 1, options.lags());
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        tests.put("portmanteau", SerialCorrelation.portmanteau(model, longLags, false));
        tests.put("modified portmanteau", SerialCorrelation.portmanteau(model, longLags, true));
        tests.put("lm", joint.trace());
        tests.put("lm f", joint.rao().test());
        List<TestStatistic> single = IntStream.rangeClosed(1, options.lags())
                .mapToObj(lag -> SerialCorrelation.multiplier(model, lag, lag).likelihoodRatio())
                .toList();
        return Findings.of("tests", TestStatistic.table("Tests for autocorrelation", tests))
                .with(
                        "single_lags",
                        TestStatistic.table(
                                "LM tests of one lag at a time", single, Axis.range("lag", 1, options.lags())))
                .with("portmanteau_lags", longLags)
                .with("f_denominator_df", joint.rao().denominator());
    }
}
