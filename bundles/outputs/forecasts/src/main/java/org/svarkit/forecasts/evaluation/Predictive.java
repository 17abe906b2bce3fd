package org.svarkit.forecasts.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
import org.svarkit.api.model.Aggregates;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.dynamics.ErrorFactors;
import org.svarkit.numerics.dynamics.FutureTerms;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;

/** A forecast density: a mixture of normals with equal weights, one for each draw of the parameters. */
record Predictive(double[] means, double[] variances) {
    double mean() {
        return Arrays.stream(means).average().orElseThrow();
    }

    double logDensity(double value) {
        double[] logs = new double[means.length];
        Arrays.setAll(
                logs,
                i -> -((value - means[i]) * (value - means[i]) / variances[i] + Math.log(2 * Math.PI * variances[i]))
                        / 2);
        double largest = Arrays.stream(logs).max().orElseThrow();
        return largest
                + Math.log(Arrays.stream(logs)
                        .map(log -> Math.exp(log - largest))
                        .average()
                        .orElseThrow());
    }

    /** The probability integral transform. */
    double probabilityBelow(double value) {
        return IntStream.range(0, means.length)
                .mapToDouble(i -> Erf.erfc((means[i] - value) / Math.sqrt(2 * variances[i])) / 2)
                .average()
                .orElseThrow();
    }

    /** E|X − y| − E|X − X'|/2 (Gneiting and Raftery 2007), with each component paired with one far from it in the chain. */
    double rankedProbabilityScore(double value) {
        return IntStream.range(0, means.length)
                .mapToDouble(i -> {
                    int other = (i + means.length / 2) % means.length;
                    return meanSize(means[i] - value, variances[i])
                            - meanSize(means[i] - means[other], variances[i] + variances[other]) / 2;
                })
                .average()
                .orElseThrow();
    }

    /** E|X| for a normal X. */
    private static double meanSize(double mean, double variance) {
        return Math.sqrt(2 * variance / Math.PI) * Math.exp(-mean * mean / (2 * variance))
                + mean * Erf.erf(mean / Math.sqrt(2 * variance));
    }

    /**
     * [variable][step], flat, with Gaussian errors.
     *
     * @param origin the last date with data. A model's sample may run on, filled with guesses, which are dropped.
     */
    static Predictive[] of(List<LinearModel> models, Period origin, Aggregates aggregates, int horizon) {
        Sample layout = models.get(0).sample();
        int size = layout.variables().size();
        int known = layout.dates().require("first_origin", origin) + 1;
        double[][] means = new double[size * horizon][models.size()];
        double[][] variances = new double[size * horizon][models.size()];
        Matrix terms = FutureTerms.of(
                new Sample(
                        layout.variables(),
                        layout.dates().slice(0, known),
                        layout.values().block(0, 0, known, size),
                        layout.initialRows(),
                        layout.terms()),
                horizon,
                Map.of());
        for (int m = 0; m < models.size(); m++) {
            LinearModel model = models.get(m);
            Matrix values = model.sample().values();
            Matrix path = Paths.after(
                    model.slopes(),
                    values.block(known - model.lags(), 0, model.lags(), size),
                    Algebra.times(terms, model.termCoefficients().transpose()));
            double[] responses = Paths.responses(model.slopes(), Matrix.identity(size), horizon - 1);
            List<Matrix> factors = ErrorFactors.ahead(model, horizon);
            for (int cell = 0; cell < means.length; cell++) {
                int variable = cell / horizon;
                int step = cell % horizon;
                List<Double> weights = aggregates.of(layout.variables().get(variable));
                for (int lag = 0; lag < Math.min(weights.size(), known + step + 1); lag++) {
                    means[cell][m] += weights.get(lag)
                            * (lag <= step ? path.get(step - lag, variable) : values.get(known + step - lag, variable));
                }
                for (int age = 0; age <= step; age++) {
                    double[] onErrors = new double[size];
                    for (int lag = 0; lag < Math.min(weights.size(), age + 1); lag++) {
                        for (int i = 0; i < size; i++) {
                            onErrors[i] += weights.get(lag) * responses[(variable * size + i) * horizon + age - lag];
                        }
                    }
                    for (int shock = 0; shock < size; shock++) {
                        variances[cell][m] += Math.pow(
                                Subspaces.dot(onErrors, factors.get(step - age).column(shock)), 2);
                    }
                }
            }
        }
        return IntStream.range(0, means.length)
                .mapToObj(cell -> new Predictive(means[cell], variances[cell]))
                .toArray(Predictive[]::new);
    }
}
