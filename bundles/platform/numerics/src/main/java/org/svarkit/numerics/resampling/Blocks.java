package org.svarkit.numerics.resampling;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.svarkit.api.InputException;

/** Draws row numbers in blocks. */
public final class Blocks {
    private Blocks() {}

    /** About 5·T^(1/4) (Jentsch and Lunsford 2019), but no more than a quarter of the sample. */
    public static int usualLength(int observations) {
        return (int) Math.max(1, Math.min(observations / 4, Math.round(5.03 * Math.pow(observations, 0.25))));
    }

    /** Refuses a {@code block_length} above half of the rows. */
    public static void requireShorter(int length, int rows) {
        if (2 * (long) length > rows) {
            throw new InputException(
                    "block_length",
                    length + " is more than half of the " + rows
                            + " observations, so the draws would hardly differ. Try " + usualLength(rows) + ".");
        }
    }

    /** Overlapping blocks of one length, cut to {@code count} rows. */
    public static int[] fixed(int count, int available, int length, RandomGenerator random) {
        int[] rows = new int[count];
        for (int t = 0, left = 0; t < count; t++, left--) {
            if (left == 0) {
                rows[t] = random.nextInt(available - length + 1);
                left = length;
            } else {
                rows[t] = rows[t - 1] + 1;
            }
        }
        return rows;
    }

    /** Blocks of geometric length that wrap around the end: the stationary bootstrap (Politis and Romano 1994). */
    public static int[] geometric(int count, int meanLength, RandomGenerator random) {
        int[] rows = new int[count];
        for (int t = 0; t < count; t++) {
            rows[t] = t == 0 || random.nextInt(meanLength) == 0 ? random.nextInt(count) : (rows[t - 1] + 1) % count;
        }
        return rows;
    }

    /** Draws an external series from the same rows as the errors. */
    public static UnaryOperator<double[]> following(int[] rows) {
        return side -> Arrays.stream(rows).mapToDouble(row -> side[row]).toArray();
    }
}
