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

    static void mix(double[][] constants, double[][][] weights, double[][] rows, double[] share, double[][] targets) {
        int last = targets.length - 1;
        for (int i = 0; i <= last; i += 3) {
            int second = Math.min(i + 1, last);
            int third = Math.min(i + 2, last);
            if (WIDTH == 4) {
                mixThreeNarrowly(constants, weights, rows, share, targets, i, second, third);
            } else {
                mixThree(constants, weights, rows, share, targets, i, second, third);
            }
        }
    }

    private static void mixThree(
            double[][] constants,
            double[][][] weights,
            double[][] rows,
            double[] share,
            double[][] targets,
            int first,
            int second,
            int third) {
        double[] a0 = weights[0][first];
        double[] b0 = weights[0][second];
        double[] c0 = weights[0][third];
        double[] a1 = weights[1][first];
        double[] b1 = weights[1][second];
        double[] c1 = weights[1][third];
        // Two vectors of paths share each broadcast of a weight.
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
            for (int j = 0; j < a0.length; j++) {
                DoubleVector x = DoubleVector.fromArray(SPECIES, rows[j], path);
                DoubleVector y = DoubleVector.fromArray(SPECIES, rows[j], path + WIDTH);
                DoubleVector weight = DoubleVector.broadcast(SPECIES, a0[j]);
                nearA0 = nearA0.add(x.mul(weight));
                farA0 = farA0.add(y.mul(weight));
                weight = DoubleVector.broadcast(SPECIES, b0[j]);
                nearB0 = nearB0.add(x.mul(weight));
                farB0 = farB0.add(y.mul(weight));
                weight = DoubleVector.broadcast(SPECIES, c0[j]);
                nearC0 = nearC0.add(x.mul(weight));
                farC0 = farC0.add(y.mul(weight));
                weight = DoubleVector.broadcast(SPECIES, a1[j]);
                nearA1 = nearA1.add(x.mul(weight));
                farA1 = farA1.add(y.mul(weight));
                weight = DoubleVector.broadcast(SPECIES, b1[j]);
                nearB1 = nearB1.add(x.mul(weight));
                farB1 = farB1.add(y.mul(weight));
                weight = DoubleVector.broadcast(SPECIES, c1[j]);
                nearC1 = nearC1.add(x.mul(weight));
                farC1 = farC1.add(y.mul(weight));
            }
            DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
            DoubleVector high = DoubleVector.fromArray(SPECIES, share, path);
            DoubleVector low = one.sub(high);
            low.mul(nearA0).add(high.mul(nearA1)).intoArray(targets[first], path);
            low.mul(nearB0).add(high.mul(nearB1)).intoArray(targets[second], path);
            low.mul(nearC0).add(high.mul(nearC1)).intoArray(targets[third], path);
            high = DoubleVector.fromArray(SPECIES, share, path + WIDTH);
            low = one.sub(high);
            low.mul(farA0).add(high.mul(farA1)).intoArray(targets[first], path + WIDTH);
            low.mul(farB0).add(high.mul(farB1)).intoArray(targets[second], path + WIDTH);
            low.mul(farC0).add(high.mul(farC1)).intoArray(targets[third], path + WIDTH);
        }
    }

    /** With one vector of paths, since two need more than the 16 registers of AVX2. */
    private static void mixThreeNarrowly(
            double[][] constants,
            double[][][] weights,
            double[][] rows,
            double[] share,
            double[][] targets,
            int first,
            int second,
            int third) {
        double[] a0 = weights[0][first];
        double[] b0 = weights[0][second];
        double[] c0 = weights[0][third];
        double[] a1 = weights[1][first];
        double[] b1 = weights[1][second];
        double[] c1 = weights[1][third];
        for (int path = 0; path < share.length; path += WIDTH) {
            DoubleVector sumA0 = DoubleVector.broadcast(SPECIES, constants[0][first]);
            DoubleVector sumB0 = DoubleVector.broadcast(SPECIES, constants[0][second]);
            DoubleVector sumC0 = DoubleVector.broadcast(SPECIES, constants[0][third]);
            DoubleVector sumA1 = DoubleVector.broadcast(SPECIES, constants[1][first]);
            DoubleVector sumB1 = DoubleVector.broadcast(SPECIES, constants[1][second]);
            DoubleVector sumC1 = DoubleVector.broadcast(SPECIES, constants[1][third]);
            for (int j = 0; j < a0.length; j++) {
                DoubleVector x = DoubleVector.fromArray(SPECIES, rows[j], path);
                sumA0 = sumA0.add(x.mul(a0[j]));
                sumB0 = sumB0.add(x.mul(b0[j]));
                sumC0 = sumC0.add(x.mul(c0[j]));
                sumA1 = sumA1.add(x.mul(a1[j]));
                sumB1 = sumB1.add(x.mul(b1[j]));
                sumC1 = sumC1.add(x.mul(c1[j]));
            }
            DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
            DoubleVector high = DoubleVector.fromArray(SPECIES, share, path);
            DoubleVector low = one.sub(high);
            low.mul(sumA0).add(high.mul(sumA1)).intoArray(targets[first], path);
            low.mul(sumB0).add(high.mul(sumB1)).intoArray(targets[second], path);
            low.mul(sumC0).add(high.mul(sumC1)).intoArray(targets[third], path);
        }
    }

    static void addDifference(double[] first, double[] second, double[] sums) {
        for (int lane = 0; lane < sums.length; lane += WIDTH) {
            DoubleVector sum = DoubleVector.fromArray(SPECIES, sums, lane);
            for (int path = lane; path < first.length; path += sums.length) {
                sum = sum.add(DoubleVector.fromArray(SPECIES, first, path)
                        .sub(DoubleVector.fromArray(SPECIES, second, path)));
            }
            sum.intoArray(sums, lane);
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
