package org.svarkit.panels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Unit;
import org.svarkit.common.text.UnitNames;
import org.svarkit.numerics.linear.Stacks;

/**
 * How the series of a stacked model belong to units. It is also the facet by which outputs know such a model.
 *
 * @param series the stacked model's variables, unit by unit
 * @param places for each unit, where each of its variables stands among them
 */
record Units(List<String> names, List<String> variables, List<String> series, List<Map<String, Integer>> places) {
    private static final String ONLY = "series";

    /** @param balanced whether every unit must have every variable */
    static Units of(Dataset data, UnitOptions options, boolean balanced) {
        List<String> known = data.names().stream()
                .filter(name -> !options.terms().exogenous().contains(name))
                .toList();
        List<String> all = options.variables().isEmpty()
                ? known
                : known.stream()
                        .flatMap(name -> options.variables().stream()
                                .flatMap(variable -> UnitNames.without(name, variable).stream()))
                        .distinct()
                        .toList();
        if (all.size() < 2) {
            throw new InputException(
                    "variables",
                    "the data have them for " + all.size()
                            + " units, and the model needs at least two. It looks for series"
                            + " named like US.gdp, as a long table with a column of units gives them; the data have "
                            + Names.list(known) + ".");
        }
        Names.indicesOf("units", "unit", options.units(), all);
        List<String> names = options.units().isEmpty() ? all : options.units();
        List<String> variables = options.variables().isEmpty() ? List.of(ONLY) : options.variables();
        List<String> series = new ArrayList<>();
        List<Map<String, Integer>> places = new ArrayList<>();
        for (String unit : names) {
            Map<String, Integer> own = new LinkedHashMap<>();
            for (String variable : variables) {
                Optional<String> found = (options.variables().isEmpty()
                                ? Stream.of(unit)
                                : Stream.of(unit + "." + variable, variable + "." + unit))
                        .filter(name -> known.contains(name)
                                && Arrays.stream(data.get(name).toArray()).anyMatch(Double::isFinite))
                        .findFirst();
                if (found.isPresent()) {
                    own.put(variable, series.size());
                    series.add(found.get());
                } else if (balanced) {
                    throw new InputException(
                            "variables",
                            "'" + unit + "' has no values of '" + variable
                                    + "'. Leave out the variable, or list the other units under 'units'.");
                }
            }
            if (own.isEmpty()) {
                throw new InputException("units", "'" + unit + "' has no values of any variable. Leave it out.");
            }
            places.add(own);
        }
        return new Units(names, variables, series, places);
    }

    /** With more series for one unit, at the end of its own. */
    Units giving(int unit, List<String> more) {
        int end = Collections.max(places.get(unit).values()) + 1;
        List<String> all = new ArrayList<>(series);
        all.addAll(end, more);
        List<Map<String, Integer>> moved = new ArrayList<>();
        for (Map<String, Integer> own : places) {
            Map<String, Integer> shifted = new LinkedHashMap<>(own);
            shifted.replaceAll((variable, place) -> all.indexOf(series.get(place)));
            moved.add(shifted);
        }
        more.forEach(name -> moved.get(unit).put(name, all.indexOf(name)));
        return new Units(names, variables, all, moved);
    }

    /** @param ownSamples one for each unit, or none */
    List<Unit> list(List<Sample> ownSamples) {
        List<Unit> all = list();
        return ownSamples.isEmpty()
                ? all
                : IntStream.range(0, count())
                        .mapToObj(unit -> all.get(unit).withOwnSample(ownSamples.get(unit)))
                        .toList();
    }

    List<Unit> list() {
        return IntStream.range(0, count())
                .mapToObj(unit -> {
                    List<String> own =
                            Arrays.stream(of(unit)).mapToObj(series::get).toList();
                    return new Unit(
                            names.get(unit),
                            own.contains(names.get(unit))
                                    ? own
                                    : List.copyOf(places.get(unit).keySet()),
                            own);
                })
                .toList();
    }

    int count() {
        return names.size();
    }

    int[] of(int unit) {
        return places.get(unit).values().stream().mapToInt(place -> place).toArray();
    }

    /** The columns of a unit's lags among the regressors of the stacked VAR. */
    int[] lagColumns(int unit, int terms, int lags) {
        return IntStream.range(0, lags)
                .flatMap(lag -> Arrays.stream(of(unit)).map(place -> terms + lag * series.size() + place))
                .toArray();
    }

    /** Each unit's columns, one unit under the other. */
    Matrix piled(Matrix values, IntFunction<int[]> columns) {
        double[] cells = IntStream.range(0, count())
                .boxed()
                .flatMapToDouble(unit -> Arrays.stream(
                        Stacks.columns(values, columns.apply(unit)).toArray()))
                .toArray();
        return Matrix.adopt(values.rows() * count(), columns.apply(0).length, cells);
    }

    /** The stacked slopes, from each unit's as [lagged variable, equation]. */
    Matrix placed(int lags, IntFunction<Matrix> ofUnit) {
        int size = series.size();
        double[][] rows = new double[size][size * lags];
        for (int unit = 0; unit < count(); unit++) {
            Matrix own = ofUnit.apply(unit);
            int[] equations = of(unit);
            int[] columns = lagColumns(unit, 0, lags);
            for (int i = 0; i < equations.length; i++) {
                for (int j = 0; j < columns.length; j++) {
                    rows[equations[i]][columns[j]] = own.get(j, i);
                }
            }
        }
        return Matrix.ofRows(rows);
    }
}
