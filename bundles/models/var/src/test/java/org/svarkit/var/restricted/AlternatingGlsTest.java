package org.svarkit.var.restricted;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;

class AlternatingGlsTest {
    /** A model this small is estimated by scoring alone. */
    @Test
    void itEndsWhereScoringDoes() {
        Dataset data = Simulated.random(1, 3, 150);
        Results scored = Product.run("""
{"model": {"method": "seasonal-var", "variables": ["y1", "y2", "y3"], "lags": 2, "seasonal_lags": 2}, "outputs": []}""", data);
        Sample sample = new Design(Simulated.names("y", 3), List.of(Deterministic.CONSTANT), List.of(), 0)
                .regressionSample(data, 10);
        double[] found = new AlternatingGls(LagRegression.of(sample, 10), 2, 4).from(Matrix.zeros(3, 6));
        Matrix free = Matrix.rowMajor(3, 13, Arrays.copyOfRange(found, 6, found.length));
        assertArrayEquals(
                Coefficients.ofLags(sample.variables(), free.block(0, 7, 3, 6)).toArray(),
                scored.array("model/seasonal_coefficients").toArray(),
                1e-6);
        assertArrayEquals(
                Coefficients.ofLags(sample.variables(), free.block(0, 1, 3, 6)).toArray(),
                scored.array("model/ordinary_coefficients").toArray(),
                1e-6);
    }
}
