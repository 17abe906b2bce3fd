package org.svarkit.diagnostics.breaks;

import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Band;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.Quantiles;

/** The recursive responses of a periodic VAR by season of impact, and their bootstrap. */
record SeasonalResponses(LinearModel model, int[] order, int horizon) {
    List<Matrix> companions(GroupedFit fit) {
        int size = order.length;
        return fit.coefficients().stream()
                .map(all -> Companion.matrix(all.block(all.rows() - size * model.lags(), 0, size * model.lags(), size)
                        .transpose()))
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
            Matrix state = Matrix.of(size * model.lags(), size, (i, j) -> i < size ? impact.get(i, j) : 0);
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
        Function<RandomGenerator, Matrix> errors = errors(fit);
        Matrix drawn = Matrix.ofRows(context.resampler()
                .draws(draws, random -> of(refit.apply(simulate(fit, errors.apply(random)))))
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

    /** [season][observation of the regression]. */
    static int[][] observationsBySeason(LinearModel model) {
        Timeline dates = model.sample().fittedDates();
        int[] rows = model.regression().rows();
        return IntStream.range(0, dates.frequency().seasons())
                .mapToObj(season -> IntStream.range(0, rows.length)
                        .filter(t -> dates.get(rows[t]).season() == season)
                        .toArray())
                .toArray(int[][]::new);
    }

    /** [fitted date, variable]. At an excluded date it is all that the other terms leave. */
    private Matrix rawResiduals(GroupedFit fit) {
        Sample sample = model.sample();
        Matrix regressors = Stacks.columns(
                LagRegression.rawRegressors(sample, model.lags()),
                model.regression().columns());
        Matrix targets = LagRegression.rawTargets(sample);
        Timeline dates = sample.fittedDates();
        return Matrix.of(
                dates.size(),
                order.length,
                (t, i) -> targets.get(t, i)
                        - Subspaces.dot(
                                regressors.row(t),
                                fit.coefficients().get(dates.get(t).season()).column(i)));
    }

    /** An excluded date keeps its own error. The others are scaled up, since each season has few observations. */
    private Function<RandomGenerator, Matrix> errors(GroupedFit fit) {
        Regression regression = model.regression();
        Matrix raw = rawResiduals(fit);
        int[] rows = regression.rows();
        Matrix pool = Algebra.scaled(
                Math.sqrt(rows.length / (rows.length - (double) fit.regressors())), regression.weighted(raw));
        int[][] seasons = observationsBySeason(model);
        return random -> {
            double[] errors = raw.toArray();
            for (int[] season : seasons) {
                for (int t : season) {
                    int drawn = season[random.nextInt(season.length)];
                    for (int i = 0; i < order.length; i++) {
                        errors[rows[t] * order.length + i] = regression.scale(rows[t]) * pool.get(drawn, i);
                    }
                }
            }
            return Matrix.adopt(raw.rows(), order.length, errors);
        };
    }

    private Sample simulate(GroupedFit fit, Matrix errors) {
        Sample sample = model.sample();
        int size = order.length;
        int[] columns = model.regression().columns();
        int terms = sample.terms().size() - sample.excluded();
        double[] path = sample.values().toArray();
        for (int t = 0; t < errors.rows(); t++) {
            int row = sample.initialRows() + t;
            Matrix coefficients = fit.coefficients().get(sample.dates().get(row).season());
            for (int i = 0; i < size; i++) {
                double value = errors.get(t, i);
                for (int j = 0; j < coefficients.rows(); j++) {
                    value += coefficients.get(j, i)
                            * (j < terms
                                    ? sample.termValues().get(t, columns[j])
                                    : path[(row - 1 - (j - terms) / size) * size + (j - terms) % size]);
                }
                path[row * size + i] = value;
            }
        }
        return sample.withValues(Matrix.adopt(sample.dates().size(), size, path));
    }
}
