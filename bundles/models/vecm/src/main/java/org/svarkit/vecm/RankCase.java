package org.svarkit.vecm;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.regression.ReducedRank;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.statistics.PValues;

/**
 * The rank tests for one case of deterministic terms.
 *
 * @param starts the first fitted row of each regime
 * @param distributions the limits for 1, 2, … common trends
 */
record RankCase(Trending trending, int[] starts, List<RankDistribution.Pair> distributions, double level) {
    /** The statistics for one rank under the null, or their p-values. */
    record Tests(double trace, double largest) {}

    double[] eigenvalues(LinearModel model, int[] variables) {
        return trending.regression(model, variables, starts).canonical().eigenvalues();
    }

    /** For each rank under the null. */
    List<Tests> statistics(LinearModel model, int[] variables) {
        ReducedRank regression = trending.regression(model, variables, starts);
        double[] eigenvalues = regression.canonical().eigenvalues();
        Tests[] all = new Tests[variables.length];
        double trace = 0;
        for (int rank = variables.length - 1; rank >= 0; rank--) {
            double largest = -observations(model) * Math.log1p(-eigenvalues[rank]);
            trace += largest;
            all[rank] = new Tests(trace, largest);
        }
        return List.of(all);
    }

    /** Reinsel and Ahn (1992): T − Kp in place of T. */
    List<Tests> corrected(LinearModel model, int[] variables) {
        double factor = 1 - (double) variables.length * model.lags() / observations(model);
        return statistics(model, variables).stream()
                .map(tests -> new Tests(factor * tests.trace, factor * tests.largest))
                .toList();
    }

    List<Tests> asymptoticPValues(List<Tests> statistics) {
        return IntStream.range(0, statistics.size())
                .mapToObj(rank -> new Tests(
                        limit(statistics.size(), rank).trace().pValue(statistics.get(rank).trace),
                        limit(statistics.size(), rank).largest().pValue(statistics.get(rank).largest)))
                .toList();
    }

    RankDistribution.Pair limit(int size, int rank) {
        return distributions.get(size - rank - 1);
    }

    /** Cavaliere, Rahbek and Taylor (2012): each rank's samples come from all estimates and residuals under that rank. */
    List<Tests> bootstrapPValues(
            LinearModel model, int draws, Function<LinearModel, ErrorDraws> errors, RunContext context) {
        int[] all = IntStream.range(0, model.size()).toArray();
        List<Tests> actual = statistics(model, all);
        return IntStream.range(0, model.size())
                .mapToObj(rank -> {
                    LinearModel generator = trending.underRank(model, rank, starts);
                    List<Tests> drawn = context.resampler()
                            .samples(
                                    generator,
                                    errors.apply(generator).startingAs(generator.sample()),
                                    draws,
                                    sample -> statistics(model.on(model.sample().withValues(sample.values())), all)
                                            .get(rank));
                    return new Tests(
                            PValues.simulated(
                                    actual.get(rank).trace,
                                    drawn.stream().mapToDouble(Tests::trace).toArray()),
                            PValues.simulated(
                                    actual.get(rank).largest,
                                    drawn.stream().mapToDouble(Tests::largest).toArray()));
                })
                .toList();
    }

    private int observations(LinearModel model) {
        return model.regression().observations() - Trending.straddling(model, starts).length;
    }
}
