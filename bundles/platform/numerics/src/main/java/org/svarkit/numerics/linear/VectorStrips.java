package org.svarkit.numerics.linear;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Tiles of four rows by two vectors, held in registers. Loading this class fails without the vector module. */
final class VectorStrips implements Strips.Kernel {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() > Strips.WIDTH
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    @Override
    public void addFour(
            Strips left,
            int first,
            Strips right,
            Products.Span columns,
            Products.Span depth,
            double[][] targets,
            int shift) {
        for (int near = columns.from(); near < columns.to(); near += 2 * WIDTH) {
            // A last tile that is too wide computes and stores its vector twice.
            int far = Math.min(near + WIDTH, columns.to() - WIDTH);
            tile(
                    left.cells(),
                    left.at(depth.from(), first),
                    right.cells(),
                    right.at(depth.from(), near),
                    right.at(depth.from(), far),
                    depth.length(),
                    targets,
                    shift + near,
                    shift + far);
        }
    }

    // No helper takes a vector here: one that the JIT failed to inline would put the sums on the heap.
    private static void tile(
            double[] left, int a, double[] right, int b, int c, int length, double[][] targets, int near, int far) {
        DoubleVector x0 = DoubleVector.fromArray(SPECIES, targets[0], near);
        DoubleVector y0 = DoubleVector.fromArray(SPECIES, targets[0], far);
        DoubleVector x1 = DoubleVector.fromArray(SPECIES, targets[1], near);
        DoubleVector y1 = DoubleVector.fromArray(SPECIES, targets[1], far);
        DoubleVector x2 = DoubleVector.fromArray(SPECIES, targets[2], near);
        DoubleVector y2 = DoubleVector.fromArray(SPECIES, targets[2], far);
        DoubleVector x3 = DoubleVector.fromArray(SPECIES, targets[3], near);
        DoubleVector y3 = DoubleVector.fromArray(SPECIES, targets[3], far);
        for (int k = 0; k < length; k++) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, right, b + k * Strips.WIDTH);
            DoubleVector y = DoubleVector.fromArray(SPECIES, right, c + k * Strips.WIDTH);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, left[a + k * Strips.WIDTH]);
            x0 = x.fma(factor, x0);
            y0 = y.fma(factor, y0);
            factor = DoubleVector.broadcast(SPECIES, left[a + k * Strips.WIDTH + 1]);
            x1 = x.fma(factor, x1);
            y1 = y.fma(factor, y1);
            factor = DoubleVector.broadcast(SPECIES, left[a + k * Strips.WIDTH + 2]);
            x2 = x.fma(factor, x2);
            y2 = y.fma(factor, y2);
            factor = DoubleVector.broadcast(SPECIES, left[a + k * Strips.WIDTH + 3]);
            x3 = x.fma(factor, x3);
            y3 = y.fma(factor, y3);
        }
        x0.intoArray(targets[0], near);
        y0.intoArray(targets[0], far);
        x1.intoArray(targets[1], near);
        y1.intoArray(targets[1], far);
        x2.intoArray(targets[2], near);
        y2.intoArray(targets[2], far);
        x3.intoArray(targets[3], near);
        y3.intoArray(targets[3], far);
    }
}
