package org.svarkit.nonlinear.asymmetry;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.nonlinear.DynamicsOptions;

/** Kilian and Vigfusson's model (Kilian and Lütkepohl 2017, equation 18.9.2). */
@Component(service = NonlinearEstimator.class, property = Method.NAME + "=asymmetric-var")
public final class AsymmetricVar implements NonlinearEstimator<AsymmetricVar.Options> {

    record Options(
            @Option(value = "", inline = true) DynamicsOptions dynamics,

            @Option(
                    value =
                            "The periods of the first variable's net increase: 1 for any increase, 4 or 12 for one or three years of quarters.",
                    byDefault = "1",
                    min = 1,
                    max = 1000)
            int span,

            @Option(
                    "For variables that are all changes, the weights of their levels in a cointegrating relation, whose lag enters every equation.")
            Optional<List<Double>> relation,

            @Option(
                    value = "Whether the first variable is itself a shock, so that its equation has no lags.",
                    byDefault = "false")
            boolean observedShock,

            @Option("A name for each equation's shock; the order is recursive. Default: the variables' names.")
            Optional<List<String>> shocks) {

        Options {
            int size = dynamics.variables().size();
            if (size < 2) {
                throw new InputException(
                        "variables",
                        "list the change whose increases matter, such as that of the oil price, and then at least one variable that it affects.");
            }
            shocks.ifPresent(names -> Names.requireDistinct("shocks", names));
            if (shocks.map(List::size).orElse(size) != size
                    || relation.map(List::size).orElse(size) != size) {
                throw new InputException(
                        "'shocks' and 'relation' need one entry for each of the " + size + " variables.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A recursive VAR in which increases or net increases of the first variable have effects of their own.",
                "Kilian and Vigfusson (2011); Kilian and Lütkepohl (2017), sections 18.9.2 and 18.9.8",
                "{\"method\": \"asymmetric-var\", \"variables\": [\"oil\", \"growth\"], \"lags\": 4, \"span\": 12}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.dynamics().sample(data, options.dynamics().lags() + options.span() - 1);
        int needed = sample.terms().size()
                + (sample.variables().size() + 1) * (options.dynamics().lags() + 1)
                + 1;
        if (sample.fittedRows() <= needed) {
            throw new InputException(
                    "lags",
                    "with the net increase's span the sample leaves " + sample.fittedRows()
                            + " observations, and more than " + needed
                            + " are needed. Use fewer lags or a shorter span.");
        }
        return Optional.of(sample);
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        options.dynamics().linear(sample, context);
        return AsymmetricModel.of(options, sample, context);
    }
}
