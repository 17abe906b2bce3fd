package org.svarkit.numerics.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The mode and the highest-density sets of one number's draws (Kilian and Lütkepohl 2017, section 5.1.2). */
public final class HighestDensity {
    private static final int BINS = 256;
    /** A piece with less probability than this is noise in a tail. */
    private static final double NEGLIGIBLE = 0.03;

    private final double[] sorted;
    private final double origin;
    private final double width;
    private final double[] shares = new double[BINS];
    private final double[] density = new double[BINS];

    /**
     * A set from {@code lower} to {@code upper} but for its widest gap, whose ends are NaN if it is one interval.
     *
     * @param lower its least value
     * @param upper its greatest value
     * @param gapLower where its widest gap starts
     * @param gapUpper where that gap ends
     */
    public record Region(double lower, double upper, double gapLower, double gapUpper) {}

    /**
     * Estimates the density of these draws.
     *
     * @param values sorted in place, and kept
     */
    public HighestDensity(double[] values) {
        Arrays.sort(values);
        sorted = values;
        origin = Quantiles.ofSorted(sorted, 0.001);
        width = (Quantiles.ofSorted(sorted, 0.999) - origin) / BINS;
        for (double value : sorted) {
            double bin = (value - origin) / width;
            if (bin >= 0 && bin <= BINS) {
                shares[Math.min(BINS - 1, (int) bin)] += 1.0 / sorted.length;
            }
        }
        // Silverman's bandwidth from the interquartile range, in bins.
        double bandwidth = Math.max(
                1,
                0.8
                        * (Quantiles.ofSorted(sorted, 0.75) - Quantiles.ofSorted(sorted, 0.25))
                        * Math.pow(sorted.length, -0.2)
                        / width);
        for (int distance = 0; distance < Math.min(BINS, 4 * bandwidth); distance++) {
            double weight = Math.exp(-0.5 * distance * distance / (bandwidth * bandwidth)) * (distance == 0 ? 0.5 : 1);
            for (int bin = distance; bin < BINS; bin++) {
                density[bin] += weight * shares[bin - distance];
                density[bin - distance] += weight * shares[bin];
            }
        }
    }

    /** Of a Gaussian kernel estimate. */
    public double mode() {
        return origin + width * (byDensity()[0] + 0.5);
    }

    /** The set of highest density with this probability. */
    public Region region(double level) {
        boolean[] inside = new boolean[BINS + 1];
        double covered = 0;
        for (int bin : byDensity()) {
            inside[bin] = covered < level;
            covered += shares[bin];
        }
        List<int[]> pieces = new ArrayList<>();
        for (int from = 0, to = 0; to <= BINS; to++) {
            if (!inside[to]) {
                if (Arrays.stream(shares, from, to).sum() >= NEGLIGIBLE) {
                    pieces.add(new int[] {from, to});
                }
                from = to + 1;
            }
        }
        if (pieces.size() < 2) {
            return shortest(level);
        }
        int after = IntStream.range(1, pieces.size())
                .boxed()
                .max(Comparator.comparingInt(i -> pieces.get(i)[0] - pieces.get(i - 1)[1]))
                .orElseThrow();
        return new Region(
                origin + width * pieces.get(0)[0],
                origin + width * pieces.get(pieces.size() - 1)[1],
                origin + width * pieces.get(after - 1)[1],
                origin + width * pieces.get(after)[0]);
    }

    private Region shortest(double level) {
        int span = (int) Math.ceil(level * sorted.length) - 1;
        int best = 0;
        for (int first = 1; first + span < sorted.length; first++) {
            if (sorted[first + span] - sorted[first] < sorted[best + span] - sorted[best]) {
                best = first;
            }
        }
        return new Region(sorted[best], sorted[best + span], Double.NaN, Double.NaN);
    }

    private int[] byDensity() {
        return IntStream.range(0, BINS)
                .boxed()
                .sorted(Comparator.comparingDouble(bin -> -density[bin]))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
