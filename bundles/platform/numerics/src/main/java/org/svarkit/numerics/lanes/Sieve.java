package org.svarkit.numerics.lanes;

/** Sorts numbers into those below, inside and above an interval. Holds working storage for one thread. */
public final class Sieve {
    private final double[] inside;
    private final boolean onVectors;
    private int count;
    private int below;

    /** For rows of at most this length, in a job that sifts about so many numbers. */
    public Sieve(int length, long numbers) {
        this(length, Kernels.onVectors(numbers));
    }

    Sieve(int length, boolean onVectors) {
        inside = new double[length];
        this.onVectors = onVectors;
    }

    /** Sifts the first values, none of which is NaN, by an interval that includes its ends. */
    public void sift(double[] values, int length, double low, double high) {
        count = 0;
        below = 0;
        // With these signs of zero, no difference from an end is −0.
        double least = low == 0 ? -0.0 : low;
        double most = high == 0 ? 0.0 : high;
        int done = onVectors ? VectorSieve.sift(this, values, length, least, most) : 0;
        below += keep(values, done, length, least, most);
    }

    /** Keeps those inside, and returns the number below. By sign bits, since a branch on a random value is often mispredicted. */
    int keep(double[] values, int from, int to, double least, double most) {
        int next = count;
        long under = 0;
        for (int i = from; i < to; i++) {
            double value = values[i];
            long overLow = Double.doubleToRawLongBits(value - least);
            inside[next] = value;
            next += (int) (~(overLow | Double.doubleToRawLongBits(most - value)) >>> 63);
            under += overLow >>> 63;
        }
        count = next;
        return (int) under;
    }

    void countBelow(int more) {
        below += more;
    }

    /** How many lay below the interval. */
    public int below() {
        return below;
    }

    /** How many lay inside. */
    public int count() {
        return count;
    }

    /** Copies those inside, in their order. */
    public void copyTo(double[] target, int offset) {
        System.arraycopy(inside, 0, target, offset, count);
    }
}
