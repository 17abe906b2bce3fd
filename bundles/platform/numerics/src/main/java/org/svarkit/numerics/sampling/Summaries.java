package org.svarkit.numerics.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.statistics.Quantiles;

/** Arrays of medians and bands from the states of a chain, for a model's own part of the results. */
public final class Summaries {
    private Summaries() {}

    /** A number of a state. */
    @FunctionalInterface
    public interface Cell {
        /** The value of one cell of the array in one state. */
        double of(double[] state, int cell);
    }

    /** The median of each cell over the states, with equal-tailed bands at these levels. */
    public static LabelledArray medians(List<double[]> states, Cell value, List<Double> levels, Axis... axes) {
        int cells = cells(axes);
        double[] probabilities = Stream.concat(
                        Stream.of(0.5), levels.stream().flatMap(level -> Stream.of((1 - level) / 2, (1 + level) / 2)))
                .mapToDouble(Double::doubleValue)
                .sorted()
                .toArray();
        Quantiles quantiles = new Quantiles(states.size(), probabilities);
        double[][] found = new double[probabilities.length][cells];
        double[] values = new double[states.size()];
        for (int cell = 0; cell < cells; cell++) {
            for (int draw = 0; draw < values.length; draw++) {
                values[draw] = value.of(states.get(draw), cell);
            }
            double[] own = quantiles.of(values);
            for (int q = 0; q < own.length; q++) {
                found[q][cell] = own[q];
            }
        }
        return LabelledArray.of(found[levels.size()], axes)
                .withBands(levels.stream()
                        .map(level -> new Band(
                                level,
                                found[Arrays.binarySearch(probabilities, (1 - level) / 2)],
                                found[Arrays.binarySearch(probabilities, (1 + level) / 2)]))
                        .toList());
    }

    /** The mean of each number over the states. */
    public static double[] means(List<double[]> states) {
        double[] means = new double[states.get(0).length];
        states.forEach(state -> Dense.add(means, 1.0 / states.size(), state, 0, means.length));
        return means;
    }

    /** The posterior standard deviations of the coefficients, [equation, regressor], under the keys of standard errors. */
    public static Findings deviations(Sample sample, Matrix deviations) {
        int terms = sample.terms().size();
        int size = deviations.rows();
        return Findings.EMPTY
                .with(
                        "lag_standard_errors",
                        Coefficients.ofLags(
                                        sample.variables(),
                                        deviations.block(0, terms, size, deviations.columns() - terms))
                                .shownAs(Chart.TABLE, "Posterior standard deviations of the lag coefficients"))
                .with(
                        "other_standard_errors",
                        Coefficients.ofTerms(sample, deviations.block(0, 0, size, terms))
                                .shownAs(Chart.TABLE, "Posterior standard deviations of the other coefficients"));
    }

    /**
     * Posterior means and standard deviations of the coefficients.
     *
     * @param mean the model at the posterior means
     * @param states each starts with the coefficients, [equation, regressor]
     */
    public static Findings moments(LinearModel mean, List<double[]> states) {
        Matrix centre = Coefficients.of(mean);
        Matrix deviations = Matrix.of(
                centre.rows(),
                centre.columns(),
                (i, j) -> Math.sqrt(states.stream()
                                .mapToDouble(state -> state[i * centre.columns() + j] - centre.get(i, j))
                                .map(gap -> gap * gap)
                                .sum()
                        / (states.size() - 1)));
        return Findings.EMPTY
                .with(
                        "lag_coefficients",
                        Coefficients.ofLags(mean.variables(), mean.slopes())
                                .shownAs(Chart.TABLE, "Posterior means of the lag coefficients"))
                .with(
                        "other_coefficients",
                        Coefficients.ofTerms(mean.sample(), mean.termCoefficients())
                                .shownAs(Chart.TABLE, "Posterior means of the other coefficients"))
                .withAll(deviations(mean.sample(), deviations));
    }

    private static int cells(Axis... axes) {
        return Arrays.stream(axes).mapToInt(Axis::size).reduce(1, Math::multiplyExact);
    }
}
