package org.svarkit.numerics.lanes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;

class LanePanelTest {
    @ParameterizedTest
    @CsvSource({"2,1", "7,8", "130,9", "257,24", "40,37"})
    void aRowThatStandsForSeveralDatesCountsAsTheirCopies(int rows, int count) {
        Random random = new Random(rows);
        Matrix values = Matrix.of(rows, count, (t, i) -> 1e5 + random.nextGaussian());
        Matrix weights = Matrix.of(4, count, (k, i) -> random.nextGaussian());
        int[] times = random.ints(rows, 1, 4).toArray();
        LanePanel panel = LanePanel.of(Dense.rows(Matrix.of(rows + 2, count, (t, i) -> Double.NaN)));
        panel.covariance();
        panel.clear();
        IntStream.range(0, rows).forEach(t -> panel.add(values.row(t), times[t]));

        Matrix copies = Algebra.centred(values.selectRows(IntStream.range(0, rows)
                .flatMap(t -> IntStream.range(0, times[t]).map(copy -> t))
                .toArray()));
        assertArrayEquals(
                Algebra.scaled(1.0 / (copies.rows() - 1), Algebra.crossProduct(copies, copies))
                        .toArray(),
                Matrix.ofRows(panel.covariance()).toArray(),
                1e-12);
        assertArrayEquals(
                Algebra.centred(Algebra.times(Algebra.centred(values), weights.transpose()))
                        .toArray(),
                panel.combine(Dense.rows(weights)).toArray(),
                1e-12);
    }
}
