package org.svarkit.factors.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Series;
import org.svarkit.api.model.HiddenStart;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.MeasuredSeries;
import org.svarkit.api.model.PanelSeries;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;

/**
 * The VAR of the named series and the factors s_t. It adds, for each series, its measurement equation
 * x_t − μ = Σ_l ρ_l (x_(t−l) − μ) + Σ_m w_m λ'(s_(t−m) − mean s) + e_t, whose error is independent of all others. The weights w
 * are 1 alone but for a quarterly series.
 *
 * @param var that of the factors
 * @param rows the scaled panel, [date][series]
 */
record NamedSeries(FactorSystem system, LinearModel var, Factors factors, Supplier<double[][]> rows)
        implements MeasuredSeries, PanelSeries {
    /** As a share of the series' variance, so that the joint covariance keeps its rank. */
    private static final double LEAST_VARIANCE = 1e-8;

    /**
     * @param place among the joint variables
     * @param loadings [lag of the factors from 0, factor], in the series' units
     */
    private record Placed(int place, int series, Matrix loadings, double[] ownLags) {
        int lags() {
            return Math.max(loadings.rows() - 1, ownLags.length);
        }
    }

    @Override
    public Joint joint(LinearModel model) {
        return joint(model, List.of());
    }

    @Override
    public LinearModel states(LinearModel model) {
        return system.isReduced() ? var : model;
    }

    @Override
    public List<Equation> equations() {
        double[][] panel = rows.get();
        StandardisedPanel scaled = system.panel();
        return IntStream.range(0, scaled.size())
                .mapToObj(series -> {
                    Placed own = equation(0, series);
                    return new Equation(
                            Series.of(
                                    scaled.names().get(series),
                                    scaled.dates(),
                                    t -> scaled.means()[series] + scaled.scales()[series] * panel[t][series]),
                            constant(own),
                            own.loadings(),
                            Arrays.stream(own.ownLags()).boxed().toList(),
                            fill(own, panel, new double[panel.length]));
                })
                .toList();
    }

    @Override
    public Joint joint(LinearModel model, List<String> more) {
        LinearModel states = states(model);
        List<String> names = new ArrayList<>(model.variables());
        names.addAll(more);
        List<Placed> equations = IntStream.range(0, names.size())
                .filter(place -> place >= model.size() || system.sources()[place] >= 0)
                .mapToObj(place -> equation(place, system.panel().names().indexOf(names.get(place))))
                .toList();
        int[] places = new int[states.size()];
        boolean[] isHidden = new boolean[places.length];
        for (int k = 0; k < places.length; k++) {
            isHidden[k] = k >= model.size() || system.sources()[k] >= 0;
            places[k] = isHidden[k] ? names.size() : k;
            if (isHidden[k]) {
                names.add("common " + states.variables().get(k));
            }
        }
        int size = names.size();
        int lags = Math.max(
                states.lags(), equations.stream().mapToInt(Placed::lags).max().orElse(0));
        Matrix placed = Matrix.of(size, places.length, (i, k) -> places[k] == i ? 1 : 0);
        double[][] current = Dense.rows(placed);
        equations.forEach(
                equation -> current[equation.place()] = equation.loadings().row(0));
        Matrix onStates = Matrix.ofRows(current);

        Matrix passed = Algebra.times(onStates, states.slopes());
        double[][] slopes = new double[size][size * lags];
        for (int i = 0; i < size; i++) {
            for (int lag = 0, column = 0; column < passed.columns(); lag++) {
                for (int place : places) {
                    slopes[i][lag * size + place] = passed.get(i, column++);
                }
            }
        }
        double[][] covariance =
                Dense.rows(Algebra.times(Algebra.times(onStates, states.covariance()), onStates.transpose()));
        double[][] values = Dense.rows(Algebra.times(placed, factors.values().transpose()));
        double[] constants = new double[size];
        double[][] panel = rows.get();
        for (Placed equation : equations) {
            int place = equation.place();
            addLags(equation, places, size, slopes[place]);
            constants[place] = constant(equation);
            covariance[place][place] += fill(equation, panel, values[place]);
        }
        Sample own = states.sample();
        List<Term> terms = Stream.concat(
                        own.terms().stream(), Stream.of(Term.deterministic("mean of the series", row -> 1)))
                .toList();
        LinearModel joint = new LinearModel(
                new Sample(
                        names,
                        own.dates(),
                        Matrix.ofRows(values).transpose(),
                        Math.max(lags, own.initialRows()),
                        terms),
                Matrix.ofRows(slopes),
                Stacks.beside(Algebra.times(onStates, states.termCoefficients()), Stacks.column(constants)),
                new LinearModel.Covariance(Matrix.ofRows(covariance), states.divisor(), states.regressors()));
        boolean isRagged = Arrays.stream(panel[panel.length - 1]).anyMatch(Double::isNaN);
        return new Joint(
                isRagged
                        ? joint.with(
                                HiddenStart.class,
                                new PanelStart(states, places, isHidden, names, lags, this::equations))
                        : joint,
                model.facet(Loadings.class)
                        .flatMap(Loadings::states)
                        .map(inner -> Algebra.times(onStates, inner.impact()))
                        .orElse(onStates));
    }

    private Placed equation(int place, int series) {
        Measurement measurement = factors.measurement();
        Aggregation aggregation = measurement.aggregation();
        List<Double> weights = aggregation.quarterly().contains(series) ? aggregation.weights() : List.of(1.0);
        double scale = system.panel().scales()[series];
        return new Placed(
                place,
                series,
                Matrix.of(
                        weights.size(),
                        var.size(),
                        (lag, k) -> weights.get(lag)
                                * scale
                                * measurement.loadings().get(series, k)),
                measurement.ownLags().row(series));
    }

    private static void addLags(Placed equation, int[] places, int size, double[] slopes) {
        for (int lag = 1; lag < equation.loadings().rows(); lag++) {
            for (int k = 0; k < places.length; k++) {
                slopes[(lag - 1) * size + places[k]] += equation.loadings().get(lag, k);
            }
        }
        for (int lag = 1; lag <= equation.ownLags().length; lag++) {
            slopes[(lag - 1) * size + equation.place()] = equation.ownLags()[lag - 1];
        }
    }

    private double constant(Placed equation) {
        Matrix atMeans = Algebra.times(equation.loadings(), Stacks.column(Algebra.columnMeans(factors.values())));
        return system.panel().means()[equation.series()]
                        * (1 - Arrays.stream(equation.ownLags()).sum())
                - Arrays.stream(atMeans.toArray()).sum();
    }

    /** Writes the series in its own units, with its fitted values in the gaps, and returns the variance of its error. */
    private double fill(Placed equation, double[][] panel, double[] values) {
        double mean = system.panel().means()[equation.series()];
        double scale = system.panel().scales()[equation.series()];
        Matrix common = Algebra.times(
                Algebra.centred(factors.values()), equation.loadings().transpose());
        double[] errors = new double[values.length];
        for (int t = 0; t < values.length; t++) {
            double fitted = 0;
            for (int lag = 0; lag <= Math.min(t, common.columns() - 1); lag++) {
                fitted += common.get(t - lag, lag);
            }
            for (int lag = 1; lag <= Math.min(t, equation.ownLags().length); lag++) {
                fitted += equation.ownLags()[lag - 1] * (values[t - lag] - mean);
            }
            errors[t] = panel[t][equation.series()] - fitted / scale;
            values[t] = mean + (Double.isNaN(errors[t]) ? fitted : scale * panel[t][equation.series()]);
        }
        // Smoothed factors fit too closely, so there the variance is the estimated one.
        double variance = factors.joint()
                .map(joint -> joint.variances().get(equation.series()))
                .orElseGet(() -> Vectors.meanSquare(errors));
        return scale * scale * Math.max(variance, LEAST_VARIANCE);
    }
}
