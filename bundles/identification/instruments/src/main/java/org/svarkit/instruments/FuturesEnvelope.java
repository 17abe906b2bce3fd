package org.svarkit.instruments;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Band;
import org.svarkit.numerics.statistics.Quantiles;

/**
 * The union of the bootstrap bands of a set of impacts. By Bonferroni's inequality it covers with at least 1 − γ1 − γ2.
 *
 * @param drawn the responses in each bootstrap model
 */
record FuturesEnvelope(int cells, List<double[]> members, Responses atEstimate, List<Responses> drawn) {

    /** The union is taken over at most this many members of the set, and its extremes. */
    private static final int MOST_MEMBERS = 300;

    interface Responses {
        double at(int cell, double[] impact);
    }

    /** @param bandLevel 1 − γ2 */
    Band band(double level, double bandLevel, RunContext context) {
        double[] lower = new double[cells];
        double[] upper = new double[cells];
        context.inParallel(cells, cell -> {
            Comparator<double[]> byResponse = Comparator.comparingDouble(impact -> atEstimate.at(cell, impact));
            Quantiles quantiles = new Quantiles(drawn.size(), (1 - bandLevel) / 2, (1 + bandLevel) / 2);
            List<double[]> bands = Stream.concat(
                            members.stream().limit(MOST_MEMBERS),
                            Stream.of(Collections.min(members, byResponse), Collections.max(members, byResponse)))
                    .map(impact -> quantiles.of(drawn.stream()
                            .mapToDouble(responses -> responses.at(cell, impact))
                            .toArray()))
                    .toList();
            lower[cell] = bands.stream().mapToDouble(band -> band[0]).min().orElseThrow();
            upper[cell] = bands.stream().mapToDouble(band -> band[1]).max().orElseThrow();
        });
        return new Band(level, lower, upper);
    }
}
