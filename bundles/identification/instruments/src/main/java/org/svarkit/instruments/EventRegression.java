package org.svarkit.instruments;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.sampling.Variates;

/**
 * The first step of a high-frequency scheme: regressions on the surprise and a constant, over the periods with an announcement.
 * Its error enters a draw as the sum of each period's influence, an external series that every inference method resamples or reweighs with the residuals.
 *
 * @param influences [fitted date, regression]: (x_t − mean x)·e_t / Σ(x − mean x)², scaled up for the two estimated coefficients
 */
record EventRegression(double[] slopes, Matrix influences) {
    private static final int FEWEST_EVENTS = 4;

    static EventRegression of(Sample sample, Series surprise, List<Series> targets) {
        Timeline dates = sample.fittedDates();
        double[] surprises = surprise.on(dates).toArray();
        double[][] changes =
                targets.stream().map(target -> target.on(dates).toArray()).toArray(double[][]::new);
        int[] events = Arrays.stream(sample.includedRows())
                .filter(t -> !Double.isNaN(surprises[t])
                        && Arrays.stream(changes).noneMatch(change -> Double.isNaN(change[t])))
                .filter(t -> surprises[t] != 0 || Arrays.stream(changes).anyMatch(change -> change[t] != 0))
                .toArray();
        if (events.length < FEWEST_EVENTS) {
            throw new NoSolutionException("Only " + events.length + " periods from " + dates
                    + " have an announcement with '" + surprise.name() + "' and "
                    + Names.list(targets.stream().map(Series::name).toList()) + ". Check their spans and the sample.");
        }
        if (Arrays.stream(events).allMatch(t -> surprises[t] == surprises[events[0]])) {
            throw new NoSolutionException("The surprise '" + surprise.name()
                    + "' is the same at every announcement from " + dates + ". Check that it is the right series.");
        }
        List<SingleEquation> fits = SingleEquation.leastSquares(
                Matrix.of(events.length, changes.length, (t, j) -> changes[j][events[t]]),
                Matrix.of(events.length, 2, (t, j) -> j == 0 ? 1 : surprises[events[t]]));
        double[] weights = Algebra.times(fits.get(0).projected(), fits.get(0).inverseGram())
                .column(1);
        double[][] influences = new double[dates.size()][changes.length];
        for (int j = 0; j < changes.length; j++) {
            double[] residuals = fits.get(j).residuals();
            for (int t = 0; t < events.length; t++) {
                influences[events[t]][j] = weights[t] * residuals[t] * Math.sqrt(events.length / (events.length - 2.0));
            }
        }
        return new EventRegression(
                fits.stream().mapToDouble(fit -> fit.coefficients()[1]).toArray(), Matrix.ofRows(influences));
    }

    /** White's, with the correction for degrees of freedom. */
    Matrix covariance() {
        return Algebra.crossProduct(influences, influences);
    }

    /** The slopes as this draw has them. A posterior does not draw dates, so there they come from their normal limit. */
    double[] drawn(LinearModel model, RunContext context) {
        if (!context.isDraw()) {
            return slopes.clone();
        }
        if (context.warmStart()
                .flatMap(estimate -> estimate.model().facet(Posterior.class))
                .isPresent()) {
            Matrix noise = Stacks.column(Variates.normals(influences.rows(), context.random()));
            return Algebra.plus(Stacks.column(slopes), Algebra.crossProduct(influences, noise))
                    .toArray();
        }
        return IntStream.range(0, slopes.length)
                .mapToDouble(j -> slopes[j]
                        + Arrays.stream(model.regression()
                                        .beside(new Series(
                                                "influence", model.sample().fittedDates(), influences.column(j))))
                                .filter(Double::isFinite)
                                .sum())
                .toArray();
    }

    /** The table {@code event_regressions}. */
    Findings report(List<Series> targets) {
        Matrix covariance = covariance();
        return Findings.of(
                "event_regressions",
                LabelledArray.of(
                                Matrix.of(
                                        slopes.length,
                                        2,
                                        (j, k) -> k == 0 ? slopes[j] : Math.sqrt(covariance.get(j, j))),
                                new Axis(
                                        "series",
                                        targets.stream().map(Series::name).toList()),
                                new Axis("measure", List.of("slope", "standard_error")))
                        .shownAs(Chart.TABLE, "Regressions on the surprise, over the announcements"));
    }
}
