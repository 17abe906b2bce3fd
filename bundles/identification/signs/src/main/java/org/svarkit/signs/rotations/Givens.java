package org.svarkit.signs.rotations;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** Products of plane rotations Q_12 Q_13 … Q_(K−1)K (Kilian and Lütkepohl 2017, section 13.2.1). */
public final class Givens implements RotationProposal {
    private final RandomGenerator random;
    private final double[][] columns;
    private final double[] angles;
    private final Axis planes;
    private final int grid;

    /** Each batch shifts the grid at random, so that further batches add new points. */
    private final double[] shifts;

    private long visited;

    /** @param grid the number of values of each angle; 0 to draw them */
    public Givens(int size, int grid, RandomGenerator random) {
        this.random = random;
        this.grid = grid;
        columns = new double[size][size];
        planes = new Axis(
                "plane",
                IntStream.rangeClosed(1, size)
                        .boxed()
                        .flatMap(i -> IntStream.rangeClosed(i + 1, size).mapToObj(j -> i + "-" + j))
                        .toList());
        angles = new double[planes.size()];
        shifts = random.doubles(angles.length).toArray();
    }

    public static double gridPoints(int size, int grid) {
        return Math.pow(grid, size * (size - 1) / 2.0);
    }

    @Override
    public void next() {
        long rest = visited++;
        for (int plane = 0; plane < angles.length; plane++) {
            angles[plane] = 2 * Math.PI * (grid == 0 ? random.nextDouble() : (rest % grid + shifts[plane]) / grid);
            rest /= Math.max(1, grid);
        }
        for (int i = 0; i < columns.length; i++) {
            Arrays.fill(columns[i], 0);
            columns[i][i] = 1;
        }
        for (int i = 0, plane = 0; i < columns.length; i++) {
            for (int j = i + 1; j < columns.length; j++) {
                turn(columns[i], columns[j], angles[plane++]);
            }
        }
    }

    private static void turn(double[] first, double[] second, double angle) {
        double cosine = Math.cos(angle);
        double sine = Math.sin(angle);
        for (int row = 0; row < first.length; row++) {
            double turned = cosine * first[row] + sine * second[row];
            second[row] = cosine * second[row] - sine * first[row];
            first[row] = turned;
        }
    }

    /** Plane rotations have determinant 1; random signs reach the other half of the orthogonal matrices. */
    @Override
    public double[] column(int shock) {
        if (random.nextBoolean()) {
            InequalityFilter.negate(columns[shock]);
        }
        return columns[shock];
    }

    @Override
    public Findings details() {
        return Findings.of(
                "angles",
                LabelledArray.of(angles, planes)
                        .shownAs(Chart.TABLE, "Angles, before any column changed sign")
                        .uncertain());
    }
}
