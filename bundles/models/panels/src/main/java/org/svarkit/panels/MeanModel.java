package org.svarkit.panels;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.run.Step;
import org.svarkit.common.chains.NestedContext;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.simulation.LocalShocks;

/**
 * A facet of a hierarchical panel: the VAR with the mean slopes b and the mean of the units' covariances (Jarociński 2010). It has no
 * data, so only a scheme that needs no more than those two can identify it.
 */
record MeanModel(LinearModel model) {
    /** The analysis's scheme, with its shocks at the estimate; empty if it does not apply. */
    private record Scheme(Optional<Map.Entry<LocalShocks<?>, StructuralModel>> applied) {}

    /** @param stacked gives the dates */
    static MeanModel of(Sample stacked, List<String> variables, Matrix slopes, Matrix covariance) {
        int rows = stacked.initialRows() + 1;
        return new MeanModel(new LinearModel(
                new Sample(
                        variables,
                        stacked.dates().slice(0, rows),
                        Matrix.zeros(rows, variables.size()),
                        stacked.initialRows(),
                        List.of()),
                slopes,
                Matrix.zeros(variables.size(), 0),
                new LinearModel.Covariance(covariance, stacked.fittedRows(), slopes.columns())));
    }

    /** With one series for each unit, the only shock is its error, under the name given. */
    Optional<StructuralModel> shocks(String only, RunContext context) {
        if (model.size() == 1) {
            return Optional.of(new StructuralModel(
                    model,
                    List.of(only),
                    Cholesky.ofResiduals(model.covariance()).lower()));
        }
        return context.once(Scheme.class, () -> scheme(context))
                .applied()
                .map(scheme -> context.isDraw()
                        ? scheme.getKey().draw(model, scheme.getValue(), context.random())
                        : scheme.getKey().estimate(model));
    }

    private Scheme scheme(RunContext context) {
        Map<String, Object> keys = new LinkedHashMap<>();
        Object given = context.analysis().get("identification").orElse(Map.of());
        (given instanceof Map<?, ?> step ? step : Map.of("method", given))
                .forEach((key, value) -> keys.put(key.toString(), value));
        try {
            Configured<?> step = context.resolve(Identification.class, new Step(keys));
            LocalShocks<?> scheme = LocalShocks.of(
                    new Configured<Identification<?>>(
                            step.method(), step.provider(), (Identification<?>) step.service(), step.options()),
                    model.sample(),
                    new NestedContext(context, context.random(0)));
            return new Scheme(Optional.of(Map.entry(scheme, scheme.estimate(model))));
        } catch (InputException | NoSolutionException unsuited) {
            return new Scheme(Optional.empty());
        }
    }
}
