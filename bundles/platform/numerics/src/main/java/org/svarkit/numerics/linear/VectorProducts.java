package org.svarkit.numerics.linear;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Tiles of four rows by two or three vectors, held in registers. Loading this class fails without the vector module. */
final class VectorProducts implements Products.Kernel {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    /** Three vectors take 17 registers, and AVX2 has 16. */
    private static final boolean MANY_REGISTERS = WIDTH != 4;

    @Override
    public int addFour(
            double[][] targets,
            double[][] factors,
            int row,
            double[][] sources,
            Products.Span depth,
            Products.Span columns) {
        int end = columns.to() - (columns.to() - columns.from()) % WIDTH;
        // A last tile that is too wide computes and stores its last vector more than once.
        for (int column = columns.from(); column < end; column += (MANY_REGISTERS ? 3 : 2) * WIDTH) {
            if (MANY_REGISTERS) {
                tile(targets, factors, row, sources, depth, column, end - WIDTH);
            } else {
                narrowTile(targets, factors, row, sources, depth, column, end - WIDTH);
            }
        }
        return end;
    }

    // No helper takes a vector here: one that the JIT failed to inline would put the sums on the heap.
    private static void tile(
            double[][] targets,
            double[][] factors,
            int row,
            double[][] sources,
            Products.Span depth,
            int left,
            int last) {
        int middle = Math.min(last, left + WIDTH);
        int right = Math.min(last, left + 2 * WIDTH);
        double[] f0 = factors[row];
        double[] f1 = factors[row + 1];
        double[] f2 = factors[row + 2];
        double[] f3 = factors[row + 3];
        DoubleVector l0 = DoubleVector.fromArray(SPECIES, targets[row], left);
        DoubleVector m0 = DoubleVector.fromArray(SPECIES, targets[row], middle);
        DoubleVector r0 = DoubleVector.fromArray(SPECIES, targets[row], right);
        DoubleVector l1 = DoubleVector.fromArray(SPECIES, targets[row + 1], left);
        DoubleVector m1 = DoubleVector.fromArray(SPECIES, targets[row + 1], middle);
        DoubleVector r1 = DoubleVector.fromArray(SPECIES, targets[row + 1], right);
        DoubleVector l2 = DoubleVector.fromArray(SPECIES, targets[row + 2], left);
        DoubleVector m2 = DoubleVector.fromArray(SPECIES, targets[row + 2], middle);
        DoubleVector r2 = DoubleVector.fromArray(SPECIES, targets[row + 2], right);
        DoubleVector l3 = DoubleVector.fromArray(SPECIES, targets[row + 3], left);
        DoubleVector m3 = DoubleVector.fromArray(SPECIES, targets[row + 3], middle);
        DoubleVector r3 = DoubleVector.fromArray(SPECIES, targets[row + 3], right);
        for (int k = depth.from(), end = depth.to(); k < end; k++) {
            double[] source = sources[k];
            DoubleVector x = DoubleVector.fromArray(SPECIES, source, left);
            DoubleVector z = DoubleVector.fromArray(SPECIES, source, middle);
            DoubleVector y = DoubleVector.fromArray(SPECIES, source, right);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, f0[k]);
            l0 = x.fma(factor, l0);
            m0 = z.fma(factor, m0);
            r0 = y.fma(factor, r0);
            factor = DoubleVector.broadcast(SPECIES, f1[k]);
            l1 = x.fma(factor, l1);
            m1 = z.fma(factor, m1);
            r1 = y.fma(factor, r1);
            factor = DoubleVector.broadcast(SPECIES, f2[k]);
            l2 = x.fma(factor, l2);
            m2 = z.fma(factor, m2);
            r2 = y.fma(factor, r2);
            factor = DoubleVector.broadcast(SPECIES, f3[k]);
            l3 = x.fma(factor, l3);
            m3 = z.fma(factor, m3);
            r3 = y.fma(factor, r3);
        }
        l0.intoArray(targets[row], left);
        m0.intoArray(targets[row], middle);
        r0.intoArray(targets[row], right);
        l1.intoArray(targets[row + 1], left);
        m1.intoArray(targets[row + 1], middle);
        r1.intoArray(targets[row + 1], right);
        l2.intoArray(targets[row + 2], left);
        m2.intoArray(targets[row + 2], middle);
        r2.intoArray(targets[row + 2], right);
        l3.intoArray(targets[row + 3], left);
        m3.intoArray(targets[row + 3], middle);
        r3.intoArray(targets[row + 3], right);
    }

    private static void narrowTile(
            double[][] targets,
            double[][] factors,
            int row,
            double[][] sources,
            Products.Span depth,
            int left,
            int last) {
        int right = Math.min(last, left + WIDTH);
        double[] f0 = factors[row];
        double[] f1 = factors[row + 1];
        double[] f2 = factors[row + 2];
        double[] f3 = factors[row + 3];
        DoubleVector l0 = DoubleVector.fromArray(SPECIES, targets[row], left);
        DoubleVector r0 = DoubleVector.fromArray(SPECIES, targets[row], right);
        DoubleVector l1 = DoubleVector.fromArray(SPECIES, targets[row + 1], left);
        DoubleVector r1 = DoubleVector.fromArray(SPECIES, targets[row + 1], right);
        DoubleVector l2 = DoubleVector.fromArray(SPECIES, targets[row + 2], left);
        DoubleVector r2 = DoubleVector.fromArray(SPECIES, targets[row + 2], right);
        DoubleVector l3 = DoubleVector.fromArray(SPECIES, targets[row + 3], left);
        DoubleVector r3 = DoubleVector.fromArray(SPECIES, targets[row + 3], right);
        for (int k = depth.from(), end = depth.to(); k < end; k++) {
            double[] source = sources[k];
            DoubleVector x = DoubleVector.fromArray(SPECIES, source, left);
            DoubleVector y = DoubleVector.fromArray(SPECIES, source, right);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, f0[k]);
            l0 = x.fma(factor, l0);
            r0 = y.fma(factor, r0);
            factor = DoubleVector.broadcast(SPECIES, f1[k]);
            l1 = x.fma(factor, l1);
            r1 = y.fma(factor, r1);
            factor = DoubleVector.broadcast(SPECIES, f2[k]);
            l2 = x.fma(factor, l2);
            r2 = y.fma(factor, r2);
            factor = DoubleVector.broadcast(SPECIES, f3[k]);
            l3 = x.fma(factor, l3);
            r3 = y.fma(factor, r3);
        }
        l0.intoArray(targets[row], left);
        r0.intoArray(targets[row], right);
        l1.intoArray(targets[row + 1], left);
        r1.intoArray(targets[row + 1], right);
        l2.intoArray(targets[row + 2], left);
        r2.intoArray(targets[row + 2], right);
        l3.intoArray(targets[row + 3], left);
        r3.intoArray(targets[row + 3], right);
    }
}
