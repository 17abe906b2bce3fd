package org.svarkit.forecasts.round;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.forecasts.signal.NormalPaths;
import org.svarkit.forecasts.signal.Signals;
import org.svarkit.forecasts.signal.Targets;
import org.svarkit.forecasts.signal.Vintage;
import org.svarkit.numerics.linear.Stacks;

/**
 * The steps from the last round's forecast to this one's. All but the last keep the old parameters. The forecast is linear in
 * the data, so a release's part is what its surprise adds when all other releases are as expected, and these parts add up.
 */
final class Revision {

    private final Targets targets;
    private final int first;
    private final int steps;
    private final int from;
    private final Map<Vintage.Cell, Double> releases = new LinkedHashMap<>();
    private final Vintage old;
    private final Vintage revised;
    private final Vintage current;

    /** What one round knew, and what it assumed beyond that. */
    record Round(Vintage data, Map<Vintage.Cell, Double> assumptions) {
        Map<Vintage.Cell, Double> open() {
            return assumptions.entrySet().stream()
                    .filter(cell -> Double.isNaN(
                            data.at(cell.getKey().series(), cell.getKey().date())))
                    .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        }
    }

    /**
     * @param series all that the model learns from
     * @param recent the first date whose values may count as new; those before it are revisions
     */
    Revision(Targets targets, int first, int steps, Round before, Round now, List<String> series, int recent) {
        this.targets = targets;
        this.first = first;
        this.steps = steps;
        for (int date = recent; date < first + steps; date++) {
            for (String name : series) {
                if (Double.isNaN(before.data().at(name, date))
                        && !Double.isNaN(now.data().at(name, date))) {
                    releases.put(new Vintage.Cell(name, date), now.data().at(name, date));
                }
            }
        }
        from = Math.min(
                        releases.keySet().stream()
                                .mapToInt(Vintage.Cell::date)
                                .min()
                                .orElse(first),
                        first)
                - (targets.derived().isEmpty() ? 0 : Targets.REACH);

        old = before.data().with(before.open());
        Map<Vintage.Cell, Double> withheld = new HashMap<>();
        releases.keySet().forEach(cell -> withheld.put(cell, Double.NaN));
        withheld.putAll(before.open());
        revised = now.data().with(withheld);
        current = now.data().with(now.open());
    }

    Map<Vintage.Cell, Double> releases() {
        return releases;
    }

    Vintage revised() {
        return revised;
    }

    Vintage current() {
        return current;
    }

    int from() {
        return from;
    }

    double[] forecast(Signals model, Vintage vintage) {
        // A derived series needs this vintage's earlier values too.
        int shown = targets.derived().isEmpty() ? first : from;
        NormalPaths paths = model.means(vintage, targets.inputs(), from, shown, first + steps - 1);
        return targets.values(paths, paths.means(), steps);
    }

    /** What the old model expects of each release, once the old values are revised. */
    Map<Vintage.Cell, Double> expected(Signals model) {
        List<String> series =
                releases.keySet().stream().map(Vintage.Cell::series).distinct().toList();
        NormalPaths paths = model.means(revised, series, from, from, first + steps - 1);
        Map<String, double[]> means = series.stream()
                .collect(Collectors.toMap(name -> name, name -> paths.path(name, paths.means(), List.of())));
        Map<Vintage.Cell, Double> expected = new LinkedHashMap<>();
        releases.keySet()
                .forEach(cell ->
                        expected.put(cell, Objects.requireNonNull(means.get(cell.series()))[cell.date() - from]));
        return expected;
    }

    /** [part, cell]: the old forecast; then the parts of revised data, of each release, and of the assumptions. */
    Matrix withOldParameters(Signals model) {
        List<double[]> parts = new ArrayList<>();
        double[] previous = forecast(model, old);
        double[] afterRevisions = forecast(model, revised);
        parts.add(previous);
        parts.add(minus(afterRevisions, previous));
        Vintage unsurprising = revised.with(expected(model));
        releases.forEach((cell, value) ->
                parts.add(minus(forecast(model, unsurprising.with(Map.of(cell, value))), afterRevisions)));
        parts.add(minus(forecast(model, current), forecast(model, revised.with(releases))));
        return Stacks.rows(parts, previous.length);
    }

    private static double[] minus(double[] first, double[] second) {
        return IntStream.range(0, first.length)
                .mapToDouble(cell -> first[cell] - second[cell])
                .toArray();
    }
}
