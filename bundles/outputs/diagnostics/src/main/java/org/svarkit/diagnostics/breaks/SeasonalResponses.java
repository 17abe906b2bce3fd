package org.svarkit.diagnostics.breaks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Step;
import org.svarkit.common.groups.PeriodicFit;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.simulation.LocalShocks;

/**
 * The responses of a periodic VAR by season of impact.
 *
 * @param identify gives the shocks of each season for the fit to an artificial sample
 */
record SeasonalResponses(
        PeriodicFit fit,
        List<Regime> seasons,
        int horizon,
        BiFunction<PeriodicFit, RunContext, List<Regime>> identify) {
    /** @param order of recursive shocks, in place of the analysis's identification */
    static SeasonalResponses of(PeriodicFit fit, Optional<List<String>> order, int horizon, RunContext context) {
        Optional<LocalShocks<?>> scheme = scheme(fit.pooled(), order.isPresent(), context);
        if (scheme.isPresent()) {
            List<Regime> seasons = fit.identify(scheme.get(), 1, List.of(), context);
            return new SeasonalResponses(
                    fit, seasons, horizon, (drawn, draw) -> drawn.identify(scheme.get(), 1, seasons, draw));
        }
        List<String> names = order.orElse(fit.pooled().variables());
        if (names.size() != fit.pooled().size()) {
            throw new InputException("order", "list every variable of the model.");
        }
        return new SeasonalResponses(fit, recursive(fit, names), horizon, (drawn, draw) -> recursive(drawn, names));
    }

    /** The analysis's scheme, if it has one that needs no more of a season than its coefficients and covariance. */
    private static Optional<LocalShocks<?>> scheme(LinearModel model, boolean hasOrder, RunContext context) {
        if (hasOrder) {
            context.passesOver(
                    "identification",
                    "Its option 'order' makes the shocks recursive. Drop that to follow the identification.");
            return Optional.empty();
        }
        Optional<Object> given = context.analysis().get("identification");
        if (given.isEmpty()) {
            return Optional.empty();
        }
        Map<String, Object> keys = new LinkedHashMap<>();
        (given.get() instanceof Map<?, ?> map ? map : Map.of("method", given.get()))
                .forEach((key, value) -> keys.put(key.toString(), value));
        try {
            Configured<?> step = context.resolve(Identification.class, new Step(keys));
            return Optional.of(LocalShocks.of(
                    new Configured<Identification<?>>(
                            step.method(), step.provider(), (Identification<?>) step.service(), step.options()),
                    model.sample(),
                    context));
        } catch (InputException unsuited) {
            context.passesOver(
                    "identification",
                    "It needs more than the coefficients and the covariance of a season, so the shocks are recursive. Set their order by the option 'order'.");
            return Optional.empty();
        }
    }

    private static List<Regime> recursive(PeriodicFit fit, List<String> order) {
        Matrix reorder = Matrix.identity(order.size())
                .selectRows(
                        Names.indicesOf("order", "variable", order, fit.pooled().variables()));
        return fit.seasonModels(1).stream()
                .map(season -> {
                    Matrix ordered = Algebra.times(Algebra.times(reorder, season.covariance()), reorder.transpose());
                    Matrix impact = Algebra.crossProduct(
                            reorder, Cholesky.ofResiduals(ordered).lower());
                    return new Regime(new StructuralModel(season, order, impact), impact);
                })
                .toList();
    }

    /** The same model and scheme, estimated on an artificial sample. */
    SeasonalResponses on(Sample sample, RunContext draw) {
        PeriodicFit drawn = fit.on(sample);
        return new SeasonalResponses(drawn, identify.apply(drawn, draw), horizon, identify);
    }

    /** [variable, shock, season, horizon]. */
    LabelledArray array() {
        List<String> variables = fit.pooled().variables();
        List<String> shocks = seasons.get(0).structure().shocks();
        List<Cube> bySeason = seasons.stream()
                .map(season -> Cube.adopt(
                        variables.size(),
                        shocks.size(),
                        horizon + 1,
                        Observed.responses(season.model(), season.structure().impact(), horizon)))
                .toList();
        return LabelledArray.of(
                new Axis("variable", variables),
                new Axis("shock", shocks),
                Axis.range("season", 1, seasons.size()),
                Axis.range("horizon", 0, horizon),
                (i, j, season, h) -> bySeason.get(season).get(i, j, h));
    }
}
