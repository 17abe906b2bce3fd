package org.svarkit.diagnostics;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.common.algebra.ZeroCoefficients;
import org.svarkit.numerics.regression.CoefficientSet;
import org.svarkit.numerics.statistics.TestStatistic;

/** Wald tests that one lag of all variables can be dropped (Rummel 2015, Table 3). */
@Component(service = Output.class, property = Method.NAME + "=lag-exclusion-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class LagExclusion extends ModelTest<NoOptions> {

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Wald tests that each lag can be dropped, from one equation and from all.",
                "Rummel (2015), Table 3",
                "{\"method\": \"lag-exclusion-test\"}");
    }

    @Override
    Findings test(LinearModel model, NoOptions options, RunContext context) {
        List<String> variables = model.variables();
        List<TestStatistic> tests = IntStream.rangeClosed(1, ExtraLags.usedLags(model))
                .boxed()
                .flatMap(lag -> Stream.concat(variables.stream().map(List::of), Stream.of(variables))
                        .map(equations -> ZeroCoefficients.test(
                                model, WaldTests.cells(model, new CoefficientSet(variables, equations, List.of(lag))))))
                .toList();
        return Findings.of(
                "tests",
                TestStatistic.table(
                        "Tests that a lag can be dropped",
                        tests,
                        Axis.range("lag", 1, ExtraLags.usedLags(model)),
                        withJoint("equation", model)));
    }
}
