package org.svarkit.panels;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.text.UnitNames;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Stacks;

/** Each unit's responses to its own shocks, side by side, and their mean (Kilian and Lütkepohl 2017, section 16.4.1). */
@Component(service = Output.class, property = Method.NAME + "=unit-responses")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class UnitResponses implements Output<UnitResponses.Options> {
    public record Options(
            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 10_000)
            int horizon,

            @Option(
                    value = "Variables, without their units, whose responses are summed over the horizons.",
                    byDefault = "[]")
            List<String> cumulate) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "In a panel, global or spatial VAR, each unit's responses to its own shocks, and their mean over the units; in a hierarchical panel also those of the mean model.",
                "Kilian and Lütkepohl (2017), section 16.4.1; Pesaran and Smith (1995); Jarociński (2010)",
                "{\"method\": \"unit-responses\", \"horizon\": 20}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear("it reads the blocks of a stacked linear VAR. Use responses.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Units units = subject.linearEstimate()
                .facet(Units.class)
                .orElseThrow(
                        () -> new InputException(
                                "this compares and averages the responses of several units, and this model has one. Use a model such as 'panel-var'."));
        StructuralModel structure = subject.structural();
        List<Map<String, Integer>> shocks = units.names().stream()
                .map(unit -> shocksOf(unit, structure.shocks()))
                .toList();
        List<String> kinds = shared(shocks);
        List<String> variables = shared(units.places());
        if (kinds.isEmpty()) {
            throw new InputException(
                    "no shock is identified in every unit. In the identification, name the variables without their units.");
        }
        Names.indicesOf("cumulate", "variable", options.cumulate(), variables);
        int steps = options.horizon() + 1;
        List<Cube> own = traced(
                structure,
                units,
                shocks.stream()
                        .map(places -> kinds.stream()
                                .mapToInt(kind -> places.getOrDefault(kind, 0))
                                .toArray())
                        .toList(),
                options.horizon());
        double[] each = new double[variables.size() * kinds.size() * units.count() * steps];
        double[] means = new double[each.length / units.count()];
        int pair = 0;
        for (String variable : variables) {
            for (String kind : kinds) {
                for (int unit = 0; unit < units.count(); unit++) {
                    int line = pair * units.count() + unit;
                    int row = List.copyOf(units.places().get(unit).keySet()).indexOf(variable);
                    for (int h = 0; h < steps; h++) {
                        each[line * steps + h] = own.get(unit).get(row, kinds.indexOf(kind), h);
                    }
                    Paths.cumulate(each, line * steps, options.cumulate().contains(variable) ? steps : 0);
                    for (int h = 0; h < steps; h++) {
                        means[pair * steps + h] += each[line * steps + h] / units.count();
                    }
                }
                pair++;
            }
        }
        Axis variable = new Axis("variable", variables);
        Axis shock = new Axis("shock", kinds);
        Axis horizon = Axis.range("horizon", 0, options.horizon());
        return Findings.of(
                        "estimate",
                        LabelledArray.of(means, variable, shock, horizon)
                                .shownAs(Chart.LINES, "Mean response of the units to their own shocks")
                                .uncertain())
                .with(
                        "by_unit",
                        LabelledArray.of(each, variable, shock, new Axis("unit", units.names()), horizon)
                                .shownAs(Chart.COMPARED_LINES, "Each unit's response to its own shocks"))
                .withAll(structure
                        .model()
                        .facet(MeanModel.class)
                        .map(mean -> ofMeanModel(mean, kinds, options, context))
                        .orElse(Findings.EMPTY));
    }

    /** For each unit, [its variable, its shock, horizon]. Units that do not depend on each other are traced one by one. */
    private static List<Cube> traced(StructuralModel structure, Units units, List<int[]> shocks, int horizon) {
        LinearModel model = structure.model();
        List<Matrix> own = IntStream.range(0, units.count())
                .mapToObj(unit -> Stacks.columns(
                        model.slopes().selectRows(units.of(unit)), units.lagColumns(unit, 0, model.lags())))
                .toList();
        int kinds = shocks.get(0).length;
        if (units.placed(model.lags(), unit -> own.get(unit).transpose()).equals(model.slopes())) {
            return IntStream.range(0, units.count())
                    .mapToObj(unit -> Cube.adopt(
                            own.get(unit).rows(),
                            kinds,
                            horizon + 1,
                            Paths.responses(
                                    own.get(unit),
                                    Stacks.columns(structure.impact().selectRows(units.of(unit)), shocks.get(unit)),
                                    horizon)))
                    .toList();
        }
        Cube all = Cube.adopt(
                model.size(),
                structure.shocks().size(),
                horizon + 1,
                Paths.responses(model.slopes(), structure.impact(), horizon));
        return IntStream.range(0, units.count())
                .mapToObj(unit -> {
                    int[] places = units.of(unit);
                    return Cube.of(
                            places.length,
                            kinds,
                            horizon + 1,
                            (i, kind, h) -> all.get(places[i], shocks.get(unit)[kind], h));
                })
                .toList();
    }

    private static Findings ofMeanModel(MeanModel mean, List<String> kinds, Options options, RunContext context) {
        Optional<StructuralModel> identified = mean.shocks(kinds.get(0), context);
        if (identified.isEmpty()) {
            return Findings.EMPTY.with(
                    "mean_model_omitted",
                    "The mean model has coefficients and a covariance but no residuals, and the identification finds no shocks in those.");
        }
        List<String> variables = mean.model().variables();
        int steps = options.horizon() + 1;
        int shocks = identified.get().shocks().size();
        double[] paths = Paths.responses(mean.model().slopes(), identified.get().impact(), options.horizon());
        for (int path = 0; path < variables.size() * shocks; path++) {
            Paths.cumulate(paths, path * steps, options.cumulate().contains(variables.get(path / shocks)) ? steps : 0);
        }
        return Findings.of(
                "mean_model",
                LabelledArray.of(
                                paths,
                                new Axis("variable", variables),
                                new Axis("shock", identified.get().shocks()),
                                Axis.range("horizon", 0, options.horizon()))
                        .shownAs(Chart.LINES, "Responses of the mean model")
                        .uncertain());
    }

    private static Map<String, Integer> shocksOf(String unit, List<String> shocks) {
        Map<String, Integer> own = new LinkedHashMap<>();
        for (int j = 0; j < shocks.size(); j++) {
            int place = j;
            (shocks.get(j).equals(unit) ? Optional.of("own") : UnitNames.without(shocks.get(j), unit))
                    .ifPresent(kind -> own.put(kind, place));
        }
        return own;
    }

    private static List<String> shared(List<Map<String, Integer>> maps) {
        return maps.get(0).keySet().stream()
                .filter(key -> maps.stream().allMatch(map -> map.containsKey(key)))
                .toList();
    }
}
