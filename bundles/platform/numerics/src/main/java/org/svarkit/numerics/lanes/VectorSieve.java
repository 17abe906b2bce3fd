package org.svarkit.numerics.lanes;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link Sieve} on vector registers, for an interval that few values lie in. Loading this class fails without the vector module. */
final class VectorSieve {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    private VectorSieve() {}

    /** Returns how many values it has done. */
    static int sift(Sieve sieve, double[] values, int length, double low, double high) {
        DoubleVector least = DoubleVector.broadcast(SPECIES, low);
        DoubleVector most = DoubleVector.broadcast(SPECIES, high);
        int end = length - length % WIDTH;
        int below = 0;
        for (int i = 0; i < end; i += WIDTH) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, values, i);
            int under = x.compare(VectorOperators.LT, least).trueCount();
            below += under;
            if (x.compare(VectorOperators.LE, most).trueCount() > under) {
                sieve.keep(values, i, i + WIDTH, low, high);
            }
        }
        sieve.countBelow(below);
        return end;
    }
}
