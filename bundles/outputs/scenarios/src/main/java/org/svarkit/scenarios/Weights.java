package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.ArrayDraws;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Summaries;

/** New weights for equally likely draws. They add up to 1. */
record Weights(double[] shares) {
    /** Below this many equal draws, the ends of a 90% band are rough. */
    private static final int FEW = 200;

    static Weights ofLogs(double[] logs) {
        double largest = Arrays.stream(logs).max().orElseThrow();
        double[] shares =
                Arrays.stream(logs).map(log -> Math.exp(log - largest)).toArray();
        double sum = Arrays.stream(shares).sum();
        return new Weights(Arrays.stream(shares).map(share -> share / sum).toArray());
    }

    /** @throws InputException if the inference gave the array no draws */
    static ArrayDraws drawsOf(LabelledArray array, String key) {
        return array.draws()
                .orElseThrow(
                        () -> new InputException(
                                key,
                                "this reweights the draws behind the bands, and the inference has none. Use one that has, such as posterior."));
    }

    double effective() {
        return 1 / Subspaces.dot(shares, shares);
    }

    /** Kullback and Leibler's, from equal weights. */
    double divergence() {
        return Arrays.stream(shares)
                .filter(share -> share > 0)
                .map(share -> share * Math.log(shares.length * share))
                .sum();
    }

    void warnIfFew(String advice, RunContext context) {
        if (effective() < Math.min(FEW, shares.length / 2.0)) {
            context.warn(
                    "uneven-weights",
                    "The weights are so uneven that the " + shares.length + " draws are worth about "
                            + Math.round(effective()) + " equal ones, and the bands are rough. " + advice);
        }
    }

    double[] mean(ArrayDraws draws) {
        double[] mean = new double[draws.draw(0).length];
        for (int draw = 0; draw < shares.length; draw++) {
            Dense.add(mean, shares[draw], draws.draw(draw), 0, mean.length);
        }
        return mean;
    }

    /** As many equally likely draws, by systematic resampling. */
    ArrayDraws resampled(ArrayDraws draws) {
        int[] chosen = new int[shares.length];
        double reached = shares[0];
        for (int k = 0, draw = 0; k < chosen.length; k++) {
            while (reached < (k + 0.5) / chosen.length && draw < chosen.length - 1) {
                reached += shares[++draw];
            }
            chosen[k] = draw;
        }
        return new Resampled(draws, chosen);
    }

    private record Resampled(ArrayDraws draws, int[] chosen) implements ArrayDraws {
        @Override
        public int count() {
            return chosen.length;
        }

        @Override
        public double[] draw(int index) {
            return draws.draw(chosen[index]);
        }
    }

    /** The array with the medians and the bands, at its own levels, of these draws when reweighted. */
    LabelledArray summary(LabelledArray array, ArrayDraws draws) {
        ArrayDraws equal = resampled(draws);
        LabelledArray medians = Summaries.medians(
                IntStream.range(0, equal.count()).mapToObj(equal::draw).toList(),
                (row, cell) -> row[cell],
                array.bands().stream().map(Band::level).toList(),
                array.axes().toArray(Axis[]::new));
        return array.withValues(medians.toArray()).withBands(medians.bands()).withDraws(equal);
    }
}
