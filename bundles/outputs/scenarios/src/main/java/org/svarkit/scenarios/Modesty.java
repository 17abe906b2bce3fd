package org.svarkit.scenarios;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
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

    /** In standard deviations: a sum within this is ordinary, however few windows there are to compare it with. */
    private static final double NOTICEABLE = 2;

    private Modesty() {}

    /**
     * Compares each sequence with all historical windows of its length.
     *
     * @param sequences by the position of their shock
     */
    static Findings of(History history, Map<Integer, double[]> sequences, RunContext context) {
        if (context.isDraw() || sequences.values().stream().allMatch(sequence -> sequence.length == 0)) {
            return Findings.EMPTY;
        }
        List<String> names = new ArrayList<>();
        List<double[]> rows = new ArrayList<>();
        Matrix usual = history.usualShocks();
        List<String> immodest = new ArrayList<>();
        sequences.forEach((shock, sequence) -> {
            double[] past = usual.column(shock);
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
                if (share == 0
                        && (k == LARGEST
                                || (k == RUN && hasNoticeableRun(sequence, own[k]))
                                || (k == SUM && Math.abs(own[k]) > NOTICEABLE))) {
                    beyond.add(MEASURES.get(k));
                }
            }
            String name = history.structure().shocks().get(shock);
            names.add(name);
            if (!beyond.isEmpty() && shock < history.identified()) {
                immodest.add("shocks to '" + name + "' (" + Names.list(beyond) + ")");
            }
        });
        List<String> together = unidentified(usual, history.identified(), sequences);
        if (!together.isEmpty()) {
            immodest.add("unidentified shocks (" + Names.list(together) + ")");
        }
        if (!immodest.isEmpty()) {
            context.warn(
                    "immodest-shocks",
                    "This experiment needs " + Names.list(immodest)
                            + " unlike any in the sample. People might notice them"
                            + " and behave differently, so the model may not hold. Make the experiment smaller or shorter.");
        }
        return Findings.of(
                "modesty",
                LabelledArray.of(
                                Stacks.rows(rows, 3).toArray(),
                                new Axis("shock", names),
                                new Axis("measure", MEASURES),
                                new Axis("source", List.of("experiment", "historical_extreme", "share_as_extreme")))
                        .shownAs(Chart.TABLE, "The shocks against all historical windows of the same length"));
    }

    /** Whether some stretch of this many shocks is large enough to be seen behind the ordinary ones. */
    private static boolean hasNoticeableRun(double[] shocks, double run) {
        int length = (int) run;
        return IntStream.rangeClosed(0, shocks.length - length)
                .anyMatch(first ->
                        Math.abs(Arrays.stream(shocks, first, first + length).sum()) > NOTICEABLE * Math.sqrt(length));
    }

    /** The measures by which the unidentified shocks pass every window. Any rotation of them is as good, so only lengths count. */
    private static List<String> unidentified(Matrix past, int identified, Map<Integer, double[]> sequences) {
        int count = past.columns() - identified;
        int steps = sequences.entrySet().stream()
                .filter(entry -> entry.getKey() >= identified)
                .mapToInt(entry -> entry.getValue().length)
                .max()
                .orElse(0);
        if (steps == 0) {
            return List.of();
        }
        double[] own = lengths(Matrix.of(steps, count, (t, j) -> {
            double[] sequence = sequences.getOrDefault(identified + j, new double[0]);
            return t < sequence.length ? sequence[t] : 0;
        }));
        int window = Math.min(steps, past.rows());
        List<double[]> windows = IntStream.rangeClosed(0, past.rows() - window)
                .mapToObj(first -> lengths(past.block(first, identified, window, count)))
                .toList();
        return IntStream.of(LARGEST, SUM)
                .filter(k -> (k == LARGEST || own[k] > NOTICEABLE)
                        && windows.stream().allMatch(other -> other[k] < own[k] - NONE))
                .mapToObj(MEASURES::get)
                .toList();
    }

    /** Of shocks [step, shock], the length of the largest step and of the standardised sum, placed as in {@link #measures}. */
    private static double[] lengths(Matrix shocks) {
        double[] lengths = new double[MEASURES.size()];
        lengths[LARGEST] = IntStream.range(0, shocks.rows())
                .mapToDouble(t -> Subspaces.length(shocks.row(t)))
                .max()
                .orElseThrow();
        lengths[SUM] = Subspaces.length(Algebra.columnMeans(shocks)) * Math.sqrt(shocks.rows());
        return lengths;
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
