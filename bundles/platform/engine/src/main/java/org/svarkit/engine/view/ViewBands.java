package org.svarkit.engine.view;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.PathErrors;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.statistics.DeltaMethod;

/** Carries the bands that an output made itself over to the array as it is shown. */
record ViewBands(LabelledArray array, ArrayView view, Subject subject, RunContext context) {

    private static final int PATHS = 10_000;

    /** One standard normal error: its effect on the cells, and on the values before them. */
    private record Source(double[] cells, Map<String, double[]> earlier) {
        static List<Source> of(PathErrors.Normal errors) {
            List<double[]> effects = errors.effects().get();
            int first = effects.size() - errors.earlier().size();
            return IntStream.range(0, effects.size())
                    .mapToObj(k -> new Source(
                            effects.get(k),
                            k < first ? Map.of() : errors.earlier().get(k - first)))
                    .toList();
        }

        /** Adds so much of it to both. */
        void addTo(double weight, double[] values, Map<String, double[]> start) {
            Dense.add(values, weight, cells, 0, values.length);
            earlier.forEach((name, errors) -> Dense.add(
                    start.computeIfAbsent(name, absent -> new double[errors.length]),
                    weight,
                    errors,
                    0,
                    errors.length));
        }
    }

    /** Empty if they cannot be known. */
    List<Band> bands() {
        if (view.onlySelects()) {
            return array.bands().stream()
                    .map(band -> new Band(band.level(), shown(band::lower), shown(band::upper)))
                    .toList();
        }
        PathErrors errors = array.errors().orElse(null);
        if (errors instanceof PathErrors.Simulated simulated) {
            return quantiles(
                    simulated.paths().count(),
                    path -> view.values(simulated.paths().draw(path), subject));
        }
        return errors instanceof PathErrors.Normal normal ? normal(Source.of(normal)) : List.of();
    }

    private double[] shown(IntToDoubleFunction cells) {
        return view.values(IntStream.range(0, array.size()).mapToDouble(cells).toArray(), subject);
    }

    /** Of the array as it is shown; for a nonlinear series, to first order. */
    LabelledArray standardErrors(PathErrors.Normal errors) {
        return standardErrors(Source.of(errors));
    }

    private LabelledArray standardErrors(List<Source> sources) {
        double[] centre = shown(array::value);
        double[] variances = new double[centre.length];
        for (Source source : sources) {
            double[] values = array.toArray();
            Dense.add(values, 1, source.cells(), 0, values.length);
            double[] moved = view.values(values, subject, source.earlier());
            Arrays.setAll(variances, cell -> variances[cell] + Math.pow(moved[cell] - centre[cell], 2));
        }
        return LabelledArray.adopt(
                Arrays.stream(variances).map(Math::sqrt).toArray(), view.axes().toArray(Axis[]::new));
    }

    /** Exact for the linear series, and simulated for the others. */
    private List<Band> normal(List<Source> sources) {
        double[] centre = shown(array::value);
        LabelledArray point = LabelledArray.adopt(centre, view.axes().toArray(Axis[]::new));
        List<Band> exact = DeltaMethod.withBands(
                        point,
                        standardErrors(sources).toArray(),
                        array.bands().stream().map(Band::level).toList())
                .bands();
        Set<String> nonlinear = context.data().derived().stream()
                .filter(series -> series.weights().isEmpty())
                .map(DerivedSeries::name)
                .collect(Collectors.toSet());
        if (Collections.disjoint(nonlinear, view.axes().get(0).labels())) {
            return exact;
        }
        List<Band> simulated = quantiles(PATHS, path -> drawn(sources, path));
        return IntStream.range(0, exact.size())
                .mapToObj(level -> {
                    IntFunction<Band> source =
                            cell -> (nonlinear.contains(point.labels(cell).get(0)) ? simulated : exact).get(level);
                    return new Band(
                            exact.get(level).level(),
                            IntStream.range(0, centre.length)
                                    .mapToDouble(cell -> source.apply(cell).lower(cell))
                                    .toArray(),
                            IntStream.range(0, centre.length)
                                    .mapToDouble(cell -> source.apply(cell).upper(cell))
                                    .toArray());
                })
                .toList();
    }

    /** As it is shown. Paths come in pairs of opposite errors. */
    private double[] drawn(List<Source> sources, int path) {
        RandomGenerator random = context.random(Integer.MAX_VALUE - path / 2);
        double[] values = array.toArray();
        Map<String, double[]> start = new HashMap<>();
        sources.forEach(source -> source.addTo((path % 2 == 0 ? 1 : -1) * random.nextGaussian(), values, start));
        return view.values(values, subject, start);
    }

    /** A cell that some path has no value for, as after the log of a negative number, gets no band. */
    private List<Band> quantiles(int count, IntFunction<double[]> paths) {
        double[][] byCell = new double[Regrouping.cells(view.axes())][count];
        context.inParallel(count, path -> {
            double[] values = paths.apply(path);
            for (int cell = 0; cell < values.length; cell++) {
                byCell[cell][path] = values[cell];
            }
        });
        Arrays.stream(byCell).forEach(Arrays::sort);
        DoubleFunction<double[]> end = share -> Arrays.stream(byCell)
                .mapToDouble(sorted -> Double.isNaN(sorted[count - 1]) ? Double.NaN : sorted[(int) (share * count)])
                .toArray();
        return array.bands().stream()
                .map(band ->
                        new Band(band.level(), end.apply((1 - band.level()) / 2), end.apply((1 + band.level()) / 2)))
                .toList();
    }
}
