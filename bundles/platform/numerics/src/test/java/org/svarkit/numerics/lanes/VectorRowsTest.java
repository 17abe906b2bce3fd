package org.svarkit.numerics.lanes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.simulation.Lanes;

class VectorRowsTest {
    private static final int PATHS = 2 * RowKernels.GROUP;

    /** A single path always takes the plain loops. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void roundsExactlyAsThePlainLoopsDo(int equations) {
        Random random = new Random(equations);
        Matrix rows = Matrix.of(7, PATHS, (j, path) -> random.nextGaussian());
        double[][] weights = Dense.rows(Matrix.of(equations, 7, (i, j) -> j == 2 ? 0 : random.nextGaussian()));
        double[] constants = random.doubles(equations).toArray();
        double[][] all = new double[equations][PATHS];
        VectorRows.combine(constants, weights, Dense.rows(rows), all);
        double[] marks = rows.row(3);
        VectorRows.markAbove(0.2, marks);
        VectorRows.blend(marks, rows.row(2), all[0]);
        double[][] both = {constants, rows.column(0)};
        double[][][] sets = {weights, Dense.rows(Matrix.of(equations, 7, (i, j) -> random.nextGaussian()))};
        double[][] mixed = new double[equations][PATHS];
        Mixture mixture = new Mixture(sets[0], sets[1]);
        mixture.applyOnVectors(both, Dense.rows(rows), rows.row(4), mixed);
        double[] folded = new double[PATHS];
        VectorRows.fold(rows.toArray(), folded);
        assertEquals(Lanes.sum(rows.column(21)), folded[21]);
        double[] sums = new double[PATHS];
        VectorRows.addDifference(
                rows.block(0, 0, 2, PATHS).toArray(), rows.block(2, 0, 2, PATHS).toArray(), sums);
        assertEquals(rows.get(0, 19) - rows.get(2, 19) + (rows.get(1, 19) - rows.get(3, 19)), sums[19]);
        for (int path = 0; path < PATHS; path++) {
            double[][] own = Dense.rows(rows.block(0, path, 7, 1));
            double[][] one = new double[equations][1];
            RowKernels.mix(both, sets, own, own[4], one, new double[equations][1]);
            assertArrayEquals(Matrix.ofRows(one).toArray(), Matrix.ofRows(mixed).column(path));
            RowKernels.combine(constants, weights, own, one);
            RowKernels.markAbove(0.2, own[3]);
            RowKernels.blend(own[3], own[2], one[0]);
            assertArrayEquals(Matrix.ofRows(one).toArray(), Matrix.ofRows(all).column(path));
        }
    }
}
