package org.svarkit.scenarios;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * Whether a sequence of shocks is within historical experience, so that the model may be expected to hold under it
 * (Leeper and Zha 2003; Kilian and Lütkepohl 2017, sections 4.5 and 4.6).
 */
final class Modesty {
    private static final List<String> MEASURES =
            List.of("largest", "root_mean_square", "standardised_sum", "longest_run", "autocorrelation");
    private static final int LARGEST = 0;
    private static final int SUM = 2;
    private static final int RUN = 3;
    /** In standard deviations: a shock below this is none. */
    private static final double NONE = 1e-9;

    private Modesty() {}

    /**
     * Compares each sequence with all historical windows of its length.
     *
     * @param sequences by the position of their shock
     */
    static Findings of(History history, Map<Integer, double[]> sequences, RunContext context) {
        if (sequences.isEmpty() || context.isDraw()) {
            return Findings.EMPTY;
        }
        List<String> names = new ArrayList<>();
        List<double[]> rows = new ArrayList<>();
        sequences.forEach((shock, sequence) -> {
            double[] past = history.shocks().column(shock);
            int length = Math.min(sequence.length, past.length);
            List<double[]> windows = IntStream.rangeClosed(0, past.length - length)
                    .mapToObj(first -> measures(Arrays.copyOfRange(past, first, first + length)))
                    .toList();
            double[] own = measures(sequence);
            List<String> beyond = new ArrayList<>();
            for (int k = 0; k < own.length; k++) {
                int measure = k;
                double[] sizes = windows.stream()
                        .mapToDouble(window -> Math.abs(window[measure]))
                        .toArray();
                double share = Arrays.stream(sizes)
                                .filter(size -> size >= Math.abs(own[measure]) - NONE)
                                .count()
                        / (double) sizes.length;
                rows.add(new double[] {
                    own[k], Arrays.stream(sizes).max().orElseThrow(), Double.isNaN(own[k]) ? Double.NaN : share
                });
                // A sum within two standard deviations is ordinary, however few windows there are to compare it with.
                if (share == 0 && (k == LARGEST || k == RUN || (k == SUM && Math.abs(own[k]) > 2))) {
                    beyond.add(MEASURES.get(k));
                }
            }
            String name = history.structure().shocks().get(shock);
            names.add(name);
            if (!beyond.isEmpty()) {
                context.warn(
                        "immodest-shocks",
                        "This experiment needs shocks to '" + name + "' unlike any in the sample (" + Names.list(beyond)
                                + "). People might notice them and behave differently, so the model may not hold.");
            }
        });
        return Findings.of(
                "modesty",
                LabelledArray.of(
                                Stacks.rows(rows, 3).toArray(),
                                new Axis("shock", names),
                                new Axis("measure", MEASURES),
                                new Axis("source", List.of("experiment", "historical_extreme", "share_as_extreme")))
                        .shownAs(Chart.TABLE, "The shocks against all historical windows of the same length"));
    }

    /** The autocorrelation is about zero, the shocks' known mean. */
    private static double[] measures(double[] shocks) {
        int longest = 0;
        double products = 0;
        for (int t = 0, run = 0; t < shocks.length; t++) {
            double product = t == 0 ? 0 : shocks[t] * shocks[t - 1];
            run = Math.abs(shocks[t]) < NONE ? 0 : product > 0 ? run + 1 : 1;
            longest = Math.max(longest, run);
            products += product;
        }
        double squares = Subspaces.dot(shocks, shocks);
        return new double[] {
            Arrays.stream(shocks).map(Math::abs).max().orElseThrow(),
            Math.sqrt(squares / shocks.length),
            Arrays.stream(shocks).sum() / Math.sqrt(shocks.length),
            longest,
            longest == 0 ? Double.NaN : products / squares
        };
    }
}
