package org.svarkit.breaks;

import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Band;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.Quantiles;

/** The recursive responses of a periodic VAR by season of impact, and their bootstrap. */
record SeasonalResponses(Sample sample, int lags, int[] order, int horizon) {
    List<Matrix> companions(GroupedFit fit) {
        int size = order.length;
        return fit.coefficients().stream()
                .map(all -> Companion.matrix(
                        all.block(sample.terms().size(), 0, size * lags, size).transpose()))
                .toList();
    }

    /** [variable][shock][season][horizon], flat. */
    double[] of(GroupedFit fit) {
        List<Matrix> companions = companions(fit);
        int seasons = companions.size();
        int size = order.length;
        Matrix reorder = Matrix.identity(size).selectRows(order);
        double[] values = new double[size * size * seasons * (horizon + 1)];
        for (int season = 0; season < seasons; season++) {
            Matrix ordered =
                    Algebra.times(Algebra.times(reorder, fit.covariances().get(season)), reorder.transpose());
            Matrix impact =
                    Algebra.crossProduct(reorder, Cholesky.ofResiduals(ordered).lower());
            Matrix state = Matrix.of(size * lags, size, (i, j) -> i < size ? impact.get(i, j) : 0);
            for (int h = 0; h <= horizon; h++) {
                for (int cell = 0; cell < size * size; cell++) {
                    values[(cell * seasons + season) * (horizon + 1) + h] = state.get(cell / size, cell % size);
                }
                state = Algebra.times(companions.get((season + h + 1) % seasons), state);
            }
        }
        return values;
    }

    /** Percentile bands from artificial samples whose errors are drawn among the residuals of their own season. */
    List<Band> bands(
            GroupedFit fit, Function<Sample, GroupedFit> refit, int draws, List<Double> levels, RunContext context) {
        Matrix residuals = residuals(fit);
        Matrix drawn = Matrix.ofRows(context.resampler()
                .draws(draws, random -> of(refit.apply(simulate(fit, residuals, random))))
                .toArray(double[][]::new));
        return levels.stream()
                .map(level -> {
                    Quantiles quantiles = new Quantiles(draws, (1 - level) / 2, (1 + level) / 2);
                    Matrix ends = Matrix.ofRows(IntStream.range(0, drawn.columns())
                            .mapToObj(cell -> quantiles.of(drawn.column(cell)).clone())
                            .toArray(double[][]::new));
                    return new Band(level, ends.column(0), ends.column(1));
                })
                .toList();
    }

    /** Scaled up for the coefficients that were fitted, since each season has few observations. */
    private Matrix residuals(GroupedFit fit) {
        Matrix regressors = LagRegression.rawRegressors(sample, lags);
        Matrix targets = LagRegression.rawTargets(sample);
        Timeline dates = sample.fittedDates();
        double factor = Math.sqrt(dates.size() / (dates.size() - (double) fit.regressors()));
        return Matrix.of(
                dates.size(),
                order.length,
                (t, i) -> factor
                        * (targets.get(t, i)
                                - Subspaces.dot(
                                        regressors.row(t),
                                        fit.coefficients()
                                                .get(dates.get(t).season())
                                                .column(i))));
    }

    private Sample simulate(GroupedFit fit, Matrix residuals, RandomGenerator random) {
        int size = order.length;
        int seasons = fit.coefficients().size();
        int terms = sample.terms().size();
        double[] path = sample.values().toArray();
        for (int t = 0; t < residuals.rows(); t++) {
            int row = sample.initialRows() + t;
            Matrix coefficients = fit.coefficients().get(sample.dates().get(row).season());
            int drawn =
                    t % seasons + seasons * random.nextInt((residuals.rows() - t % seasons + seasons - 1) / seasons);
            for (int i = 0; i < size; i++) {
                double value = residuals.get(drawn, i);
                for (int j = 0; j < coefficients.rows(); j++) {
                    value += coefficients.get(j, i)
                            * (j < terms
                                    ? sample.termValues().get(t, j)
                                    : path[(row - 1 - (j - terms) / size) * size + (j - terms) % size]);
                }
                path[row * size + i] = value;
            }
        }
        return sample.withValues(Matrix.adopt(sample.dates().size(), size, path));
    }
}
