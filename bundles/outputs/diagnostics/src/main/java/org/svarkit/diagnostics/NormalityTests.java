package org.svarkit.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.resampling.Refitted;
import org.svarkit.numerics.statistics.TestStatistic;

/** Tests of the residuals' skewness and kurtosis (Kilian and Lütkepohl 2017, section 2.7.2). */
@Component(service = Output.class, property = Method.NAME + "=normality-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class NormalityTests extends ResidualTest<NormalityTests.Options> {
    private static final int FEWEST_OBSERVATIONS = 8;

    public record Options(
            @Option(
                    value =
                            "How to make the residuals uncorrelated. cholesky depends on the order of the variables, square-root on their units.",
                    byDefault = "cholesky")
            Standardisation standardisation,

            @Option(
                    value = "Artificial samples with normal errors, for bootstrap p-values; 0 gives asymptotic ones.",
                    byDefault = "0",
                    min = 0,
                    max = 1_000_000)
            int draws) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Jarque-Bera and Doornik-Hansen tests that the residuals are normal.",
                "Kilian and Lütkepohl (2017), section 2.7.2; Doornik and Hansen (2008); Kilian and Demiroglu (2000)",
                "{\"method\": \"normality-test\", \"standardisation\": \"doornik-hansen\"}");
    }

    @Override
    Findings test(LinearModel model, Options options, RunContext context) {
        Standardisation how = options.standardisation();
        Matrix residuals = model.regression().residuals();
        List<TestStatistic> tests = Refitted.tests(
                model,
                fitted -> tests(fitted.regression().residuals(), how),
                options.draws(),
                ErrorDraws.gaussian(model),
                context);
        List<TestStatistic> single = IntStream.range(0, model.size())
                .mapToObj(i -> joint(residuals.block(0, i, residuals.rows(), 1), how))
                .toList();
        return Findings.of(
                        "tests",
                        TestStatistic.table(
                                "Tests of normality",
                                tests,
                                new Axis("test", List.of("skewness", "kurtosis", "both")),
                                withJoint("component", model)))
                .with(
                        "moments",
                        LabelledArray.of(
                                        moments(residuals, how),
                                        new Axis("component", model.variables()),
                                        new Axis("moment", List.of("skewness", "kurtosis")))
                                .shownAs(Chart.TABLE, "Skewness and kurtosis of the components"))
                .with(
                        "equations",
                        TestStatistic.table(
                                "Asymptotic tests of each equation's own residuals",
                                single,
                                new Axis("equation", model.variables())));
    }

    static TestStatistic joint(Matrix residuals, Standardisation how) {
        List<TestStatistic> tests = tests(residuals, how);
        return tests.get(tests.size() - 1);
    }

    /** For skewness, kurtosis and both: each component's test and then their sum. */
    private static List<TestStatistic> tests(Matrix residuals, Standardisation how) {
        if (residuals.rows() < FEWEST_OBSERVATIONS) {
            throw new InputException("a test of normality needs at least " + FEWEST_OBSERVATIONS + " observations.");
        }
        Matrix moments = moments(residuals, how);
        List<TestStatistic> tests = new ArrayList<>();
        for (int kind = 0; kind < 3; kind++) {
            int freedom = kind == 2 ? 2 : 1;
            double sum = 0;
            for (int i = 0; i < moments.rows(); i++) {
                double[] both = how.statistics(moments.get(i, 0), moments.get(i, 1), residuals.rows());
                double statistic = kind == 2 ? both[0] + both[1] : both[kind];
                tests.add(TestStatistic.chiSquare(statistic, freedom));
                sum += statistic;
            }
            tests.add(TestStatistic.chiSquare(sum, freedom * moments.rows()));
        }
        return tests;
    }

    private static Matrix moments(Matrix residuals, Standardisation how) {
        Matrix components = how.components(residuals);
        return Matrix.of(
                components.rows(),
                2,
                (i, j) -> Arrays.stream(components.row(i))
                        .map(w -> w * w * w * (j == 0 ? 1 : w))
                        .average()
                        .orElseThrow());
    }
}
