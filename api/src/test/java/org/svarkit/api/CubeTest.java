package org.svarkit.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;

class CubeTest {
    private final Cube digits = Cube.of(2, 3, 2, (i, j, h) -> 100 * i + 10 * j + h);
    private final Axis variables = new Axis("variable", List.of("output", "rate"));
    private final Axis shocks = Axis.range("shock", 1, 3);
    private final Axis horizons = Axis.range("horizon", 0, 1);

    @Test
    void theLastAxisRunsFastest() {
        double[] flat = {0, 1, 10, 11, 20, 21, 100, 101, 110, 111, 120, 121};
        assertArrayEquals(flat, digits.toArray());
        assertEquals(digits, Cube.adopt(2, 3, 2, flat));
        assertArrayEquals(
                flat, LabelledArray.of(digits, variables, shocks, horizons).toArray());
    }

    @Test
    void slicesKeepTheOtherAxesInOrder() {
        assertEquals(Matrix.of(3, 2, (j, h) -> 100 + 10 * j + h), digits.row(1));
        assertEquals(Matrix.of(2, 2, (i, h) -> 100 * i + 20 + h), digits.column(2));
        assertEquals(Matrix.of(2, 3, (i, j) -> 100 * i + 10 * j + 1), digits.layer(1));
        assertArrayEquals(
                new double[] {100, 101, 110, 111, 120, 121}, digits.unfolded().row(1));
        assertArrayEquals(new double[] {120, 121}, digits.path(1, 2));
        assertEquals(digits, Cube.ofLayers(List.of(digits.layer(0), digits.layer(1))));
    }

    @Test
    void aPositionPastOneAxisDoesNotSpillIntoTheNext() {
        assertThrows(IndexOutOfBoundsException.class, () -> digits.get(0, 0, 2));
        assertThrows(IndexOutOfBoundsException.class, () -> digits.get(0, 3, 0));
        assertThrows(IllegalArgumentException.class, () -> Cube.adopt(2, 3, 2, new double[11]));
        LabelledArray table = LabelledArray.of(variables, shocks, (i, j) -> 10 * i + j);
        assertEquals(12, table.at(1, 2));
        assertThrows(IndexOutOfBoundsException.class, () -> table.at(0, 3));
        assertThrows(IllegalArgumentException.class, () -> table.at(1));
    }

    @Test
    void positionsCellsAndLabelsAgree() {
        LabelledArray array = LabelledArray.of(
                variables,
                shocks,
                Axis.range("season", 1, 4),
                horizons,
                (i, j, s, h) -> 1000 * i + 100 * j + 10 * s + h);
        assertEquals(1231, array.get("rate", 3, 4, 1));
        assertEquals(120, array.at(0, 1, 2, 0));
        for (int cell = 0; cell < array.size(); cell++) {
            assertEquals(cell, array.cellAt(array.positions(cell)));
            assertEquals((int) array.value(cell) / 10 % 10, array.position(cell, "season"));
        }
        assertThrows(InputException.class, () -> array.position(0, "date"));
    }
}
