package org.svarkit.statistical.distributions;

import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.statistical.likelihood.IncludedObservations;

/**
 * The observations in known regimes.
 *
 * @param labels the regimes' numbers as the user knows them
 * @param rows the observations of each
 */
public record RegimeSamples(List<Integer> labels, int[][] rows) {

    public int count() {
        return rows.length;
    }

    public int dates() {
        return Arrays.stream(rows).mapToInt(own -> own.length).sum();
    }

    /** [regime][date]: 1 in the regime, else 0. */
    public double[][] indicators() {
        double[][] indicators = new double[count()][dates()];
        for (int m = 0; m < count(); m++) {
            for (int t : rows[m]) {
                indicators[m][t] = 1;
            }
        }
        return indicators;
    }

    /** The mean of uu' in each regime, for residuals [date, variable]. */
    public List<Matrix> covariances(Matrix residuals) {
        return Arrays.stream(rows)
                .map(residuals::selectRows)
                .map(own -> Algebra.scaled(1.0 / own.rows(), Algebra.crossProduct(own, own)))
                .toList();
    }

    /** The Gaussian log-likelihood with a free covariance in each regime. */
    public double freeLogLikelihood(Matrix residuals) {
        return Arrays.stream(rows)
                .map(residuals::selectRows)
                .mapToDouble(own -> Gaussian.logLikelihood(Algebra.crossProduct(own, own), own.rows()))
                .sum();
    }

    /** Draws each date's residuals from the centred ones of its own regime. */
    public Volatility resampling(Matrix residuals) {
        int size = residuals.columns();
        double[][] pools = Arrays.stream(rows)
                .map(own -> Algebra.centred(residuals.selectRows(own)).toArray())
                .toArray(double[][]::new);
        return random -> {
            double[] errors = new double[residuals.rows() * size];
            for (int m = 0; m < count(); m++) {
                for (int t : rows[m]) {
                    System.arraycopy(pools[m], random.nextInt(rows[m].length) * size, errors, t * size, size);
                }
            }
            return Matrix.adopt(residuals.rows(), size, errors);
        };
    }

    public Findings report(LinearModel model) {
        Axis regime = new Axis("regime", labels);
        return Findings.of(
                        "regime_dates",
                        LabelledArray.of(
                                        Arrays.stream(rows)
                                                .mapToDouble(own -> own.length)
                                                .toArray(),
                                        regime)
                                .shownAs(Chart.TABLE, "Dates in each regime"))
                .with(
                        "regime_covariances",
                        LabelledArray.of(
                                        covariances(model.regression().residuals()).stream()
                                                .flatMapToDouble(own -> Arrays.stream(own.toArray()))
                                                .toArray(),
                                        regime,
                                        new Axis("equation", model.variables()),
                                        new Axis("variable", model.variables()))
                                .shownAs(Chart.TABLE, "Residual covariance in each regime"))
                .with(
                        "regimes",
                        LabelledArray.of(
                                        Matrix.ofRows(indicators()), regime, IncludedObservations.dates(model.sample()))
                                .shownAs(Chart.PROBABILITIES, "Volatility regimes"));
    }
}
