package org.svarkit.numerics.lanes;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link RowKernels} on vector registers. A method that may leave some paths returns how many it has done. Loading this class fails without the vector module. */
final class VectorRows {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() > RowKernels.GROUP / 2
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    private VectorRows() {}

    static int combine(double[] constants, double[][] weights, double[][] rows, double[][] targets) {
        int paths = targets[0].length / RowKernels.GROUP * RowKernels.GROUP;
        int i = 0;
        for (; i + 1 < weights.length; i += 3) {
            threeTargets(constants, weights, rows, targets, i, Math.min(i + 2, weights.length - 1), paths);
        }
        if (i < weights.length) {
            oneTarget(constants[i], weights[i], rows, targets[i], paths);
        }
        return paths;
    }

    /** Six sums stay in registers, and each row is read once for all of them. */
    private static void threeTargets(
            double[] constants,
            double[][] weights,
            double[][] rows,
            double[][] targets,
            int first,
            int third,
            int paths) {
        double[] a = weights[first];
        double[] b = weights[first + 1];
        double[] c = weights[third];
        for (int path = 0; path < paths; path += 2 * WIDTH) {
            DoubleVector a0 = DoubleVector.broadcast(SPECIES, constants[first]);
            DoubleVector b0 = DoubleVector.broadcast(SPECIES, constants[first + 1]);
            DoubleVector c0 = DoubleVector.broadcast(SPECIES, constants[third]);
            DoubleVector a1 = a0;
            DoubleVector b1 = b0;
            DoubleVector c1 = c0;
            for (int j = 0; j < a.length; j++) {
                DoubleVector x = DoubleVector.fromArray(SPECIES, rows[j], path);
                DoubleVector y = DoubleVector.fromArray(SPECIES, rows[j], path + WIDTH);
                a0 = a0.add(x.mul(a[j]));
                a1 = a1.add(y.mul(a[j]));
                b0 = b0.add(x.mul(b[j]));
                b1 = b1.add(y.mul(b[j]));
                c0 = c0.add(x.mul(c[j]));
                c1 = c1.add(y.mul(c[j]));
            }
            a0.intoArray(targets[first], path);
            a1.intoArray(targets[first], path + WIDTH);
            b0.intoArray(targets[first + 1], path);
            b1.intoArray(targets[first + 1], path + WIDTH);
            c0.intoArray(targets[third], path);
            c1.intoArray(targets[third], path + WIDTH);
        }
    }

    /** Such a sum is often that of a transition variable, with few weights that are not zero. */
    private static void oneTarget(double constant, double[] weights, double[][] rows, double[] target, int paths) {
        boolean started = false;
        for (int j = 0; j < weights.length; j++) {
            if (weights[j] != 0) {
                if (started) {
                    add(weights[j], rows[j], target, paths);
                } else {
                    set(constant, weights[j], rows[j], target, paths);
                }
                started = true;
            }
        }
        if (!started) {
            Arrays.fill(target, 0, paths, constant);
        }
    }

    private static void set(double constant, double weight, double[] row, double[] target, int paths) {
        for (int path = 0; path < paths; path += WIDTH) {
            DoubleVector.fromArray(SPECIES, row, path).mul(weight).add(constant).intoArray(target, path);
        }
    }

    private static void add(double weight, double[] row, double[] target, int paths) {
        for (int path = 0; path < paths; path += WIDTH) {
            DoubleVector.fromArray(SPECIES, target, path)
                    .add(DoubleVector.fromArray(SPECIES, row, path).mul(weight))
                    .intoArray(target, path);
        }
    }

    /** Fills three targets from the first on, or as many as are left. */
    static void mixThree(
            double[][] constants, double[] packed, double[][] rows, double[] share, double[][] targets, int first) {
        int second = Math.min(first + 1, targets.length - 1);
        int third = Math.min(first + 2, targets.length - 1);
        double[] a = targets[first];
        double[] b = targets[second];
        double[] c = targets[third];
        // Two vectors of paths share each broadcast of a weight, and with fused multiply-adds their 12 sums fit AVX2's
        // registers.
        for (int path = 0; path < share.length; path += 2 * WIDTH) {
            DoubleVector nearA0 = DoubleVector.broadcast(SPECIES, constants[0][first]);
            DoubleVector farA0 = nearA0;
            DoubleVector nearB0 = DoubleVector.broadcast(SPECIES, constants[0][second]);
            DoubleVector farB0 = nearB0;
            DoubleVector nearC0 = DoubleVector.broadcast(SPECIES, constants[0][third]);
            DoubleVector farC0 = nearC0;
            DoubleVector nearA1 = DoubleVector.broadcast(SPECIES, constants[1][first]);
            DoubleVector farA1 = nearA1;
            DoubleVector nearB1 = DoubleVector.broadcast(SPECIES, constants[1][second]);
            DoubleVector farB1 = nearB1;
            DoubleVector nearC1 = DoubleVector.broadcast(SPECIES, constants[1][third]);
            DoubleVector farC1 = nearC1;
            for (int j = 0; j < rows.length; j++) {
                DoubleVector x = DoubleVector.fromArray(SPECIES, rows[j], path);
                DoubleVector y = DoubleVector.fromArray(SPECIES, rows[j], path + WIDTH);
                DoubleVector weight = DoubleVector.broadcast(SPECIES, packed[6 * j]);
                nearA0 = x.fma(weight, nearA0);
                farA0 = y.fma(weight, farA0);
                weight = DoubleVector.broadcast(SPECIES, packed[6 * j + 1]);
                nearB0 = x.fma(weight, nearB0);
                farB0 = y.fma(weight, farB0);
                weight = DoubleVector.broadcast(SPECIES, packed[6 * j + 2]);
                nearC0 = x.fma(weight, nearC0);
                farC0 = y.fma(weight, farC0);
                weight = DoubleVector.broadcast(SPECIES, packed[6 * j + 3]);
                nearA1 = x.fma(weight, nearA1);
                farA1 = y.fma(weight, farA1);
                weight = DoubleVector.broadcast(SPECIES, packed[6 * j + 4]);
                nearB1 = x.fma(weight, nearB1);
                farB1 = y.fma(weight, farB1);
                weight = DoubleVector.broadcast(SPECIES, packed[6 * j + 5]);
                nearC1 = x.fma(weight, nearC1);
                farC1 = y.fma(weight, farC1);
            }
            DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
            DoubleVector high = DoubleVector.fromArray(SPECIES, share, path);
            DoubleVector low = one.sub(high);
            low.mul(nearA0).add(high.mul(nearA1)).intoArray(a, path);
            low.mul(nearB0).add(high.mul(nearB1)).intoArray(b, path);
            low.mul(nearC0).add(high.mul(nearC1)).intoArray(c, path);
            high = DoubleVector.fromArray(SPECIES, share, path + WIDTH);
            low = one.sub(high);
            low.mul(farA0).add(high.mul(farA1)).intoArray(a, path + WIDTH);
            low.mul(farB0).add(high.mul(farB1)).intoArray(b, path + WIDTH);
            low.mul(farC0).add(high.mul(farC1)).intoArray(c, path + WIDTH);
        }
    }

    /** Returns how many sums it has done. */
    static int addDifference(double[] first, double[] second, double[] sums) {
        int done = sums.length - sums.length % (4 * WIDTH);
        for (int lane = 0; lane < done; lane += 4 * WIDTH) {
            addFourDifferences(first, second, sums, lane);
        }
        return done;
    }

    private static void addFourDifferences(double[] first, double[] second, double[] sums, int lane) {
        DoubleVector a = DoubleVector.fromArray(SPECIES, sums, lane);
        DoubleVector b = DoubleVector.fromArray(SPECIES, sums, lane + WIDTH);
        DoubleVector c = DoubleVector.fromArray(SPECIES, sums, lane + 2 * WIDTH);
        DoubleVector d = DoubleVector.fromArray(SPECIES, sums, lane + 3 * WIDTH);
        for (int path = lane; path < first.length; path += sums.length) {
            a = a.add(DoubleVector.fromArray(SPECIES, first, path).sub(DoubleVector.fromArray(SPECIES, second, path)));
            b = b.add(DoubleVector.fromArray(SPECIES, first, path + WIDTH)
                    .sub(DoubleVector.fromArray(SPECIES, second, path + WIDTH)));
            c = c.add(DoubleVector.fromArray(SPECIES, first, path + 2 * WIDTH)
                    .sub(DoubleVector.fromArray(SPECIES, second, path + 2 * WIDTH)));
            d = d.add(DoubleVector.fromArray(SPECIES, first, path + 3 * WIDTH)
                    .sub(DoubleVector.fromArray(SPECIES, second, path + 3 * WIDTH)));
        }
        a.intoArray(sums, lane);
        b.intoArray(sums, lane + WIDTH);
        c.intoArray(sums, lane + 2 * WIDTH);
        d.intoArray(sums, lane + 3 * WIDTH);
    }

    /** For twice {@link RowKernels#GROUP} sums: a constant stride lets the compiler drop its checks of the bounds. */
    private static void foldFour(double[] values, double[] sums, int lane) {
        DoubleVector a = DoubleVector.fromArray(SPECIES, values, lane);
        DoubleVector b = DoubleVector.fromArray(SPECIES, values, lane + WIDTH);
        DoubleVector c = DoubleVector.fromArray(SPECIES, values, lane + 2 * WIDTH);
        DoubleVector d = DoubleVector.fromArray(SPECIES, values, lane + 3 * WIDTH);
        for (int path = lane + 2 * RowKernels.GROUP; path < values.length; path += 2 * RowKernels.GROUP) {
            a = a.add(DoubleVector.fromArray(SPECIES, values, path));
            b = b.add(DoubleVector.fromArray(SPECIES, values, path + WIDTH));
            c = c.add(DoubleVector.fromArray(SPECIES, values, path + 2 * WIDTH));
            d = d.add(DoubleVector.fromArray(SPECIES, values, path + 3 * WIDTH));
        }
        a.intoArray(sums, lane);
        b.intoArray(sums, lane + WIDTH);
        c.intoArray(sums, lane + 2 * WIDTH);
        d.intoArray(sums, lane + 3 * WIDTH);
    }

    static void fold(double[] values, double[] sums) {
        for (int lane = 0; lane < sums.length; lane += 4 * WIDTH) {
            foldFour(values, sums, lane);
        }
    }

    static int blend(double[] share, double[] other, double[] target) {
        int paths = SPECIES.loopBound(target.length);
        for (int path = 0; path < paths; path += WIDTH) {
            DoubleVector own = DoubleVector.fromArray(SPECIES, share, path);
            DoubleVector.broadcast(SPECIES, 1.0)
                    .sub(own)
                    .mul(DoubleVector.fromArray(SPECIES, target, path))
                    .add(own.mul(DoubleVector.fromArray(SPECIES, other, path)))
                    .intoArray(target, path);
        }
        return paths;
    }

    static int markAbove(double threshold, double[] values) {
        int paths = SPECIES.loopBound(values.length);
        for (int path = 0; path < paths; path += WIDTH) {
            DoubleVector.zero(SPECIES)
                    .blend(
                            DoubleVector.broadcast(SPECIES, 1.0),
                            DoubleVector.fromArray(SPECIES, values, path)
                                    .compare(VectorOperators.GT, DoubleVector.broadcast(SPECIES, threshold)))
                    .intoArray(values, path);
        }
        return paths;
    }
}
