package org.svarkit.diagnostics.breaks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.groups.PeriodicFit;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.simulation.DrawContext;
import org.svarkit.numerics.statistics.Quantiles;

/**
 * Draws of a periodic VAR's responses. The artificial samples come from the periodic VAR itself, since those of the
 * analysis's linear model have no seasonal differences. An excluded date keeps its own error.
 */
final class SeasonalBootstrap {
    private final SeasonalResponses estimate;
    private final PeriodicFit fit;
    private final Regression regression;
    private final Matrix rawResiduals;

    /** [observation, variable], scaled up for the degrees of freedom. */
    private final Matrix residuals;

    SeasonalBootstrap(SeasonalResponses estimate) {
        this.estimate = estimate;
        this.fit = estimate.fit();
        this.regression = fit.pooled().regression();
        this.rawResiduals = estimate.seasons().get(0).model().rawResiduals();
        this.residuals = Algebra.scaled(Math.sqrt(fit.degreesOfFreedomFactor()), regression.weighted(rawResiduals));
    }

    /** Whether the analysis has a bootstrap to follow. A studentised one needs standard errors of the periodic VAR. */
    static boolean canFollow(Subject subject, RunContext context) {
        return subject.uncertainty() == Subject.Uncertainty.SAMPLING
                && context.analysis()
                        .get("inference.interval")
                        .filter(List.of("percentile-t", "symmetric-t")::contains)
                        .isEmpty();
    }

    /** Percentile bands, with each error drawn among the residuals of its own season. */
    List<Band> bands(int draws, List<Double> levels, RunContext context) {
        int[][] seasons = PeriodicFit.observationsBySeason(fit.pooled());
        Matrix drawn = Matrix.ofRows(context.resampler()
                .draws(draws, random -> {
                    int[] rows = new int[residuals.rows()];
                    for (int[] season : seasons) {
                        for (int t : season) {
                            rows[t] = season[random.nextInt(season.length)];
                        }
                    }
                    return estimate.on(simulate(residuals.selectRows(rows)), DrawContext.of(context, random))
                            .array()
                            .toArray();
                })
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

    /**
     * One draw of the analysis's bootstrap. The residuals are standardised by the covariance of their season, resampled
     * as external series are in this replicate (singly, in blocks or with wild weights), and given the covariance of the
     * season they land in. Where the replicate has no such values, as in a Gaussian bootstrap, they are normal.
     */
    LabelledArray following(Sample replicate, RunContext draw) {
        Sample actual = fit.pooled().sample();
        if (replicate == actual) {
            return estimate.array();
        }
        List<Cholesky> factors =
                fit.bySeason().covariances().stream().map(Cholesky::ofResiduals).toList();
        int[] rows = regression.rows();
        Matrix dated = regression.dated(residuals);
        List<Matrix> whitened =
                factors.stream().map(factor -> factor.whiten(dated.transpose())).toList();
        double[][] drawn = IntStream.range(0, residuals.columns())
                .mapToObj(i -> replicate.beside(Series.of(
                        "error",
                        actual.fittedDates(),
                        t -> whitened.get(fit.seasonAt(t)).get(i, t))))
                .toArray(double[][]::new);
        Matrix standard = Matrix.of(
                rows.length,
                drawn.length,
                (t, i) -> Double.isNaN(drawn[i][rows[t]]) ? draw.random().nextGaussian() : drawn[i][rows[t]]);
        List<Matrix> errors = factors.stream()
                .map(factor -> Algebra.times(standard, factor.lower().transpose()))
                .toList();
        return estimate.on(
                        simulate(Matrix.of(
                                rows.length,
                                drawn.length,
                                (t, i) -> errors.get(fit.seasonAt(rows[t])).get(t, i))),
                        draw)
                .array();
    }

    /** @param drawn [observation, variable], before each takes the scale of its date */
    private Sample simulate(Matrix drawn) {
        Sample sample = fit.pooled().sample();
        int[] rows = regression.rows();
        double[][] errors = IntStream.range(0, rawResiduals.rows())
                .mapToObj(rawResiduals::row)
                .toArray(double[][]::new);
        for (int t = 0; t < rows.length; t++) {
            double scale = regression.scale(rows[t]);
            errors[rows[t]] =
                    Arrays.stream(drawn.row(t)).map(error -> scale * error).toArray();
        }
        double[][] path = IntStream.range(0, sample.dates().size())
                .mapToObj(sample.values()::row)
                .toArray(double[][]::new);
        for (int t = 0; t < errors.length; t++) {
            LinearModel season = estimate.seasons().get(fit.seasonAt(t)).model();
            int row = sample.initialRows() + t;
            for (int i = 0; i < season.size(); i++) {
                path[row][i] = errors[t][i]
                        + Subspaces.dot(
                                season.termCoefficients().row(i),
                                sample.termValues().row(t));
                for (int lag = 1, column = 0; lag <= season.lags(); lag++) {
                    for (double value : path[row - lag]) {
                        path[row][i] += season.slopes().get(i, column++) * value;
                    }
                }
            }
        }
        return sample.withValues(Matrix.ofRows(path));
    }
}
