package org.svarkit.common.paths;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/** Responses as [series][shock][horizon], with the steps that the outputs share. Mutable, and local to one call. */
public final class ResponsePaths {
    private final List<String> series;
    private final int shocks;
    private final int steps;
    private final double[] values;
    private Predicate<String> isSummed = name -> false;

    /** The responses of the model's own variables. */
    public ResponsePaths(List<String> variables, Matrix slopes, Matrix impact, int horizon) {
        this(variables, impact.columns(), horizon + 1, Paths.responses(slopes, impact, horizon));
    }

    private ResponsePaths(List<String> series, int shocks, int steps, double[] values) {
        this.series = series;
        this.shocks = shocks;
        this.steps = steps;
        this.values = values;
    }

    /** The responses of the observed series: the model's variables or, if those are factors, the series they load on. */
    public static ResponsePaths observed(LinearModel model, Matrix impact, int horizon) {
        ResponsePaths paths = new ResponsePaths(
                Observed.series(model), impact.columns(), horizon + 1, Observed.responses(model, impact, horizon));
        paths.isSummed = name -> Observed.isSummed(model, name);
        return paths;
    }

    /** @param summed the variables whose responses are summed over the horizons already */
    public static ResponsePaths of(List<String> variables, Cube responses, List<String> summed) {
        ResponsePaths paths =
                new ResponsePaths(variables, responses.columns(), responses.layers(), responses.toArray());
        paths.isSummed = summed::contains;
        return paths;
    }

    public List<String> series() {
        return series;
    }

    public double[] values() {
        return values;
    }

    public double get(int variable, int shock, int horizon) {
        return values[(variable * shocks + shock) * steps + horizon];
    }

    /** Undoes a difference over {@code span} periods: Ψ_h = Θ_h + Ψ_(h-span). */
    public ResponsePaths cumulateOver(int span, List<String> names) {
        for (int variable : Names.indicesOf("cumulate_yearly", "variable", names, series)) {
            for (int shock = 0; shock < shocks; shock++) {
                int impact = (variable * shocks + shock) * steps;
                for (int h = 0; h < steps; h++) {
                    values[impact + h] += h < span ? 0 : values[impact + h - span];
                }
            }
        }
        return this;
    }

    public ResponsePaths cumulate(List<String> names) {
        for (int variable : Names.indicesOf("cumulate", "variable", names, series)) {
            for (int shock = 0; shock < shocks && !isSummed.test(series.get(variable)); shock++) {
                Paths.cumulate(values, (variable * shocks + shock) * steps, steps);
            }
        }
        return this;
    }

    /** These responses, followed by those of the linear derived series. Call it before anything is cumulated. */
    public ResponsePaths with(List<DerivedSeries> derived) {
        if (derived.isEmpty()) {
            return this;
        }
        DerivedRows rows = new DerivedRows(series, shocks, steps, derived, true);
        ResponsePaths all = new ResponsePaths(rows.names(), shocks, steps, rows.ofEffects(values));
        all.isSummed = isSummed;
        return all;
    }

    /** These responses, followed by those of weighted sums of the series. */
    public ResponsePaths with(Loadings sums) {
        Matrix own = Matrix.rowMajor(series.size(), shocks * steps, values);
        return new ResponsePaths(
                Stream.concat(series.stream(), sums.series().stream()).toList(),
                shocks,
                steps,
                Stacks.above(own, Algebra.times(sums.matrix(), own)).toArray());
    }

    /** The periods from the peak in size to the last crossing of half of it, interpolated; NaN if that is not seen. */
    public double halfLife(int variable, int shock) {
        double[] sizes = IntStream.range(0, steps)
                .mapToDouble(h -> Math.abs(get(variable, shock, h)))
                .toArray();
        int peak = IntStream.range(0, steps)
                .reduce((best, h) -> sizes[h] > sizes[best] ? h : best)
                .orElseThrow();
        double half = sizes[peak] / 2;
        int last = IntStream.range(0, steps).filter(h -> sizes[h] >= half).max().orElseThrow();
        return last == steps - 1 ? Double.NaN : last - peak + (sizes[last] - half) / (sizes[last] - sizes[last + 1]);
    }

    /** Rescales a shock so that its impact on the variable is the given one. */
    public void scale(int shock, int variable, double impact) {
        double current = get(variable, shock, 0);
        for (int i = 0; i < series.size(); i++) {
            for (int at = (i * shocks + shock) * steps, h = 0; h < steps; h++) {
                values[at + h] = values[at + h] / current * impact;
            }
        }
    }

    /** [series][step]: the squared responses, summed over all shocks and over the horizons so far. */
    public double[] summedSquares() {
        double[] sums = new double[series.size() * steps];
        for (int i = 0; i < series.size(); i++) {
            for (int shock = 0; shock < shocks; shock++) {
                for (int h = 0; h < steps; h++) {
                    sums[i * steps + h] += get(i, shock, h) * get(i, shock, h);
                }
            }
            Paths.cumulate(sums, i * steps, steps);
        }
        return sums;
    }

    /** @throws NoSolutionException if numbers that grow with the horizon have overflowed */
    public static double[] requireFinite(double[] values) {
        if (!Matrix.adopt(1, values.length, values).isFinite()) {
            throw new NoSolutionException(
                    "The model is explosive, and its paths overflow. Use a shorter horizon, or transform the series.");
        }
        return values;
    }
}
