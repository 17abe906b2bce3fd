package org.svarkit.factors.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.factors.panel.Components;
import org.svarkit.factors.panel.Gaps;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.dynamics.Autocovariances;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.DeltaMethod;

/**
 * Factors from the Kalman smoother, at parameters from principal components (Doz, Giannone and Reichlin 2011) or improved by
 * EM (Bańbura and Modugno 2014). The first state keeps the stationary distribution of the starting values, so that each
 * step is an exact maximum and the likelihood cannot fall.
 *
 * @param supports for each factor, the series that load on it, ascending
 * @param iterations the most EM steps; 0 gives the two-step estimator
 */
record StateSpaceFactors(
        List<int[]> supports,
        int lags,
        Aggregation aggregation,
        Timeline dates,
        int iterations,
        double tolerance,
        Optional<FactorParameters> given,
        Runnable checkCancelled)
        implements Factors.Extraction {
    /** The least share of a series' variance that is its own; at zero the likelihood has no maximum. */
    private static final double LEAST_UNIQUENESS = 1e-4;

    @Override
    public Factors of(double[][] rows) {
        int count = supports.size();
        PanelObservations data = PanelObservations.of(rows);
        int[][] allowed = IntStream.range(0, rows[0].length)
                .mapToObj(i -> IntStream.range(0, count)
                        .filter(k -> Arrays.binarySearch(supports.get(k), i) >= 0)
                        .toArray())
                .toArray(int[][]::new);
        FactorParameters parameters = given.orElseGet(() -> start(rows, allowed));
        Matrix slopes = parameters.slopes(count * Math.max(lags, aggregation.months()));
        if (Companion.eigenvalues(Companion.matrix(slopes)).get(0).modulus() >= 1) {
            throw new NoSolutionException(
                    "The factors' VAR is not stable, and the Kalman filter needs stationary series. Difference those that trend.");
        }
        Matrix initial = Autocovariances.ofState(slopes, parameters.covariance());
        FactorSmoother smoother = new FactorSmoother(data, parameters, aggregation, initial);
        List<Double> path = new ArrayList<>(List.of(smoother.logLikelihood()));
        boolean converged = false;
        while (path.size() <= iterations && !converged) {
            checkCancelled.run();
            parameters = maximise(data, smoother, allowed);
            smoother = new FactorSmoother(data, parameters, aggregation, initial);
            converged = Math.abs(smoother.logLikelihood() - path.get(path.size() - 1))
                    < tolerance * rows.length * allowed.length;
            path.add(smoother.logLikelihood());
        }
        return new Factors(
                smoother.smoothed().block(0, 0, rows.length, count),
                new Measurement(parameters.loadings(), Matrix.zeros(allowed.length, 0), aggregation),
                Optional.of(parameters),
                details(smoother, path).with("converged", converged || iterations == 0));
    }

    private Findings details(FactorSmoother smoother, List<Double> path) {
        int count = supports.size();
        Axis factors = Axis.range("factor", 1, count);
        Axis axis = Axis.dates(dates);
        Matrix errors = Matrix.of(
                count, dates.size(), (k, t) -> Math.sqrt(smoother.variance(t).get(k, k)));
        return Findings.EMPTY
                .with("log_likelihood", smoother.logLikelihood())
                .with("iterations", path.size() - 1)
                .with(
                        "smoothed_factors",
                        DeltaMethod.withBands(
                                        LabelledArray.of(
                                                smoother.smoothed()
                                                        .block(0, 0, dates.size(), count)
                                                        .transpose(),
                                                factors,
                                                axis),
                                        errors.toArray(),
                                        List.of(0.9))
                                .shownAs(Chart.LINES, "Smoothed factors, given the parameters"))
                .with(
                        "smoothed_standard_errors",
                        LabelledArray.of(errors, factors, axis).shownAs(Chart.NONE, "Their standard errors"))
                .with(
                        "filtered_factors",
                        LabelledArray.of(
                                        smoother.filtered()
                                                .block(0, 0, dates.size(), count)
                                                .transpose(),
                                        factors,
                                        axis)
                                .shownAs(Chart.NONE, "Filtered factors"))
                .with(
                        "log_likelihood_path",
                        LabelledArray.of(
                                        path.stream()
                                                .mapToDouble(value -> value)
                                                .toArray(),
                                        Axis.range("iteration", 0, path.size() - 1))
                                .shownAs(Chart.NONE, "Log-likelihood at each step"));
    }

    /** Each factor is the first component of what the earlier ones leave of its monthly series; the rest is least squares. */
    private FactorParameters start(double[][] rows, int[][] allowed) {
        int count = supports.size();
        int[] monthly = IntStream.range(0, allowed.length)
                .filter(i -> !aggregation.quarterly().contains(i))
                .toArray();
        double[][] left = Vectors.columns(
                Gaps.filled(Dense.rows(Stacks.columns(Matrix.ofRows(rows), monthly)), monthly.length, count),
                monthly.length);
        double[][] found = new double[count][];
        for (int k = 0; k < count; k++) {
            int[] support = supports.get(k);
            double[][] own = IntStream.range(0, monthly.length)
                    .filter(i -> Arrays.binarySearch(support, monthly[i]) >= 0)
                    .mapToObj(i -> left[i])
                    .toArray(double[][]::new);
            if (own.length < 2) {
                throw new InputException(
                        "blocks", "each factor needs at least two series of the data's own frequency. Add some.");
            }
            Components component = Components.of(Vectors.columns(own, rows.length), 1);
            found[k] = component.factors().toArray();
            for (int i = 0; i < own.length; i++) {
                Dense.add(own[i], -component.loadings().get(i, 0), found[k], 0, rows.length);
            }
        }
        Matrix factors = Matrix.ofRows(found).transpose();
        double[][] summed = Dense.rows(aggregation.summed(factors).transpose());
        double[][] series = Vectors.columns(rows, allowed.length);
        double[][] loadings = new double[allowed.length][count];
        List<Double> variances = new ArrayList<>();
        for (int i = 0; i < allowed.length; i++) {
            double[][] source = aggregation.quarterly().contains(i) ? summed : found;
            double whole = Vectors.meanSquare(series[i]);
            double[] slopes = Vectors.regress(
                    series[i],
                    Arrays.stream(allowed[i]).mapToObj(k -> source[k]).toList());
            for (int j = 0; j < slopes.length; j++) {
                loadings[i][allowed[i][j]] = slopes[j];
                Dense.add(series[i], -slopes[j], source[allowed[i][j]], 0, rows.length);
            }
            variances.add(Math.max(LEAST_UNIQUENESS * whole, Vectors.meanSquare(series[i])));
        }
        LinearModel var = LagRegression.of(
                        new Sample(
                                IntStream.range(0, count)
                                        .mapToObj(Integer::toString)
                                        .toList(),
                                dates,
                                factors,
                                lags,
                                List.of()),
                        lags)
                .model(rows.length - lags);
        return new FactorParameters(Matrix.ofRows(loadings), variances, var.slopes(), var.covariance());
    }

    /** The M step: the regressions of least squares, with expected in place of observed products of the factors. */
    private FactorParameters maximise(PanelObservations data, FactorSmoother smoother, int[][] allowed) {
        int count = supports.size();
        int last = dates.size() - 1;
        Matrix states = smoother.smoothed();
        int size = states.columns();
        double[] sum = Algebra.crossProduct(states, states).toArray();
        for (int t = 0; t <= last; t++) {
            Dense.add(sum, 1, smoother.variance(t).toArray(), 0, sum.length);
        }
        Matrix all = Matrix.adopt(size, size, sum);
        IntFunction<Matrix> moment = t -> Algebra.plus(
                smoother.variance(t), Algebra.crossProduct(states.block(t, 0, 1, size), states.block(t, 0, 1, size)));
        Matrix cross = Algebra.plus(
                        smoother.summedLagCovariance(),
                        Algebra.crossProduct(states.block(1, 0, last, size), states.block(0, 0, last, size)))
                .block(0, 0, count, count * lags);
        Matrix slopes = Vectors.solve(
                        Algebra.minus(all, moment.apply(last)).block(0, 0, count * lags, count * lags),
                        cross.transpose())
                .transpose();
        Matrix rest = Algebra.minus(
                Algebra.minus(all, moment.apply(0)).block(0, 0, count, count),
                Algebra.times(slopes, cross.transpose()));

        double[][] loadings = new double[allowed.length][count];
        Double[] variances = new Double[allowed.length];
        for (boolean quarterly : aggregation.quarterly().isEmpty() ? List.of(false) : List.of(false, true)) {
            Matrix design = Stacks.beside(
                    aggregation.design(quarterly, count), Matrix.zeros(count, size - count * aggregation.months()));
            UnaryOperator<Matrix> picked = square -> Algebra.times(Algebra.times(design, square), design.transpose());
            double[] whole = picked.apply(all).toArray();
            double[][] expected = Dense.rows(Algebra.times(design, states.transpose()));
            double[][] products = new double[count][allowed.length];
            for (int k = 0; k < count; k++) {
                Dense.addAll(products[k], expected[k], data.rows(), last + 1, 0, allowed.length);
            }
            Map<Integer, double[]> atGaps = new HashMap<>();
            for (int i = 0; i < allowed.length; i++) {
                if (aggregation.quarterly().contains(i) == quarterly) {
                    double[] seen = whole.clone();
                    for (int t : data.gapsOf()[i]) {
                        Dense.add(
                                seen,
                                -1,
                                atGaps.computeIfAbsent(
                                        t,
                                        date -> picked.apply(moment.apply(date)).toArray()),
                                0,
                                seen.length);
                    }
                    double explained = regress(seen, products, i, allowed[i], loadings[i]);
                    variances[i] = Math.max(LEAST_UNIQUENESS * data.squares()[i], data.squares()[i] - explained)
                            / data.count(i);
                }
            }
        }
        return new FactorParameters(
                Matrix.ofRows(loadings),
                List.of(variances),
                slopes,
                Algebra.scaled(0.5 / last, Algebra.plus(rest, rest.transpose())));
    }

    /** Fills in one series' loadings on the allowed factors, and gives the sum of squares that they explain. */
    private static double regress(double[] moments, double[][] products, int series, int[] allowed, double[] loadings) {
        int count = allowed.length;
        double[][] system = new double[count][count + 1];
        for (int a = 0; a < count; a++) {
            for (int b = a; b < count; b++) {
                system[a][b] = moments[allowed[a] * loadings.length + allowed[b]];
            }
            system[a][count] = products[allowed[a]][series];
        }
        Dense.factor(system);
        double[] solution = new double[count];
        Arrays.setAll(solution, a -> system[a][count]);
        double explained = Vectors.dot(solution, solution);
        Dense.solve(system, solution);
        for (int a = 0; a < count; a++) {
            loadings[allowed[a]] = solution[a];
        }
        return explained;
    }
}
