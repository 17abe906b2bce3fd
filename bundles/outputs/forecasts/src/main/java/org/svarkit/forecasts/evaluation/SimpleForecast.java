package org.svarkit.forecasts.evaluation;

import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Subspaces;

/** The simple forecasts of one series that a model should beat. They see only its published values, at its own frequency. */
public enum SimpleForecast {
    /** No change. */
    RANDOM_WALK,
    /** With a constant, and up to four lags as Schwarz's criterion chooses. */
    AUTOREGRESSION;

    private static final int MOST_LAGS = 4;
    private static final int DATES_FOR_EACH_LAG = 5;

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The forecast by the number of steps ahead. Empty if the values are too few, or do not vary. */
    Optional<IntFunction<Predictive>> fittedTo(double[] values) {
        if (values.length < 2 * DATES_FOR_EACH_LAG) {
            return Optional.empty();
        }
        return this == RANDOM_WALK ? Optional.of(randomWalk(values)) : autoregression(values);
    }

    private static IntFunction<Predictive> randomWalk(double[] values) {
        double variance = IntStream.range(1, values.length)
                .mapToDouble(t -> Math.pow(values[t] - values[t - 1], 2))
                .average()
                .orElseThrow();
        return ahead -> new Predictive(new double[] {values[values.length - 1]}, new double[] {ahead * variance});
    }

    private static Optional<IntFunction<Predictive>> autoregression(double[] values) {
        int most = Math.min(MOST_LAGS, values.length / DATES_FOR_EACH_LAG - 1);
        LeastSquares longest = fit(values, most);
        if (!longest.hasFullRank()) {
            return Optional.empty();
        }
        double dates = values.length - most;
        int lags = IntStream.rangeClosed(1, most)
                .boxed()
                .min(Comparator.comparingDouble(order ->
                        Math.log(longest.residualCrossProduct(order + 1).get(0, 0)) + order * Math.log(dates) / dates))
                .orElseThrow();
        LeastSquares fit = fit(values, lags);
        return Optional.of(ahead -> forecast(values, fit, lags, ahead));
    }

    private static Predictive forecast(double[] values, LeastSquares fit, int lags, int ahead) {
        Matrix slopes = fit.coefficients().block(1, 0, lags, 1).transpose();
        double mean = Paths.after(
                        slopes,
                        Matrix.of(lags, 1, (t, only) -> values[values.length - lags + t]),
                        Matrix.of(ahead, 1, (t, only) -> fit.coefficients().get(0, 0)))
                .get(ahead - 1, 0);
        double[] responses = Paths.responses(slopes, Matrix.identity(1), ahead - 1);
        return new Predictive(new double[] {mean}, new double[] {
            Subspaces.dot(responses, responses) * fit.residualCrossProduct().get(0, 0) / (values.length - 2 * lags - 1)
        });
    }

    private static LeastSquares fit(double[] values, int lags) {
        return LeastSquares.of(
                Matrix.of(values.length - lags, lags + 1, (t, lag) -> lag == 0 ? 1 : values[lags + t - lag]),
                Matrix.of(values.length - lags, 1, (t, only) -> values[lags + t]));
    }
}
