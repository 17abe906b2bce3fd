package org.svarkit.diagnostics;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Resample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.regression.NullSamples;
import org.svarkit.numerics.statistics.TestStatistic;

/** An output that tests the fitted model. */
abstract class ModelTest<O extends Record> implements Output<O> {

    @Override
    public final Needs needs(O options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(O options) {
        return Domain.linear(
                "it rests on one set of lag coefficients, whereas a nonlinear model's effects depend on the history. Use responses, with bands; the tests of linearity are under model.");
    }

    @Override
    public Findings compute(Subject subject, O options, RunContext context) {
        return test(subject.linearEstimate(), options, context);
    }

    abstract Findings test(LinearModel model, O options, RunContext context);

    /** The model's variables, and then "joint". */
    static Axis withJoint(String name, LinearModel model) {
        return new Axis(
                name,
                Stream.concat(model.variables().stream(), Stream.of("joint")).toList());
    }

    /** The tests of a model, with p-values from this many artificial samples if that is more than none. */
    static List<TestStatistic> bootstrapped(
            LinearModel model,
            Function<LinearModel, List<TestStatistic>> tests,
            int draws,
            BiFunction<LinearModel, RandomGenerator, Resample> scheme,
            RunContext context) {
        List<TestStatistic> actual = tests.apply(model);
        return draws == 0
                ? actual
                : NullSamples.withPValues(
                        actual,
                        NullSamples.statistics(
                                model,
                                draws,
                                scheme,
                                drawn -> tests.apply(drawn).stream()
                                        .mapToDouble(TestStatistic::statistic)
                                        .toArray(),
                                context));
    }
}
