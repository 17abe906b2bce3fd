package org.svarkit.forecasts.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.svarkit.forecasts.signal.FittedModel;
import org.svarkit.forecasts.signal.NormalPaths;
import org.svarkit.forecasts.signal.Signals;
import org.svarkit.forecasts.signal.Targets;
import org.svarkit.forecasts.signal.Vintage;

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
     * [target][date], flat, for the dates from {@code first} to {@code last}, with Gaussian errors.
     *
     * @param origin the last date with any data
     */
    static Predictive[] of(FittedModel fitted, Vintage vintage, Targets targets, int origin, int first, int last) {
        int steps = last - first + 1;
        int complete =
                Math.min(origin, fitted.estimate().sample().dates().last().ordinal());
        int from = Math.min(first, complete + 1) - (targets.derived().isEmpty() ? 0 : Targets.REACH);
        List<double[]> means = new ArrayList<>();
        List<double[]> variances = new ArrayList<>();
        for (Signals model : fitted.signals()) {
            NormalPaths paths = model.after(complete, vintage, targets.inputs(), from, last);
            means.add(targets.values(paths, paths.means(), steps));
            variances.add(paths.variances(
                    all -> targets.values(paths, all, steps), paths.effects().get()));
        }
        return IntStream.range(0, targets.names().size() * steps)
                .mapToObj(cell -> new Predictive(
                        means.stream().mapToDouble(draw -> draw[cell]).toArray(),
                        variances.stream().mapToDouble(draw -> draw[cell]).toArray()))
                .toArray(Predictive[]::new);
    }

    /** A value that is published at the origin is no forecast. */
    boolean isKnown() {
        return Arrays.stream(variances).noneMatch(variance -> variance > 0);
    }
}
