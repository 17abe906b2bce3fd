package org.svarkit.bayes.structural;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Step;
import org.svarkit.common.chains.NestedContext;
import org.svarkit.numerics.dynamics.Shocks;

/** Equality restrictions whose values are not known but have a prior, as Fry and Pagan propose for long-run effects. */
@Component(
        service = Identification.class,
        property = {Method.NAME + "=uncertain-values", Method.NEEDS + "=zeros"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class UncertainValues implements Identification<UncertainValues.Options> {
    public record Value(
            @Option("The left side of an equality, such as \"long_run(output, demand)\".")
            String of,

            @Option(value = "The mean of the normal prior on its value.", byDefault = "0")
            double mean,

            @Option(value = "Its standard deviation.", min = 0)
            double sd) {}

    public record Options(
            @Option("The names of the shocks.") List<String> shocks,

            @Option("The quantities whose values are drawn anew with each reduced form.")
            List<Value> values,

            @Option(
                    value =
                            "The restrictions that are certain, as in zeros. Together the two should identify the shocks exactly.",
                    byDefault = "[]")
            List<String> restrictions) {
        public Options {
            if (values.isEmpty()) {
                throw new InputException("values", "give at least one, or use the scheme zeros.");
            }
            Names.requireDistinct("values", values.stream().map(Value::of).toList());
        }

        Step at(double[] numbers) {
            return Step.of("zeros")
                    .with("shocks", shocks)
                    .with(
                            "restrictions",
                            Stream.concat(
                                            IntStream.range(0, numbers.length)
                                                    .mapToObj(i -> values.get(i).of() + " = " + numbers[i]),
                                            restrictions.stream())
                                    .toList());
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The scheme zeros with a prior on the value of some restrictions, such as a long-run effect that may not be zero."
                        + " The estimate takes the prior means; values that admit no model are discarded.",
                "Fry and Pagan (2005), section 4.4",
                "{\"method\": \"uncertain-values\", \"shocks\": [\"supply\", \"demand\"], \"values\": [{\"of\": \"long_run(growth, demand)\", \"sd\": 0.1}]}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.shocks());
    }

    @Override
    public String assumptions(Options options) {
        return Stream.concat(
                        options.values().stream()
                                .map(value -> value.of() + " is normal with mean " + value.mean()
                                        + " and standard deviation " + value.sd()),
                        options.restrictions().stream())
                .collect(Collectors.joining("; ", "", "."));
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return Set.of();
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.PRIOR_BELIEFS);
    }

    @Override
    public Identified identify(LinearModel model, Options options, RunContext context) {
        double[] numbers = options.values().stream()
                .mapToDouble(value -> value.mean()
                        + (context.isDraw() ? value.sd() * context.random().nextGaussian() : 0))
                .toArray();
        NestedContext nested = new NestedContext(context, context.random());
        Configured<?> scheme = context.resolve(Identification.class, options.at(numbers));
        StructuralModel found = (StructuralModel) identify((Identification<?>) scheme.service(), scheme, model, nested);
        nested.warnings().forEach(warning -> context.warn(warning.code(), warning.message()));
        if (!context.isDraw() && !Shocks.fitCovariance(found.impact(), model.covariance())) {
            throw new InputException(
                    "restrictions",
                    "there are more than are needed to identify the shocks. Draws of the reduced form cannot"
                            + " respect those. Drop some, or use the prior sims-zha.");
        }
        return new StructuralModel(
                found.model(),
                found.shocks(),
                found.impact(),
                found.details()
                        .with(
                                "values",
                                LabelledArray.of(
                                                numbers,
                                                new Axis(
                                                        "quantity",
                                                        options.values().stream()
                                                                .map(Value::of)
                                                                .toList()))
                                        .shownAs(Chart.TABLE, "The uncertain values")
                                        .uncertain()));
    }

    private static <O extends Record> Identified identify(
            Identification<O> scheme, Configured<?> step, LinearModel model, RunContext context) {
        return scheme.identify(model, step.optionsFor(scheme), context);
    }
}
