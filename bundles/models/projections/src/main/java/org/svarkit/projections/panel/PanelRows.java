package org.svarkit.projections.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.Sample;
import org.svarkit.common.text.UnitNames;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.projections.core.Columns;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.RegressionResponses;

/** Finds each unit's series, and stacks the observations that a horizon can use. Leads and lags go by date, so gaps cost only their own rows. */
final class PanelRows {
    private final Dataset data;
    private final PanelProjections.Options options;
    private final List<String> units;
    private final Origins origins;
    private final int initial;

    PanelRows(Dataset data, PanelProjections.Options options) {
        this.data = data;
        this.options = options;
        String first = options.variables().get(0);
        List<String> all = data.names().stream()
                .flatMap(name -> UnitNames.without(name, first).stream())
                .distinct()
                .filter(unit -> options.variables().stream()
                        .allMatch(variable -> own(unit, variable).isPresent()))
                .toList();
        if (all.isEmpty()) {
            throw new InputException(
                    "variables",
                    "no unit has them all. Series must be named like US." + first
                            + ", as a long table with a column of units gives them; the data have "
                            + Names.list(data.names()) + ".");
        }
        Names.indicesOf("units", "unit", options.units(), all);
        units = options.units().isEmpty() ? all : options.units();
        if (isCommon(options.impulse()) && options.effects() == PanelProjections.Effects.UNIT_AND_DATE) {
            throw new InputException(
                    "effects",
                    "the effects of dates absorb '" + options.impulse()
                            + "', which is the same for all units. Use the effects unit, or interact it with each unit's exposure.");
        }
        units.forEach(unit -> {
            series(unit, options.impulse(), "impulse");
            options.lagged().forEach(name -> series(unit, name, "controls"));
        });
        Timeline span = data.sample().orElse(data.dates());
        int start = data.dates().indexOf(span.first());
        int[] seen = IntStream.range(start, start + span.size())
                .filter(row -> !Double.isNaN(mean(first, row)))
                .toArray();
        initial = Math.max(options.lags(), options.change() ? 1 : 0);
        if (seen.length <= initial + options.horizon() + 1) {
            throw new InputException(
                    "horizon",
                    "the " + seen.length + " dates leave no observations for " + initial + " lags and a horizon of "
                            + options.horizon() + ". Use fewer.");
        }
        origins = Origins.range(seen[0] + initial, seen[seen.length - 1] + 1);
    }

    private Optional<String> own(String unit, String variable) {
        return Stream.of(unit + "." + variable, variable + "." + unit)
                .filter(data.names()::contains)
                .findFirst();
    }

    private Series series(String unit, String variable, String key) {
        return data.get(
                own(unit, variable)
                        .or(() -> Optional.of(variable).filter(data.names()::contains))
                        .orElseThrow(
                                () -> new InputException(
                                        key,
                                        "'" + unit + "' has no '" + variable
                                                + "', and no series for all units has that name. Check it, or list the other units under 'units'.")));
    }

    boolean isCommon(String variable) {
        return units.stream().allMatch(unit -> own(unit, variable).isEmpty());
    }

    int units() {
        return units.size();
    }

    Origins origins() {
        return origins;
    }

    private double mean(String variable, int row) {
        return units.stream()
                .mapToDouble(unit -> series(unit, variable, "variables").get(row))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    /** The mean over the units stands for the sample. */
    Sample sample() {
        Dataset means = Dataset.of(
                data.dates(),
                options.variables().stream()
                        .map(variable -> Series.of(variable, data.dates(), row -> mean(variable, row)))
                        .toList());
        return RegressionResponses.sample(means, options.variables(), origins, initial);
    }

    WithinRegression at(Origins from, String variable, int horizon) {
        int end = origins.end();
        boolean hasDateEffects = options.effects() == PanelProjections.Effects.UNIT_AND_DATE;
        List<double[]> values = new ArrayList<>();
        IntStream.Builder owners = IntStream.builder();
        IntStream.Builder places = IntStream.builder();
        for (int position = 0; position < units.size(); position++) {
            String unit = units.get(position);
            Series target = series(unit, variable, "variables");
            Columns columns = Columns.NONE
                    .with(variable, row -> target.get(row + horizon) - (options.change() ? target.get(row - 1) : 0))
                    .with(options.impulse(), series(unit, options.impulse(), "impulse")::get)
                    .and(options.lagged().stream()
                            .filter(name -> !(hasDateEffects && isCommon(name)))
                            .map(name -> Columns.NONE.with(name, series(unit, name, "controls")::get))
                            .reduce(Columns.NONE, Columns::and)
                            .lags(1, options.lags()));
            for (int place : from.where(row -> row + horizon < end).used()) {
                double[] row = columns.at(from.rows()[place]).toArray();
                if (Arrays.stream(row).allMatch(Double::isFinite)) {
                    values.add(row);
                    owners.add(position);
                    places.add(place);
                }
            }
        }
        if (values.isEmpty()) {
            throw new NoSolutionException(
                    "No unit has all values that horizon " + horizon + " needs. Use a shorter horizon or fewer lags.");
        }
        return new WithinRegression(
                Stacks.rows(values, values.get(0).length),
                owners.build().toArray(),
                places.build().toArray(),
                from);
    }
}
