package org.svarkit.numerics.sampling;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.svarkit.api.NoSolutionException;

/**
 * A normal distribution whose precision is banded, as that of a path of states is. A draw costs time linear in the
 * length of the path (Chan and Jeliazkov 2009). Holds working storage for one thread.
 */
public final class BandedNormal {
    private final int size;
    private final int width;
    /** Element (i, j) of the lower triangle is at i·width + width + j. */
    private final double[] band;

    private final double[] linear;

    /**
     * Room for a vector of this size.
     *
     * @param width how far from the diagonal the precision reaches
     */
    public BandedNormal(int size, int width) {
        this.size = size;
        this.width = width;
        band = new double[size * (width + 1)];
        linear = new double[size];
    }

    /** Adds to the precision P at a row and a column no greater than it. */
    public void addPrecision(int row, int column, double value) {
        band[row * width + width + column] += value;
    }

    /** Adds to b, where the mean is P⁻¹b. */
    public void addLinear(int row, double value) {
        linear[row] += value;
    }

    /** Writes one draw from an offset on, and clears P and b for the next. */
    public void draw(double[] target, int offset, RandomGenerator random) {
        for (int i = 0; i < size; i++) {
            int row = i * width + width;
            int first = Math.max(0, i - width);
            double pivot = band[row + i];
            double rest = linear[i];
            for (int j = first; j < i; j++) {
                int other = j * width + width;
                double sum = band[row + j];
                for (int k = first; k < j; k++) {
                    sum -= band[row + k] * band[other + k];
                }
                sum *= band[other + j];
                band[row + j] = sum;
                pivot -= sum * sum;
                rest -= sum * linear[j];
            }
            if (!(pivot > 0)) {
                throw new NoSolutionException(
                        "The precision of a hidden path is singular. Rescale the series, or tighten the prior.");
            }
            // The diagonal of the factor is kept as its inverse.
            band[row + i] = 1 / Math.sqrt(pivot);
            linear[i] = rest * band[row + i];
        }
        for (int i = size - 1; i >= 0; i--) {
            int row = i * width + width;
            double value = (linear[i] + random.nextGaussian()) * band[row + i];
            target[offset + i] = value;
            for (int j = Math.max(0, i - width); j < i; j++) {
                linear[j] -= band[row + j] * value;
            }
        }
        Arrays.fill(band, 0);
        Arrays.fill(linear, 0);
    }
}
