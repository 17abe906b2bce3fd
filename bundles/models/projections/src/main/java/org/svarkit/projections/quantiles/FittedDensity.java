package org.svarkit.projections.quantiles;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.svarkit.api.Cancellation;
import org.svarkit.numerics.optimise.Peaks;
import org.svarkit.numerics.simulation.Lanes;

/** The skew t whose quantiles at 5, 25, 75 and 95% are nearest to four given ones, by least squares. */
record FittedDensity(double location, double scale, SkewT standard) {
    static final List<Double> MATCHED = List.of(0.05, 0.25, 0.75, 0.95);
    private static final double WIDEST_ANGLE = Math.atan(20);
    private static final int KNOTS = 25;
    /** For each ν from 2, at which the mean is finite, each standard quantile as a smooth function of atan(α). */
    private static final List<List<UnivariateFunction>> QUANTILES = IntStream.rangeClosed(2, SkewT.MOST_FREEDOM)
            .mapToObj(FittedDensity::interpolated)
            .toList();

    private static List<UnivariateFunction> interpolated(int freedom) {
        double[] angles = IntStream.range(0, KNOTS)
                .mapToDouble(knot -> WIDEST_ANGLE * (2.0 * knot / (KNOTS - 1) - 1))
                .toArray();
        return MATCHED.stream()
                .<UnivariateFunction>map(probability -> new SplineInterpolator()
                        .interpolate(
                                angles,
                                Arrays.stream(angles)
                                        .map(angle -> new SkewT(Math.tan(angle), freedom).quantile(probability))
                                        .toArray()))
                .toList();
    }

    /** @param quantiles ascending, and not all equal */
    static FittedDensity of(double[] quantiles) {
        SkewT best = new SkewT(0, SkewT.MOST_FREEDOM);
        double least = Double.POSITIVE_INFINITY;
        double[] standard = new double[MATCHED.size()];
        for (int freedom = SkewT.MOST_FREEDOM; freedom >= 2; freedom--) {
            Cancellation.count(1000);
            List<UnivariateFunction> own = QUANTILES.get(freedom - 2);
            DoubleUnaryOperator misfit = angle -> {
                for (int k = 0; k < standard.length; k++) {
                    standard[k] = own.get(k).value(Math.max(-WIDEST_ANGLE, Math.min(WIDEST_ANGLE, angle)));
                }
                return line(quantiles, standard).misfit();
            };
            double angle = Peaks.onInterval(candidate -> -misfit.applyAsDouble(candidate), -WIDEST_ANGLE, WIDEST_ANGLE);
            if (misfit.applyAsDouble(angle) < least) {
                least = misfit.applyAsDouble(angle);
                best = new SkewT(Math.tan(angle), freedom);
            }
        }
        Line line = line(quantiles, MATCHED.stream().mapToDouble(best::quantile).toArray());
        return new FittedDensity(line.location(), line.scale(), best);
    }

    private record Line(double location, double scale, double misfit) {}

    private static Line line(double[] given, double[] standard) {
        double meanGiven = Lanes.sum(given) / given.length;
        double meanStandard = Lanes.sum(standard) / given.length;
        double product = 0;
        double squares = 0;
        double total = 0;
        for (int k = 0; k < given.length; k++) {
            product += (given[k] - meanGiven) * (standard[k] - meanStandard);
            squares += Math.pow(standard[k] - meanStandard, 2);
            total += Math.pow(given[k] - meanGiven, 2);
        }
        return new Line(
                meanGiven - product / squares * meanStandard, product / squares, total - product * product / squares);
    }

    double density(double value) {
        return standard.density((value - location) / scale) / scale;
    }

    double quantile(double probability) {
        return location + scale * standard.quantile(probability);
    }

    double shortfall(double probability) {
        return location + scale * standard.shortfall(probability);
    }
}
