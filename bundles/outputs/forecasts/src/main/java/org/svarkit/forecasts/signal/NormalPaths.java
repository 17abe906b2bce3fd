package org.svarkit.forecasts.signal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Period;
import org.svarkit.numerics.linear.Dense;

/**
 * The joint normal distribution of some series over some dates, each as it is published: a quarterly one as the aggregate that ends at that date.
 *
 * @param means [series][date], flat
 * @param effects whose sum with standard normal weights is the error of the means
 */
public record NormalPaths(
        List<String> series, Period first, int steps, double[] means, Supplier<List<double[]>> effects) {

    /** One series' values, or a derived one's, among all values in the layout of the means. */
    public double[] path(String name, double[] values, List<DerivedSeries> derived) {
        Function<String, double[]> own = input -> {
            int row = series.indexOf(input);
            return Arrays.copyOfRange(values, row * steps, (row + 1) * steps);
        };
        return derived.stream()
                .filter(one -> one.name().equals(name))
                .findFirst()
                .map(one -> one.along(first, steps, own::apply))
                .orElseGet(() -> own.apply(name));
    }

    /** The variance of each value of a function: exact if it is linear, and else that of its secants. */
    public double[] variances(UnaryOperator<double[]> function, List<double[]> all) {
        double[] centre = function.apply(means);
        double[] variances = new double[centre.length];
        for (double[] effect : all) {
            double[] values = means.clone();
            Dense.add(values, 1, effect, 0, values.length);
            double[] moved = function.apply(values);
            Arrays.setAll(variances, cell -> variances[cell] + Math.pow(moved[cell] - centre[cell], 2));
        }
        return variances;
    }

    public double[] draw(List<double[]> all, RandomGenerator random) {
        double[] values = means.clone();
        all.forEach(effect -> Dense.add(values, random.nextGaussian(), effect, 0, values.length));
        return values;
    }
}
